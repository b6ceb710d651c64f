package cpsm_test

import (
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

// Few instances need a branch, so those are sought out: the distance is just above or below their own.
func TestBranchingAgreesWithTryingAllHomes(t *testing.T) {
	t.Parallel()
	const bits, step = 14, 0x1p-10
	branched := map[cpsm.Verdict]int{}
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		curve, points := laps(r, 1)
		tree, pose, limits := spatial.NewTree(points), still(curve), unlimited()
		check := cpsm.NewExact(curve.Len(), tree, limits)
		distance := least(check, pose, bits)
		for eps, want := range map[float64]cpsm.Verdict{distance: cpsm.Yes, distance - step: cpsm.No} {
			for limits.Effort = 0; check.Within(pose, eps) == cpsm.Unknown; {
				limits.Effort++
			}
			if got := check.Within(pose, eps); got != want {
				t.Fatalf("seed %d: the effort %d gives %v at %g", seed, limits.Effort, got, eps)
			}
			if limits.Effort < 2 {
				continue
			}
			if branched[want]++; cpsm.TryAllHomes(check, pose, eps) != want {
				t.Fatalf("seed %d: all homes disagree with %v at %g", seed, want, eps)
			}
		}
	}
	if min(branched[cpsm.Yes], branched[cpsm.No]) < 30 {
		t.Errorf("the checks that took several branches are only %v", branched)
	}
}
