package cpsm

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// trace keeps the fronts of a sweep: a bit for each place that was reached, and the few positions
// that are not 0.
type trace struct {
	offsets   []int // of each vertex's bit for place 0
	bits      []uint64
	size      int
	late      []int // the bits of those
	positions []float64
}

func (t *trace) add(b band, front []float64) {
	t.offsets = append(t.offsets, t.size-b.first)
	for s := b.first; s <= b.last; s, t.size = s+1, t.size+1 {
		if t.size%64 == 0 {
			t.bits = append(t.bits, 0)
		}
		if front[s] == never {
			continue
		}
		if t.bits[t.size/64] |= 1 << (t.size % 64); front[s] > 0 {
			t.late = append(t.late, t.size)
			t.positions = append(t.positions, front[s])
		}
	}
}

// position returns the earliest position at a place that vertex i reached.
func (t *trace) position(i, s int) float64 {
	if at, found := slices.BinarySearch(t.late, t.offsets[i]+s); found {
		return t.positions[at]
	}
	return 0
}

// Contacts sweeps again to record the places reached, and walks back through them, keeping to the
// middle of the free space so that a fit has room.
func (c *twoCurves) Contacts(out []contact.Contact) []contact.Contact {
	out = append(out, contact.Pair(0, 0), contact.Pair(c.balls.last(), c.end()))
	c.trace = &trace{}
	defer func() { c.trace = nil }()
	switch {
	case c.sweep() != Yes:
		return out
	case c.discrete:
		return c.couplingContacts(out)
	}
	return c.matchingContacts(out)
}

func (c *twoCurves) reached(i, s int) bool {
	if i < 0 || s < c.bands[i].first || s > c.bands[i].last {
		return false
	}
	bit := c.trace.offsets[i] + s
	return c.trace.bits[bit/64]>>(bit%64)&1 == 1
}

func (c *twoCurves) couplingContacts(out []contact.Contact) []contact.Contact {
	for i, s := c.balls.last(), int(c.end()); i > 0 || s > 0; {
		best, bestI, bestS := math.Inf(1), 0, 0
		for _, back := range [3][2]int{{i - 1, s - 1}, {i - 1, s}, {i, s - 1}} {
			if !c.reached(back[0], back[1]) {
				continue
			}
			if d := vec.Dist2(c.balls.centre[back[0]], c.balls.points.At(back[1])); d < best {
				best, bestI, bestS = d, back[0], back[1]
			}
		}
		i, s = bestI, bestS
		out = append(out, contact.Pair(i, int32(s)))
	}
	return out
}

func (c *twoCurves) matchingContacts(out []contact.Contact) []contact.Contact {
	edge, lastOnEdge, position := len(c.front)-1, c.balls.last()-1, 1.0
	for i := c.balls.last() - 1; i >= 0; i-- {
		earlier := c.edgeBefore(i, edge, position)
		latest, at := int32(earlier+1), 0.0
		for s := latest; s <= int32(edge); s++ {
			out = append(out, contact.OnSegment(i, latest, s))
			if lo, _ := c.balls.onSegment(i, s); lo >= at {
				latest, at = s, lo
			}
		}
		if earlier != edge || i == 0 {
			out = c.balls.edgeContacts(out, i+1, lastOnEdge, int32(edge), int32(edge+1))
			edge, lastOnEdge, position = earlier, i, 1
		}
		_, hi := c.balls.onEdge(i, int32(edge), int32(edge+1))
		position = min(position, hi)
	}
	return out
}

// edgeBefore returns the edge for vertex i when the next vertex is at a position on the given edge:
// the latest that it can be on, or an earlier one as long as that is nearer and the point between is
// in its ball.
func (c *twoCurves) edgeBefore(i, edge int, position float64) int {
	if !c.reached(i, edge) || c.trace.position(i, edge) > position {
		edge--
	}
	for edge > 0 && !c.reached(i, edge) {
		edge--
	}
	dist2 := func(s int) float64 {
		return vec.SegmentDist2(c.balls.centre[i], c.balls.points.At(s), c.balls.points.At(s+1))
	}
	for edge > 0 && c.reached(i, edge-1) && c.balls.holds(i, int32(edge)) && dist2(edge-1) <= dist2(edge) {
		edge--
	}
	return max(edge, 0)
}
