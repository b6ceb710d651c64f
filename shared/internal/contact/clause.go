package contact

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// MaxClause is the number of contacts beyond which a clause is not worth branching on.
const MaxClause = 16

// MaxRuledOut is the number of bits in Skipped.
const MaxRuledOut = 64

// Clause is a set of contacts of which at least one must hold.
type Clause struct {
	points    geometry.Points
	contacts  [MaxClause]Contact
	size      int
	abandoned bool
	edges     bool // some contact has an edge, which others may be a part of

	// RuledOut has up to MaxRuledOut contacts that the owner knows not to hold. They are not added; Skipped
	// has a bit for each that would have been.
	RuledOut []Contact
	Skipped  uint64
}

// Reset empties the clause, for contacts with the given points.
func (c *Clause) Reset(points geometry.Points) {
	c.points, c.size, c.abandoned, c.edges, c.Skipped = points, 0, false, false, 0
}

// RulesOut reports that Add would skip a contact.
func (c *Clause) RulesOut(contact Contact) bool { return slices.Contains(c.RuledOut, contact) }

// Add puts a contact in the clause, or abandons a clause that is full. A contact that implies
// another is left out, since the other holds whenever it does.
func (c *Clause) Add(contact Contact) {
	if slices.Contains(c.Contacts(), contact) {
		return
	}
	if at := slices.Index(c.RuledOut, contact); at >= 0 {
		c.Skipped |= 1 << at
		return
	}
	if c.edges = c.edges || !contact.OnCurve && contact.S != contact.T; c.edges {
		if slices.ContainsFunc(c.Contacts(), func(old Contact) bool { return c.implies(contact, old) }) {
			return
		}
		c.size = len(slices.DeleteFunc(c.Contacts(), func(old Contact) bool { return c.implies(old, contact) }))
	}
	if c.size == MaxClause {
		c.abandoned = true
		return
	}
	c.contacts[c.size] = contact
	c.size++
}

// implies reports that a's edge is a part of b's, as happens among collinear points.
func (c *Clause) implies(a, b Contact) bool {
	if a.OnCurve || b.OnCurve || a.I != b.I || a.J != b.J || b.S == b.T || a.Stray > b.Stray {
		return false
	}
	start, end := c.points.At(int(b.S)), c.points.At(int(b.T))
	s, t := c.points.At(int(a.S)), c.points.At(int(a.T))
	atS, length2 := vec.Foot(s, start, end)
	atT, _ := vec.Foot(t, start, end)
	rounding2 := 0x1p-100 * length2
	return (a.I == a.J || atS <= atT) &&
		vec.SegmentDist2(s, start, end) <= rounding2 && vec.SegmentDist2(t, start, end) <= rounding2
}

// Abandon marks the clause as incomplete.
func (c *Clause) Abandon() { c.abandoned = true }

// Abandoned reports that the clause lacks contacts and so proves nothing.
func (c *Clause) Abandoned() bool { return c.abandoned }

// Contacts returns the members.
func (c *Clause) Contacts() []Contact { return c.contacts[:c.size] }
