package lattice

import (
	"testing"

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

func TestALatticeThatCannotEndIsRefused(t *testing.T) {
	t.Parallel()
	for approx, refused := range map[float64]bool{0.1: false, 1e-5: true} {
		if err := Refuse(search.Shape{Version: translation, Vertices: 10, Points: 100, Dim: 3, Approx: approx}); (err != nil) != refused {
			t.Errorf("approx %g: got %v", approx, err)
		}
	}
}
