package freespace

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// stroll is a greedy walk in long strides, by the pairs of vertices between those. It is the cheapest Yes.
type stroll []spot

// find looks for one within eps, for two courses that stay in place and whose ends are that close. It takes the stride that
// leaves the shortest leash, along either curve or both. Strides double while one fits, and else are halved.
//
// A leash changes by no more than its ends travel. So none within a stride exceeds half the sum of the first, the last
// and the two lengths.
func (s *stroll) find(p, q *course, eps float64) bool {
	first, second := p.shape, q.shape
	if first.vertices == 1 || second.vertices == 1 {
		return false
	}
	room := 2*eps*(1-widening) - lengthRounding*float64(p.edges+q.edges)*(first.arc[p.edges]+second.arc[q.edges]+eps)
	at, leash := spot{}, vec.Dist(p.points.At(0), q.points.At(q.turn(0)))
	*s = (*s)[:0]
	for stride := 1 + min(p.edges, q.edges)/8; at != (spot{p.edges, q.edges}); {
		i, j := min(at.i+stride, p.edges), min(at.j+stride, q.edges)
		along, across := first.arc[i]-first.arc[at.i], math.Abs(second.arc[q.turn(j)]-second.arc[q.turn(at.j)])
		best, least := at, unbounded
		for k, next := range [3]spot{{i, j}, {i, at.j}, {at.i, j}} {
			spare := room - leash - [3]float64{along + across, along, across}[k]
			if stride == 1 {
				spare = eps
			}
			if next == at || spare < 0 {
				continue
			}
			if length := vec.Dist(p.points.At(next.i), q.points.At(q.turn(next.j))); length <= smaller(spare, eps) && length < least {
				best, least = next, length
			}
		}
		switch {
		case best != at:
			at, leash, stride, *s = best, least, min(2*stride, p.edges+q.edges), append(*s, best)
		case stride == 1:
			return false
		default:
			stride /= 2
		}
	}
	return true
}

// pairs yields the coupling.
func (s *stroll) pairs(yield func(a, b frechet.Position) bool) {
	at, going := spot{}, yield(frechet.Position{}, frechet.Position{})
	for _, next := range *s {
		for going && at != next {
			at = spot{min(at.i+1, next.i), min(at.j+1, next.j)}
			going = yield(frechet.Position{Edges: at.i}, frechet.Position{Edges: at.j})
		}
	}
}
