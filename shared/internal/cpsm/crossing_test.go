package cpsm_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// hollow returns points on a sphere about the middle of the cube, so that edges must cross the void.
func hollow(r testgeom.Source, count, dim int) geometry.Points {
	points := geometry.Points{Dim: dim}
	for range count {
		for _, x := range r.Direction(dim) {
			points.Coords = append(points.Coords, 2+1.5*x)
		}
	}
	return points
}

// Bundles take every tube, or only some, and must give the value of trying each edge.
func TestBundlesAgreeWithTryingEveryEdge(t *testing.T) {
	t.Parallel()
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		dim, count := r.Between(1, 3), int(r.Size(2, 150))
		curve := []geometry.Points{r.Walk(r.Between(3, 25), dim), r.Awkward(r.Between(3, 7), dim)}[r.IntN(2)]
		points := []geometry.Points{hollow(r, count, dim), r.Awkward(count, dim)}[r.IntN(2)]
		if r.IntN(4) == 0 {
			vec.Scale(curve.Coords, 3) // far from the cloud
		} else {
			points.Coords = slices.Concat(points.Coords, curve.At(0), curve.At(curve.Len()-1))
		}
		tree, pose := spatial.NewTree(points), testgeom.Fixed(curve)
		bundled := cpsm.WithCrowded(cpsm.NewContinuous(curve.Len(), tree, unlimited()), r.IntN(2)*r.IntN(10))
		got, want := value(bundled, pose), value(cpsm.WithCrowded(cpsm.NewContinuous(curve.Len(), tree, unlimited()), math.MaxInt), pose)
		if math.Abs(got-want) > 1e-9 || !testgeom.Within(curve, points.Select(rows(bundled.Path())), false, got+1e-9) {
			t.Fatalf("seed %d: got %g and the path %v, want %g", seed, got, bundled.Path(), want)
		}
		if count < 30 && got > 1e-6 && plainContinuous(curve, points, got-1e-9) {
			t.Fatalf("seed %d: the plain recurrence beats %g", seed, got)
		}
	}
}

func TestTheWorkOfACheckIsFarFromQuadratic(t *testing.T) {
	t.Parallel()
	r := testgeom.Seeded(1)
	far := geometry.Points{Dim: 3, Coords: []float64{2, 2, 2, 9, 3, 1, 2, 11, 2, -6, 1, 3, 2, 2, 2}}
	smooth := geometry.Points{Dim: 3}
	for i := range 40 {
		sin, cos := math.Sincos(float64(i) / 8)
		smooth.Coords = append(smooth.Coords, 2+cos*(1.5-math.Sin(float64(i)/12.5)), 2+sin*(1.5-math.Sin(float64(i)/12.5)), 2)
	}
	for name, curve := range map[string]geometry.Points{"far": far, "smooth": smooth} {
		var work [2]int64
		for i, count := range []int{2000, 32_000} {
			limits := unlimited()
			value(cpsm.NewContinuous(curve.Len(), spatial.NewTree(hollow(r, count, 3)), limits), testgeom.Fixed(curve))
			work[i] = limits.Work
		}
		if work[1] > 16*work[0] {
			t.Errorf("%s: 16 times the points take the work from %d to %d", name, work[0], work[1])
		}
	}
}

func TestACheckThatRunsOutOfWorkDecidesNothing(t *testing.T) {
	t.Parallel()
	cut := 0
	for seed := range 30 {
		r := testgeom.Seeded(seed)
		curve, limits := r.Walk(20, 3), unlimited()
		check, pose := cpsm.NewContinuous(curve.Len(), spatial.NewTree(hollow(r, 300, 3)), limits), testgeom.Fixed(curve)
		least := value(check, pose)
		limits.Until = limits.Work + int64(r.Between(1, 200))
		switch check.Within(pose, least+1e-9) {
		case cpsm.No:
			t.Fatalf("seed %d: a match is denied", seed)
		case cpsm.Unknown:
			cut++
		case cpsm.Yes:
		}
	}
	if cut < 2 {
		t.Errorf("only %d checks were cut short", cut)
	}
}
