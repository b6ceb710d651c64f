package correspond

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/landmark"
)

// Sets returns the landmarks that chains begin with, or nil if there are too few.
//
// Without outliers all hold, and one is enough. Otherwise they are divided into one more set than may fail,
// of which one is intact. Those are runs along the curve, whose members lie close together.
func (s *Search) Sets() (sets landmark.Sets) {
	if s.Outliers == 0 {
		return landmark.Sets{{s.first()}}
	}
	for i, count := 0, s.Outliers+1; i < count && count <= len(s.Marks); i++ {
		run := Search{Space: s.Space, Family: s.Family, Eps: s.Eps, Marks: s.Marks[i*len(s.Marks)/count : (i+1)*len(s.Marks)/count]}
		chain, _ := run.chain([]landmark.Landmark{run.first()}, maxDepth)
		set := make([]landmark.Landmark, len(chain))
		for k, p := range chain {
			set[k] = run.Marks[slices.IndexFunc(run.Marks, func(mark landmark.Landmark) bool { return run.pair(mark) == p })]
		}
		sets = append(sets, set)
	}
	return sets
}
