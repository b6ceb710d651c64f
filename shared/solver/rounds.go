package solver

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// history is the finished rounds of one region.
type history struct {
	Lower  float64        `json:"lower"`
	Given  float64        `json:"given,omitempty"`  // the bound that it began with
	Rounds []search.Round `json:"rounds,omitempty"` // the last two of each stage
	Count  int            `json:"count"`
	Done   bool           `json:"done,omitempty"` // its method has no further round
}

// nextRound closes the round under way, whose bound now holds for its whole region, and starts another.
// That is in the region whose bound holds the others back.
func (s *Search) nextRound(st *state) (first search.Part, done bool) {
	if st.Round == nil {
		// A bound for all transformations holds in each region.
		st.Regions = slices.Repeat([]history{{Lower: st.Lower, Given: st.Lower}}, len(s.regions))
	} else {
		st.finish()
		s.proven.Store(math.Float64bits(st.Lower))
	}
	for r := st.lagging(); r >= 0; r = st.lagging() {
		h := &st.Regions[r]
		first, more := s.regions[r].method.Next(search.Standing{Lower: h.Lower, Given: h.Given, Ceiling: st.Ceiling, Rounds: h.Rounds, Count: h.Count})
		if h.Done = !more; more {
			first.Round.Region = r
			st.Round, st.Bound = &first.Round, search.Unbounded
			return first, false
		}
	}
	st.Round, st.Regions = nil, nil
	return search.Part{}, true
}

// lagging returns the unfinished region with the least bound, and among those with the fewest rounds, or -1.
func (st *state) lagging() int {
	least := -1
	for r, h := range st.Regions {
		if !h.Done && (least < 0 || h.Lower < st.Regions[least].Lower || h.Lower == st.Regions[least].Lower && h.Count < st.Regions[least].Count) {
			least = r
		}
	}
	return least
}

// finish books the round under way. A best match is in one of the regions, so the least of their
// bounds holds for all transformations.
func (st *state) finish() {
	st.Regions = slices.Clone(st.Regions) // an outcome may share them
	h := &st.Regions[st.Round.Region]
	if h.Count++; !st.Round.Hunts {
		h.Lower = max(h.Lower, min(st.Bound, st.Ceiling))
	}
	kept := search.Standing{Rounds: h.Rounds}.Of(st.Round.Stage)
	others := slices.DeleteFunc(slices.Clone(h.Rounds), func(r search.Round) bool { return r.Stage == st.Round.Stage })
	h.Rounds = slices.Concat(others, kept[max(0, len(kept)-1):], []search.Round{*st.Round})
	least := search.Unbounded
	for _, h := range st.Regions {
		least = min(least, h.Lower)
	}
	st.Lower = max(st.Lower, least)
}
