package pairing_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/pairing"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// shifted returns an instance under translations, and its optimum from trying every point for every vertex.
func shifted(r testgeom.Source) (_ *search.Instance, optimum float64) {
	dim := r.Between(1, 3)
	curve, points := r.Awkward(r.Between(2, 4), dim), r.Awkward(r.Between(1, 6), dim)
	var best func(shifts []vec.XYZ) float64
	best = func(shifts []vec.XYZ) float64 {
		if len(shifts) == curve.Len() {
			return vec.Enclose(shifts).Radius
		}
		least := math.Inf(1)
		for s := range points.Len() {
			least = min(least, best(append(shifts, vec.Solid(points.At(s)).Sub(vec.Solid(curve.At(len(shifts)))))))
		}
		return least
	}
	version := search.Version{Discrete: true, Family: transform.Family{Translates: true}}
	return search.NewInstance(search.Spec{Version: version, Curve: curve, Points: points, Tolerance: 1e-4}), best(nil)
}

// No placement is taken here, so a match that the search skips shows in its bound.
func TestTheBoundOfShiftsIsNotAboveTheOptimum(t *testing.T) {
	for seed := range 2000 {
		in, optimum := shifted(testgeom.Seeded(seed))
		for _, ceiling := range []float64{0.9 * optimum, 1.0002 * optimum, 1.5 * optimum, 10} {
			thread := threadAt(in, ceiling)
			bound := pairing.Bound(thread, func() float64 { return -1 })
			if bound > max(0, optimum-in.Margin/2) || ceiling < optimum && bound != thread.Goal() {
				t.Fatalf("seed %d: under the ceiling %g the bound is %g, and the optimum %g", seed, ceiling, bound, optimum)
			}
		}
	}
}

func TestShiftsFindAndProveTheOptimum(t *testing.T) {
	for seed := range 2000 {
		in, optimum := shifted(testgeom.Seeded(seed))
		thread := threadAt(in, 10)
		bound := pairing.Bound(thread, func() float64 { return thread.Best.Ceiling() * (1 - in.Tolerance/2) })
		if bound > optimum || bound != thread.Goal() || thread.Best.Ceiling() > optimum*(1+1.1e-4)+1e-8 {
			t.Fatalf("seed %d: the bound is %g and the best distance %g, but the optimum %g", seed, bound, thread.Best.Ceiling(), optimum)
		}
	}
}

// The thread is stopped, or runs out of work, at its first fit.
func TestShiftsThatAreCutShortClaimNothingOfTheRest(t *testing.T) {
	for seed := range 1000 {
		in, optimum := shifted(testgeom.Seeded(seed))
		thread, fits := threadAt(in, 2*optimum), 0
		bound := pairing.Bound(thread, func() float64 {
			if fits++; seed%2 == 0 {
				thread.Limits.Stop.Store(true)
			} else {
				thread.Limits.Work += 1e12
			}
			return -1
		})
		if bound > optimum || fits > 1 {
			t.Fatalf("seed %d: the bound is %g beside the optimum %g, after %d fits", seed, bound, optimum, fits)
		}
	}
}
