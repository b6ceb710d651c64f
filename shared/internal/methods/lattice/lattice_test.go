package lattice

import (
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/methods/methodtest"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

var translation = search.Version{Discrete: true, Family: transform.Family{Translates: true}}

func TestEachRoundIsWithinItsFactorAndItsBoundIsTrue(t *testing.T) {
	t.Parallel()
	const rounding = 1e-8
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		curve, points, approx := r.Awkward(r.Between(2, 4), 2), r.Awkward(r.Between(2, 6), 2), 0.02+r.Float64()/2
		in := search.NewInstance(search.Spec{Version: translation, Curve: curve, Points: points, Tolerance: 1e-9, Approx: approx})
		m, least := New(in), methodtest.LeastTranslation(curve, points)
		thread := methodtest.Thread(in, m)
		runner := m.NewRunner(thread)
		thread.Best.Lower(100)
		for count, factor := range []float64{2, 1 + approx} {
			part, _ := m.Next(search.Standing{Ceiling: thread.Best.Ceiling(), Count: count})
			bound := methodtest.Round(runner, part)
			if ceiling := thread.Best.Ceiling(); bound > least+rounding || ceiling > factor*least+rounding {
				t.Fatalf("seed %d: round %d gives %g to %g about %g", seed, count, bound, ceiling, least)
			}
		}
	}
}

func TestThereAreTwoRoundsUnlessTheGoalIsReached(t *testing.T) {
	t.Parallel()
	r := testgeom.Seeded(1)
	in := search.NewInstance(search.Spec{Version: translation, Curve: r.Points(2, 2), Points: r.Points(5, 2), Tolerance: 0.01, Approx: 0.5})
	// The lattice has ⌈√2/0.5⌉ = 3 steps to each side.
	for count, samples := range []int64{5, 5 * 7 * 7, 0} {
		if part, more := New(in).Next(search.Standing{Ceiling: 1, Count: count}); more != (samples > 0) || more && part.To != samples {
			t.Errorf("round %d: got %+v and %t, want %d samples", count, part, more, samples)
		}
		if _, more := New(in).Next(search.Standing{Lower: in.Goal(1), Ceiling: 1, Count: count}); more {
			t.Errorf("round %d follows the goal", count)
		}
	}
}

func TestAPartIsHandedBackWithoutLosingAStart(t *testing.T) {
	t.Parallel()
	r := testgeom.Seeded(1)
	in := search.NewInstance(search.Spec{Version: translation, Curve: r.Points(2, 2), Points: r.Points(300, 2), Approx: 0.5})
	placed := methodtest.Samples(in, New(in), 1, 50)
	starts := geometry.Points{Dim: 2}
	for _, curve := range placed {
		starts.Coords = append(starts.Coords, curve.At(0)...)
	}
	for i := range in.Centred().Len() {
		if testgeom.Distance(starts, in.Centred().At(i)) > 1e-12 {
			t.Errorf("no sample starts on point %d", i)
		}
	}
	if _, rest := New(in).NewRunner(methodtest.Thread(in, New(in))).Run(search.Part{To: 300}); rest == nil {
		t.Error("a thread that yields has run a whole round")
	}
}

func TestALatticeThatCannotEndIsRefused(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		shape   search.Shape
		refused bool
	}{
		"small":                      {search.Shape{Version: translation, Points: 100, Dim: 3, Approx: 0.1}, false},
		"9^11 positions a point":     {search.Shape{Version: translation, Points: 1, Dim: 11, Approx: 1}, false},
		"9^12 positions a point":     {search.Shape{Version: translation, Points: 1, Dim: 12, Approx: 1}, true},
		"just under 1e15 in all":     {search.Shape{Version: translation, Points: 31_000, Dim: 11, Approx: 1}, false},
		"just over 1e15 in all":      {search.Shape{Version: translation, Points: 32_000, Dim: 11, Approx: 1}, true},
		"more than an integer holds": {search.Shape{Version: translation, Points: 1, Dim: 64, Approx: 1e-9}, true},
		"rigid":                      {search.Shape{Version: search.Version{Family: transform.Family{Translates: true, Rotates: true}}, Points: 1, Dim: 2, Approx: 1}, true},
	} {
		if err := Refuse(c.shape); (err != nil) != c.refused {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
