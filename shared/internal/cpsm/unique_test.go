package cpsm_test

import (
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func TestBranchingAloneAndInBundlesFindsEveryUniquePath(t *testing.T) {
	t.Parallel()
	for seed := range 1500 {
		v := variant{versions[[]string{"continuous subset", "continuous all"}[seed%2]], 0, []int{1}}
		curve, tree := v.input(testgeom.Seeded(seed))
		listing, bundling := v.check(curve.Len(), tree, unlimited()), cpsm.WithCrowded(v.check(curve.Len(), tree, unlimited()), 0)
		eps := least(listing, still(curve), 28) + 1e-9
		for _, check := range []cpsm.Check{listing, bundling} {
			at, enough := cpsm.BranchOnly(check, still(curve), eps)
			if below, _ := cpsm.BranchOnly(check, still(curve), max(0, eps-1e-6)); at != cpsm.Yes || !enough || eps > 1e-6 && below != cpsm.No {
				t.Fatalf("seed %d: at %g it says %v and %v, and below %v", seed, eps, at, enough, below)
			}
		}
	}
}

// A curve goes to and fro between two clusters that have one point too few. Branching alone would try every order.
func TestTooFewPointsAreNoticedWithoutBranching(t *testing.T) {
	t.Parallel()
	const visits = 40
	r := testgeom.Seeded(1)
	curve, points := geometry.Points{Dim: 2}, geometry.Points{Dim: 2}
	for i := range visits {
		curve.Coords = append(curve.Coords, float64(i%2*100), 0)
		points.Coords = append(points.Coords, float64(i%2*100)+r.Float64(), r.Float64())
	}
	for _, name := range []string{"discrete subset", "discrete all", "continuous subset", "continuous all"} {
		for count, want := range map[int]cpsm.Verdict{visits: cpsm.Yes, visits - 1: cpsm.No} {
			limits, tree := unlimited(), spatial.NewTree(points.Select(rowsUpTo(count)))
			limits.Effort = 0
			if got := (variant{versions[name], 0, []int{1}}).check(visits, tree, limits).Within(still(curve), 2); got != want {
				t.Errorf("%s with %d points: got %v", name, count, got)
			}
		}
	}
}

// Edges cut each corner as deeply as they can, from a point that is far back and on the outside, and so
// far from the vertex. The curve comes back to its start, where there is a second point.
func TestACornerMayHaveItsVisitFarFromItsVertex(t *testing.T) {
	t.Parallel()
	cut := 0
	for seed := 1; seed < 1500; seed += 3 {
		r := testgeom.Seeded(seed)
		curve, points := r.Points(r.Between(3, 4), 2), geometry.Points{Dim: 2}
		curve.Coords = append(curve.Coords, curve.At(0)...)
		for i := range curve.Len() {
			point, size := slices.Clone(curve.At(i)), r.Size(0.01, 0.1)
			if i > 0 && i < curve.Len()-1 {
				corner := vec.Planar(point)
				back, on := vec.Planar(curve.At(i-1)).Sub(corner), vec.Planar(curve.At(i+1)).Sub(corner)
				outwards := back.Normal().Times(-back.Cross(on) / on.Norm() / 2)
				at := corner.Add(back.Add(outwards).Times(size))
				point = []float64{at.X, at.Y}
			} else {
				vec.AddScaled(point, 0.01, r.Direction(2))
			}
			points.Coords = append(points.Coords, point...)
		}
		eps := testgeom.Least(func(eps float64) bool { return testgeom.Within(curve, points, false, eps) }) + 1e-9
		check := variant{versions["continuous subset"], 0, []int{1}}.check(curve.Len(), spatial.NewTree(points), unlimited())
		if verdict, enough := cpsm.BranchOnly(check, still(curve), eps); verdict != cpsm.Yes || !enough {
			t.Fatalf("seed %d: the path is within %g", seed, eps)
		}
		if testgeom.Distance(points, curve.At(1)) > 2*eps {
			cut++
		}
	}
	if cut < 10 {
		t.Errorf("only %d corners were cut deeply", cut)
	}
}
