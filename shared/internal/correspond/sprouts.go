package correspond

import (
	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// widest, times the distance, is the radius above which a corner has some point too often to be worth giving one.
const widest = 12

// ended stands for a vertex beyond the last that is kept.
const ended = -1

// tip is the outermost vertex that a branch keeps on one side, and the one that it keeps next to that.
type tip struct{ vertex, inner int }

// sprout is one way on from a tip: the next vertex that is kept, and the landmark that the tip then is.
type sprout struct {
	next int
	mark transform.Pair
	// around is how far its point may be from the tip as placed, or 0 if it is no landmark.
	around float64
}

// sprouts has those of the tips that were asked for.
type sprouts struct {
	search *Search
	known  map[tip][]sprout
}

// of returns all ways on from a tip, by the number of vertices that they drop.
func (s *sprouts) of(t tip) []sprout {
	all, known := s.known[t]
	if known {
		return all
	}
	space, eps := s.search.Space, s.search.Eps
	vertex, step := vec.Solid(space.Curve.At(t.vertex)), max(-1, min(1, t.vertex-t.inner))
	for next := t.vertex + step; len(all) <= s.search.Outliers; next += step {
		if next < 0 || next == space.Curve.Len() {
			all = append(all, sprout{ended, transform.Pair{From: vertex, Radius: eps}, eps})
			break
		}
		one := sprout{next: next}
		if centre, radius := landmark.Corner(space, t.inner, t.vertex, next, eps); radius <= widest*eps {
			one.mark = transform.Pair{From: centre, Radius: radius + eps}
			one.around = one.mark.Radius + space.MaxScale*centre.Sub(vertex).Norm()
		}
		all = append(all, one)
	}
	s.known[t] = all
	return all
}
