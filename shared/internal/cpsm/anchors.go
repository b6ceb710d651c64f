package cpsm

import (
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// anchors finds a point in the ball of a vertex.
type anchors struct {
	balls *balls
	tree  *spatial.Tree
	field *spatial.Field
	// witness is the point last seen in each ball. Neighbouring samples mostly share it.
	witness []int32
	found   []int32
}

func newAnchors(b *balls, tree *spatial.Tree) *anchors {
	return &anchors{balls: b, tree: tree, field: tree.NewField(b.limits.Learn), witness: make([]int32, len(b.radius))}
}

// anchored reports whether ball i, which must be placed, holds a point. If so the witness is one.
//
// A vertex with a reach may get a yes for a ball that is empty by a small part of that reach, and
// then has no witness. That only keeps a cell whose halves will be dropped.
func (a *anchors) anchored(i int) bool {
	b := a.balls
	if b.holds(i, a.witness[i]) {
		return true
	}
	if b.solid != nil {
		b.limits.Work += workLook
		if sight := a.field.Look(b.solid[i], b.radius[i], b.radius[i]-b.eps); sight != spatial.Unseen {
			return sight == spatial.Likely
		}
	}
	b.limits.Work += WorkQuery(a.tree)
	s := a.tree.Any(b.centre[i], b.radius[i])
	if s != spatial.None {
		a.witness[i] = s
	}
	return s != spatial.None
}

// nearestPair is the contact of an anchored vertex with its nearest point.
func (a *anchors) nearestPair(i int) contact.Contact {
	a.balls.limits.Work += 2 * WorkQuery(a.tree)
	if s := a.tree.Nearest(a.balls.centre[i], a.balls.radius[i]); s != spatial.None {
		return contact.Pair(i, s)
	}
	return contact.Pair(i, a.witness[i])
}

// candidates lists the points in ball i, or more than fit in a clause.
func (a *anchors) candidates(i int) []int32 {
	a.balls.limits.Work += WorkQuery(a.tree)
	a.found = a.tree.Ball(a.found[:0], a.balls.centre[i], a.balls.radius[i], contact.MaxClause)
	return a.found
}

// explainVertex adds the clause that vertex i is near a point.
func (a *anchors) explainVertex(i int, clause *contact.Clause) {
	if len(a.candidates(i)) > contact.MaxClause {
		clause.Abandon() // there may be more
	}
	for _, s := range a.found {
		clause.Add(contact.Pair(i, s))
	}
}

// explainBeyond adds the points in ball i that are not in that of a probe.
func (a *anchors) explainBeyond(probe *balls, i int, clause *contact.Clause) {
	a.balls.limits.Work += WorkQuery(a.tree)
	if a.found = a.tree.Ball(a.found[:0], a.balls.centre[i], a.balls.radius[i], maxExplained); len(a.found) > maxExplained {
		clause.Abandon()
	}
	inside := max(0, probe.radius[i]-probe.limits.Rounding)
	for _, s := range a.found {
		if vec.Dist2(probe.centre[i], probe.point(s)) >= inside*inside {
			clause.Add(contact.Pair(i, s))
		}
	}
}

// takeNearest makes the nearest point in each ball its witness. All must be placed.
func (a *anchors) takeNearest() {
	for i := range a.witness {
		a.witness[i] = a.nearestPair(i).S
	}
}

// allowed follows anchored. It reports whether ball i holds a point that is banned from neither of two slots,
// and makes one the witness: if it can, one that has no ban at all.
func (a *anchors) allowed(i int, bans *bans, first, last int) (found bool) {
	free := func(s int32) bool { return !bans.forbid(s, first, first) && !bans.forbid(s, last, last) }
	if a.balls.holds(i, a.witness[i]) && free(a.witness[i]) {
		return true
	}
	a.found = a.tree.Ball(a.found[:0], a.balls.centre[i], a.balls.radius[i], len(bans.list))
	a.balls.limits.Work += WorkQuery(a.tree) + int64(len(a.found))
	for _, s := range a.found {
		if free(s) {
			if a.witness[i], found = s, true; bans.latest[s] == 0 {
				break
			}
		}
	}
	return found
}
