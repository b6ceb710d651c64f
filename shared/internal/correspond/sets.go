package correspond

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/landmark"
)

// Sets returns the landmarks that chains begin with, or nil if there are no runs. Without outliers all hold,
// and one is enough. Otherwise each run gives a set, whose members lie close together.
func (s *Search) Sets() (sets landmark.Sets) {
	if s.Outliers == 0 {
		return landmark.Sets{{s.first()}}
	}
	for _, marks := range s.Runs {
		run := Search{Space: s.Space, Family: s.Family, Eps: s.Eps, Marks: marks}
		chain, _ := run.chain([]landmark.Landmark{run.first()}, maxDepth)
		set := make([]landmark.Landmark, len(chain))
		for k, p := range chain {
			set[k] = run.Marks[slices.IndexFunc(run.Marks, func(mark landmark.Landmark) bool { return run.pair(mark) == p })]
		}
		sets = append(sets, set)
	}
	return sets
}
