package solver

import (
	"reflect"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

// scriptCeiling is the distance of the one true placement of a scripted search. Some sample is a little better.
const scriptCeiling = 1

// script is a method whose samples have given distances. Its hunts claim what is not true.
type script struct {
	r         testgeom.Source
	distances []float64
	rounds    int
}

func (s *script) Next(standing search.Standing) (search.Part, bool) {
	round := search.Round{Epsilon: 2 * s.r.Float64(), Hunts: s.r.IntN(3) == 0, Stage: s.r.IntN(2)}
	if standing.Count == s.rounds-1 {
		round = search.Round{Epsilon: 2}
	}
	return search.Part{Round: round, To: int64(len(s.distances))}, standing.Count < s.rounds
}

func (s *script) NewRunner(*search.Thread) search.Runner { return s }

func (s *script) Relaxed() bool { return false }

func (s *script) Run(p search.Part) (bound float64, rest *search.Part) {
	bound, end := p.Round.Epsilon, min(p.To, p.From+s.r.Int64N(3))
	for _, distance := range s.distances[p.From:end] {
		if !p.Round.Hunts {
			bound = min(bound, distance)
		}
	}
	return bound, p.Range(end)
}

// scripted returns a search of up to three regions, and its optimum.
func scripted(t *testing.T, r testgeom.Source) (*Search, float64) {
	at := func(x float64) geometry.Points { return geometry.Points{Dim: 1, Coords: []float64{x}} }
	s, err := NewSearch(Problem{at(0), at(scriptCeiling)}, Options{Transform: None})
	if err != nil {
		t.Fatal(err)
	}
	in, optimum := s.regions[0].in, search.Unbounded
	s.regions = nil
	for range r.Between(1, 3) {
		method := &script{r: r, distances: []float64{0.999 * scriptCeiling}, rounds: r.Between(1, 4)}
		for range r.IntN(6) {
			method.distances = append(method.distances, 0.1+3*r.Float64())
		}
		r.Shuffle(len(method.distances), reflect.Swapper(method.distances))
		s.regions, optimum = append(s.regions, searched{in, method}), min(optimum, slices.Min(method.distances))
	}
	return s, optimum
}

// The opening's outcome holds a whole standing, which would replace the one that is there.
func TestAnOpeningIsMergedOnlyAtTheStart(t *testing.T) {
	s, _ := scripted(t, testgeom.Seeded(1))
	progress, outcome := NewProgress(), s.Run(t.Context(), Opening(), 0)
	if _, err := s.Merge(progress, outcome, 1); err != nil {
		t.Fatal(err)
	}
	if _, err := s.Merge(progress, outcome, 1); err == nil {
		t.Errorf("a second opening gives %+v", progress)
	}
}

// A bound counts only once every part of its round is in, and every region has one.
func TestTheLowerBoundRisesToTheLeastOfAllParts(t *testing.T) {
	for seed := range 1500 {
		r := testgeom.Seeded(seed)
		s, optimum := scripted(t, r)
		progress, parts, lower, distance := NewProgress(), []Part{Opening()}, 0.0, 0.0
		for !progress.Done() {
			at := r.IntN(len(parts))
			more, err := s.Merge(progress, s.run(t.Context(), parts[at].part, func(int64) bool { return r.IntN(3) == 0 }), r.Between(1, 3))
			if parts = append(slices.Delete(parts, at, at+1), more...); r.IntN(30) == 0 {
				parts = []Part{progress.Restart()}
			}
			before := lower
			if lower, distance, _ = progress.Bounds(); err != nil || lower < before || lower > optimum || s.bounds().Lower > optimum {
				t.Fatalf("seed %d: %v, the bound goes from %g to %g beside the optimum %g", seed, err, before, lower, optimum)
			}
		}
		if lower != optimum || !testgeom.Close(distance, scriptCeiling, 1e-9) {
			t.Fatalf("seed %d: the bounds end at %g and %g beside the optimum %g", seed, lower, distance, optimum)
		}
	}
}
