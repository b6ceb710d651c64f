package correspond

import (
	"cmp"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// The order of the landmarks decides the time alone, so it comes from a rough model.
const (
	// maxDepth landmarks are matched. Hardly any false branch gets past a third as many.
	maxDepth = 16
	// poolSize is how many landmarks near the first compete for the other places.
	poolSize = 24
	// maxFirsts landmarks compete for the first place.
	maxFirsts = 32
	// maxCandidates landmarks of a long curve are considered at all.
	maxCandidates = 256
)

// Search says what is sought: the landmarks within eps, under a family.
type Search struct {
	Space *transform.Space
	// Family is the space's own, or a narrower one whose matches are sought for a start.
	Family transform.Family
	Marks  []landmark.Landmark
	Eps    float64
	// Outliers is how many of the landmarks may fail.
	Outliers int
	// Corners says that the landmarks are those of the continuous metric, so that any corner that is kept is one.
	Corners bool

	thinned []landmark.Landmark
}

func (s *Search) pair(mark landmark.Landmark) transform.Pair {
	return transform.Pair{From: vec.Solid(mark.Centre), Radius: mark.Radius + s.Eps}
}

// candidates returns all landmarks, or for a long curve a run of them that are apart.
func (s *Search) candidates() []landmark.Landmark {
	if len(s.Marks) <= maxCandidates {
		return s.Marks
	}
	if s.thinned == nil {
		for _, mark := range s.Marks {
			if n := len(s.thinned); n == 0 || n < maxCandidates && s.apart(s.pair(mark), s.pair(s.thinned[n-1])) {
				s.thinned = append(s.thinned, mark)
			}
		}
	}
	return s.thinned
}

// first returns the landmark to begin with: that with the fewest ways to place the two after it.
func (s *Search) first() landmark.Landmark {
	marks := s.candidates()
	best, least := marks[0], math.Inf(1)
	for i := 0; i < len(marks); i += 1 + (len(marks)-1)/maxFirsts {
		if chain, volume := s.chain(marks[i:i+1], 3); len(chain) == min(3, len(marks)) && volume < least {
			best, least = marks[i], volume
		}
	}
	return best
}

// chain returns up to depth landmarks from the given ones on, each the one that those before leave least
// room, and the product of those volumes.
func (s *Search) chain(given []landmark.Landmark, depth int) (chain []transform.Pair, volume float64) {
	chain, volume = make([]transform.Pair, 0, depth), 1
	pool := s.pool(s.pair(given[0]))
	for _, mark := range given {
		chain = append(chain, s.pair(mark))
		pool = slices.DeleteFunc(pool, func(p transform.Pair) bool { return !s.apart(p, s.pair(mark)) })
	}
	for len(pool) > 0 && len(chain) < depth {
		best, least := pool[0], math.Inf(1)
		for _, next := range pool {
			if room := s.room(chain, next); room < least {
				best, least = next, room
			}
		}
		chain, volume = append(chain, best), volume*least
		pool = slices.DeleteFunc(pool, func(p transform.Pair) bool { return !s.apart(p, best) })
	}
	return chain, volume
}

// pool returns the landmarks nearest to the first that are apart from it and from each other.
func (s *Search) pool(first transform.Pair) (pool []transform.Pair) {
	all := make([]transform.Pair, len(s.candidates()))
	for i, mark := range s.candidates() {
		all[i] = s.pair(mark)
	}
	slices.SortStableFunc(all, func(a, b transform.Pair) int {
		return cmp.Compare(a.From.Sub(first.From).Square(), b.From.Sub(first.From).Square())
	})
	for _, p := range all {
		if len(pool) < poolSize && s.apart(p, first) && (len(pool) == 0 || s.apart(p, pool[len(pool)-1])) {
			pool = append(pool, p)
		}
	}
	return pool
}

// apart reports that two landmarks need two points, at a middling scale. If one point serves both,
// the second prunes nothing.
func (s *Search) apart(a, b transform.Pair) bool {
	return a.From.Sub(b.From).Square()*s.Family.MinScale*s.Family.MaxScale > (a.Radius+b.Radius)*(a.Radius+b.Radius)
}

// room estimates the volume in which the point of the next landmark can lie: the shell about the
// nearest one of the chain, times the shares of it that the two narrowest other shells keep.
func (s *Search) room(chain []transform.Pair, next transform.Pair) float64 {
	dim, scale := s.Space.Curve.Dim, (s.Family.MinScale+s.Family.MaxScale)/2
	spread := s.Family.MaxScale - s.Family.MinScale
	if len(chain) > 1 && !s.Family.Shears {
		spread = min(spread, 2*(chain[0].Radius+chain[1].Radius)/chain[0].From.Sub(chain[1].From).Norm())
	}
	var length, width [maxDepth]float64
	nearest := 0
	for j, p := range chain {
		length[j] = p.From.Sub(next.From).Norm()
		if width[j] = 2*(p.Radius+next.Radius) + spread*length[j]; length[j] < length[nearest] {
			nearest = j
		}
	}
	ball := func(r float64) float64 {
		if r = max(0, r); dim == 2 {
			return r * r
		}
		return r * r * r
	}
	kept := [2]float64{1, 1}
	for j, p := range chain {
		if j != nearest { // by Archimedes, a slab keeps of a sphere its share of the diameter
			share := width[j] * length[j] / (2 * scale * length[nearest] * p.From.Sub(chain[nearest].From).Norm())
			kept = [2]float64{min(kept[0], share), min(kept[1], max(kept[0], share))}
		}
	}
	room := (ball(scale*length[nearest]+width[nearest]/2) - ball(scale*length[nearest]-width[nearest]/2)) * kept[0]
	if dim == 3 {
		room *= kept[1]
	}
	if s.Family.Shears && len(chain) > dim {
		var shares [maxDepth]float64
		room = min(room, ball(next.Radius+s.Space.Blend(chain, next.From, 1, shares[:])))
	}
	return room
}
