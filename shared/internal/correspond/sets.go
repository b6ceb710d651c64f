package correspond

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/landmark"
)

// wideMark times the mean radius of the narrowest few is that at which a landmark has more points than it rules out.
const wideMark = 4

// Beginning returns what the chain of a search without outliers begins with. All its landmarks hold, so one is enough.
func (s *Search) Beginning() landmark.Sets {
	return landmark.Sets{{Marks: []landmark.Landmark{s.first()}}}
}

// Ordered returns some sets as chains begin with them: with the landmarks that lie close together, in the best order.
func (s *Search) Ordered(sets landmark.Sets) (ordered landmark.Sets) {
	for _, set := range sets {
		run := Search{Space: s.Space, Family: s.Family, Eps: s.Eps, Marks: set.Marks}
		if s.grows() {
			run.Marks = s.narrowest(set.Marks)
		}
		chain, _ := run.chain([]landmark.Landmark{run.first()}, maxDepth)
		set.Marks = make([]landmark.Landmark, len(chain))
		for k, p := range chain {
			set.Marks[k] = run.Marks[slices.IndexFunc(run.Marks, func(mark landmark.Landmark) bool { return run.pair(mark) == p })]
		}
		ordered = append(ordered, set)
	}
	return ordered
}

// narrowest leaves out the wide ones of some landmarks in rising order, where the rest pin a transformation to grow from.
func (s *Search) narrowest(marks []landmark.Landmark) []landmark.Landmark {
	dim, mean := s.Space.Curve.Dim, 0.0
	for count, mark := range marks {
		switch radius := s.pair(mark).Radius; {
		case count < dim:
			mean += radius / float64(dim)
		case count > dim && radius >= wideMark*mean:
			return marks[:count]
		}
	}
	return marks
}
