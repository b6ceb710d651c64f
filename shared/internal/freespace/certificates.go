package freespace

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// obvious returns a distance that the ends and the boxes of two courses rule out all below.
func obvious(p, q *course, rule frechet.Rule) (bound float64) {
	if rule.Pinned() {
		bound = ends(p, q, spot{}, spot{p.edges, q.edges})
	}
	if p.motion != nil {
		return bound
	}
	// A vertex that is beyond one side of the other curve's box is at least that far from all of that curve.
	if bound = larger(bound, beyond(p.shape, q.shape)); !rule.Partial {
		bound = larger(bound, beyond(q.shape, p.shape))
	}
	return bound
}

// ends returns the longer of the two leashes that every coupling from one spot to another has.
func ends(p, q *course, from, to spot) float64 {
	first, last := vec.Dist(p.place(from.i), q.place(q.turn(from.j))), vec.Dist(p.place(to.i), q.place(q.turn(to.j)))
	return math.Max(0, larger(first-p.reachAt(from.i), last-p.reachAt(to.i)))
}

func beyond(s, other *Shape) float64 {
	below, above := other.lo.Sub(s.lo), s.hi.Sub(other.hi)
	return larger(larger(larger(below.X, above.X), larger(below.Y, above.Y)), larger(below.Z, above.Z)) * (1 - lengthRounding)
}
