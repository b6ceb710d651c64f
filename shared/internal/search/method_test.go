package search_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/search"
)

func TestTheSharesOfAPartHoldAllOfIt(t *testing.T) {
	round := search.Round{Region: 1, Stage: 2, Epsilon: 3}
	for size := range 12 {
		for n := range 14 {
			var wantSamples, samples []int64
			var wantCells, cells []float64
			numbered, stacked := search.Part{Round: round, From: 5, To: 5 + int64(size)}, search.Part{Round: round}
			for i := range size {
				wantSamples, wantCells = append(wantSamples, int64(5+i)), append(wantCells, float64(i))
				stacked.Cells = append(stacked.Cells, wantCells[i:i+1])
			}
			shares := slices.Concat(numbered.Split(n), stacked.Split(n))
			for _, share := range shares {
				for sample := share.From; sample < share.To; sample++ {
					samples = append(samples, sample)
				}
				cells = append(cells, slices.Concat(share.Cells...)...)
				if share.Round != round || size > 0 && share.From == share.To && len(share.Cells) == 0 {
					t.Errorf("%d into %d gives %+v", size, n, share)
				}
			}
			if slices.Sort(cells); !slices.Equal(samples, wantSamples) || !slices.Equal(cells, wantCells) || len(shares) != 2*max(1, min(n, size)) {
				t.Errorf("%d into %d gives %+v", size, n, shares)
			}
		}
	}
}

func TestTheRestOfARangeEndsWithItsLastSample(t *testing.T) {
	p := search.Part{Round: search.Round{Epsilon: 1}, From: 2, To: 9}
	if got, want := p.Range(8), (&search.Part{Round: p.Round, From: 8, To: 9}); !reflect.DeepEqual(got, want) || p.Range(9) != nil {
		t.Errorf("got %+v and %+v, want %+v and nothing", got, p.Range(9), want)
	}
}

func TestAStandingGivesTheRoundsOfAStage(t *testing.T) {
	s := search.Standing{Rounds: []search.Round{{Stage: 1, Work: 1}, {Work: 2}, {Stage: 1, Work: 3, Spent: 1}}}
	if got := s.Of(1); len(got) != 2 || got[0].Total() != 1 || got[1].Total() != 4 || s.Rounds[1].Work != 2 {
		t.Errorf("got %+v from %+v", got, s)
	}
}

func TestTheCeilingOnlyFallsAndTheBetterPlacementStays(t *testing.T) {
	best := search.NewBest()
	for _, step := range [][2]float64{{-1, search.Unbounded}, {3, 3}, {4, 3}, {3, 3}, {0, 0}, {1, 0}} {
		if best.Lower(step[0]); best.Ceiling() != step[1] {
			t.Errorf("after %g the ceiling is %g, not %g", step[0], best.Ceiling(), step[1])
		}
	}
	near, asNear, far := &search.Placement{Distance: 1}, &search.Placement{Distance: 1}, &search.Placement{Distance: 2}
	for _, pair := range [][2]*search.Placement{{near, far}, {far, near}, {nil, near}, {near, nil}, {near, asNear}} {
		if got := search.Better(pair[0], pair[1]); got != near {
			t.Errorf("of %v and %v got %v", pair[0], pair[1], got)
		}
	}
}
