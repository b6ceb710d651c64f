package cpsm

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Contacts sweeps again to record the places reached, and walks back through them, keeping to the
// middle of the free space so that a fit has room.
func (c *twoCurves) Contacts(out []contact.Contact) []contact.Contact {
	out = append(out, contact.Pair(0, 0), contact.Pair(c.last(), c.end()))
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
	for i, s := c.last(), int(c.end()); i > 0 || s > 0; {
		best, bestI, bestS := math.Inf(1), 0, 0
		for _, back := range [3][2]int{{i - 1, s - 1}, {i - 1, s}, {i, s - 1}} {
			if !c.reached(back[0], back[1]) {
				continue
			}
			if d := vec.Dist2(c.centre[back[0]], c.points.At(back[1])); d < best {
				best, bestI, bestS = d, back[0], back[1]
			}
		}
		i, s = bestI, bestS
		out = append(out, contact.Pair(i, int32(s)))
	}
	return out
}

func (c *twoCurves) matchingContacts(out []contact.Contact) []contact.Contact {
	edge, lastOnEdge, position := len(c.front)-1, c.last()-1, 1.0
	for i := c.last() - 1; i >= 0; i-- {
		earlier := c.edgeBefore(i, edge, position)
		latest, at := int32(earlier+1), 0.0
		for s := latest; s <= int32(edge); s++ {
			out = append(out, contact.OnSegment(i, latest, s))
			if lo, _ := c.onSegment(i, s); lo >= at {
				latest, at = s, lo
			}
		}
		if earlier != edge || i == 0 {
			out = c.edgeContacts(out, i+1, lastOnEdge, int32(edge), int32(edge+1))
			edge, lastOnEdge, position = earlier, i, 1
		}
		_, hi := c.onEdge(i, int32(edge), int32(edge+1))
		position = min(position, hi)
	}
	return out
}

// edgeBefore returns the edge for vertex i when the next vertex is at a position on the given edge:
// the latest that it can be on, or an earlier one as long as that is nearer.
func (c *twoCurves) edgeBefore(i, edge int, position float64) int {
	if lo, _ := c.onEdge(i, int32(edge), int32(edge+1)); lo > position {
		edge--
	}
	for edge > 0 && !c.reached(i, edge) {
		edge--
	}
	dist2 := func(s int) float64 { return vec.SegmentDist2(c.centre[i], c.points.At(s), c.points.At(s+1)) }
	for edge > 0 && c.reached(i, edge-1) && dist2(edge-1) <= dist2(edge) {
		edge--
	}
	return max(edge, 0)
}
