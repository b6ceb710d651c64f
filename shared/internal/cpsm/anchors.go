package cpsm

import (
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
)

const queriesBeforeField = 10_000

// anchors finds a point in the ball of a vertex.
type anchors struct {
	balls *balls
	tree  *spatial.Tree
	// witness is the point last seen in each ball. Neighbouring samples mostly share it.
	witness []int32
	found   []int32
	field   *spatial.Field // nil until there have been enough queries to pay for it
	queries int
}

func newAnchors(b *balls, tree *spatial.Tree) *anchors {
	return &anchors{balls: b, tree: tree, witness: make([]int32, len(b.radius))}
}

// anchored reports whether ball i, which must be placed, holds a point. If so the witness is one.
func (a *anchors) anchored(i int) bool {
	if a.balls.holds(i, a.witness[i]) {
		return true
	}
	if a.queries++; a.queries == queriesBeforeField {
		a.field = a.tree.Field()
	}
	if a.field != nil && a.field.Suits(a.balls.radius[i]) {
		s := a.field.Guess(a.balls.solid[i], a.balls.radius[i])
		if s == spatial.None {
			return false
		}
		if a.witness[i] = s; a.balls.holds(i, s) {
			return true
		}
	}
	s := a.tree.Any(a.balls.centre[i], a.balls.radius[i])
	if s != spatial.None {
		a.witness[i] = s
	}
	return s != spatial.None
}

// nearestPair is the contact of an anchored vertex with its nearest point.
func (a *anchors) nearestPair(i int) contact.Contact {
	if s := a.tree.Nearest(a.balls.centre[i], a.balls.radius[i]); s != spatial.None {
		return contact.Pair(i, s)
	}
	return contact.Pair(i, a.witness[i])
}

// candidates lists the points in ball i, or more than fit in a clause.
func (a *anchors) candidates(i int) []int32 {
	a.found = a.tree.Ball(a.found[:0], a.balls.centre[i], a.balls.radius[i], contact.MaxClause)
	return a.found
}

// explainVertex adds the clause that vertex i is near a point.
func (a *anchors) explainVertex(i int, clause *contact.Clause) {
	for _, s := range a.candidates(i) {
		clause.Add(contact.Pair(i, s))
	}
}
