package correspond

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/landmark"
)

// Beginning returns what the chain of a search without outliers begins with. All its landmarks hold, so one is enough.
func (s *Search) Beginning() landmark.Sets {
	return landmark.Sets{{Marks: []landmark.Landmark{s.first()}}}
}

// Ordered returns some sets as chains begin with them: with the landmarks that lie close together, in the best order.
func (s *Search) Ordered(sets landmark.Sets) (ordered landmark.Sets) {
	for _, set := range sets {
		run := Search{Space: s.Space, Family: s.Family, Eps: s.Eps, Marks: set.Marks}
		chain, _ := run.chain([]landmark.Landmark{run.first()}, maxDepth)
		set.Marks = make([]landmark.Landmark, len(chain))
		for k, p := range chain {
			set.Marks[k] = run.Marks[slices.IndexFunc(run.Marks, func(mark landmark.Landmark) bool { return run.pair(mark) == p })]
		}
		ordered = append(ordered, set)
	}
	return ordered
}
