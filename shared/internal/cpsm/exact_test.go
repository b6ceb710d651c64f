package cpsm

import (
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// anyHomes tries every home for each point from s on, and walks only once all have one.
func anyHomes(c *homes, s int32) bool {
	if int(s) == len(c.places) {
		return c.subset.walk() == Yes
	}
	for i, before := range c.subset.windows {
		if u, found := c.subset.tubes.stopOf(i, s); found {
			c.settle(i, u)
			found = anyHomes(c, s+1)
			if c.subset.windows[i] = before; found {
				return true
			}
		}
	}
	return false
}

// laps returns a curve that takes one step several times, each a little different, and points along that step.
// The edges onto and off it must cut its corners, so a lap can visit only some of them.
func laps(r testgeom.Source) (curve, points geometry.Points) {
	start, end, back := []float64{-12, -5}, []float64{22, 5}, []float64{-20, 60}
	curve, points = geometry.Points{Dim: 2}, geometry.Points{Dim: 2, Coords: slices.Concat(start, end, back)}
	for range r.Between(2, 3) {
		corners := []float64{0, 0, 10, 0}
		vec.AddScaled(corners, 0.5, r.Direction(4))
		curve.Coords = slices.Concat(curve.Coords, start, corners, end, back)
	}
	for range r.Between(4, 7) {
		points.Coords = append(points.Coords, 2.5+5*r.Float64(), 2*r.Float64()-1)
	}
	return curve, points
}

// Few instances need a branch, so those are sought out: the distance is just above or below their own.
func TestBranchingAgreesWithTryingAllHomes(t *testing.T) {
	t.Parallel()
	branched := map[Verdict]int{}
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		curve, points := laps(r)
		tree, pose, limits := spatial.NewTree(points), testgeom.Fixed(curve), &Limits{Stop: new(atomic.Bool), Effort: math.MaxInt}
		check, slow := NewExact(curve.Len(), tree, limits), newHomes(curve.Len(), tree, limits)
		const step = 0x1p-10
		least := 16.0
		for half := 8.0; half >= step; half /= 2 {
			if check.Within(pose, least-half) == Yes {
				least -= half
			}
		}
		for eps, want := range map[float64]Verdict{least: Yes, least - step: No} {
			if limits.Effort = 0; check.Within(pose, eps) == want {
				continue
			}
			if branched[want]++; slow.relaxed.Within(pose, eps) != Yes || verdictOf(anyHomes(slow, 0)) != want {
				t.Fatalf("seed %d: all homes disagree with %v at %g", seed, want, eps)
			}
			for limits.Effort = range 4 {
				if got := check.Within(pose, eps); got != want && got != Unknown {
					t.Fatalf("seed %d: the effort %d gives %v at %g", seed, limits.Effort, got, eps)
				}
			}
		}
	}
	if branched[No] < 20 {
		t.Errorf("the checks that branched are only %v", branched)
	}
}
