package arrangement

import (
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/methods/methodtest"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

func TestTheSampleHasATranslationAtTheOptimumAndNoneBelow(t *testing.T) {
	t.Parallel()
	methodtest.DecidesTheLeastTranslation(t, func(in *search.Instance) search.Method { return New(in) })
}

// One runner takes all rounds, and each has critical curves of its own.
func TestALaterRoundHasItsOwnSample(t *testing.T) {
	t.Parallel()
	for seed := range 100 {
		r := testgeom.Seeded(seed)
		version := search.Version{Discrete: true, Family: transform.Family{Translates: true}}
		in := search.NewInstance(search.Spec{Version: version, Curve: r.Points(3, 2), Points: r.Points(3, 2), Tolerance: 1e-9})
		thread, least := methodtest.Thread(in, New(in)), methodtest.LeastTranslation(in.Curve, in.Points)
		runner := New(in).NewRunner(thread)
		part, _ := New(in).Next(search.Standing{Ceiling: 100})
		for _, part.Round.Epsilon = range []float64{least / 100, least + 1e-13} {
			methodtest.Round(runner, part)
		}
		if thread.Best.Placement() == nil {
			t.Fatalf("seed %d: no sample is within %g", seed, least)
		}
	}
}

func TestPointsOnThePivotTakeOneSampleForEachPart(t *testing.T) {
	t.Parallel()
	r := testgeom.Seeded(1)
	spec := search.Spec{Version: search.Version{Family: transform.Family{Rotates: true}}, Curve: r.Points(3, 2), Points: r.Points(1, 2)}
	spec.Pivot = spec.Points.Coords
	in := search.NewInstances(spec, region.All(spec.Points))[0]
	if samples := methodtest.Samples(in, New(in), 1, 100); len(samples) != 3 {
		t.Errorf("the samples are %v", samples)
	}
}

// The best of many random transformations leaves a small feasible set, which the sample must meet.
func TestEverySamplerMeetsASetThatIsNotEmpty(t *testing.T) {
	t.Parallel()
	tried := 0
	for seed := range 1500 {
		r := testgeom.Seeded(seed)
		dim := r.Between(1, 3)
		version := search.Version{Discrete: r.IntN(2) == 0, AllPoints: r.IntN(2) == 0, Family: r.Family()}
		shape := search.Shape{Version: version, Vertices: r.Between(2, 4), Points: r.Between(2, 4), Dim: dim}
		if Refuse(shape) != nil {
			continue
		}
		in := search.NewInstance(search.Spec{Version: version, Curve: r.Points(shape.Vertices, dim), Points: r.Points(shape.Points, dim), Tolerance: 1e-9})
		thread, least := methodtest.Thread(in, New(in)), 100.0
		for range 30 {
			x := r.Cell(in.Space, 0).Sample
			for d := 0; version.Family.Translates && d < dim; d++ {
				x.X[d] -= 2 // the points are centred
			}
			least = min(least, methodtest.Value(thread, x))
		}
		if tried++; !methodtest.Decide(in, New(in), least) {
			t.Fatalf("seed %d: no sample is within %g", seed, least)
		}
	}
	if tried < 400 {
		t.Errorf("only %d instances were taken", tried)
	}
}

func TestTheNumbersOfARoundAreThoseThatItIsRefusedBy(t *testing.T) {
	t.Parallel()
	for seed := 1; seed < 900; seed += 3 { // not on a grid, where points repeat
		r := testgeom.Seeded(seed)
		dim := r.Between(1, 3)
		version := search.Version{Discrete: r.IntN(2) == 0, Family: r.Family()}
		shape := search.Shape{Version: version, Vertices: r.Between(2, 6), Points: r.Between(2, 9), Dim: dim}
		if want, _ := size(shape); want > 0 {
			in := search.NewInstance(search.Spec{Version: version, Curve: r.Points(shape.Vertices, dim), Points: r.Points(shape.Points, dim)})
			if got := New(in).numbers(); float64(got) != want {
				t.Errorf("seed %d: %d numbers, not %g", seed, got, want)
			}
		}
	}
}
