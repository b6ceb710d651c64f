package vec_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// slowRadius returns that of a ball about the points which is within 1e-6 of the smallest. The largest
// distance from a centre is convex, so it is searched by thirds, one axis inside the other.
func slowRadius(points geometry.Points, centre []float64) (radius float64) {
	axis := len(centre)
	if axis == points.Dim {
		for i := range points.Len() {
			radius = max(radius, vec.Dist(points.At(i), centre))
		}
		return radius
	}
	corner, opposite := points.Bounds()
	lo, hi := corner[axis], opposite[axis]
	for hi-lo > 1e-7 {
		if third := (hi - lo) / 3; slowRadius(points, append(centre, lo+third)) < slowRadius(points, append(centre, hi-third)) {
			hi -= third
		} else {
			lo += third
		}
	}
	return slowRadius(points, append(centre, lo))
}

func solids(points geometry.Points, scale float64) (all []vec.XYZ) {
	for i := range points.Len() {
		all = append(all, vec.Solid(points.At(i)).Times(scale))
	}
	return all
}

func TestABallIsTheSmallest(t *testing.T) {
	for seed := range 120 {
		r := testgeom.Seeded(seed)
		points := r.Awkward(r.Between(1, 9), []int{1, 2, 2, 2, 3}[seed%5])
		want := slowRadius(points, make([]float64, 0, 3))
		for _, scale := range []float64{1, 0x1p-200, 0x1p190} {
			if b := vec.Enclose(solids(points, scale)); b.Least/scale > want*(1+1e-14) || b.Radius/scale > want+1e-7 || b.Least/scale < want-1e-5 {
				t.Fatalf("seed %d, scale %g: %+v, but the radius is %g", seed, scale, b, want)
			}
		}
	}
}

// Points on a sphere, or nearly, have the most ties.
func TestABallHoldsItsPointsAndIsNoLargerThanItsBound(t *testing.T) {
	for seed := range 5000 {
		r := testgeom.Seeded(seed)
		points := r.Awkward(r.Between(1, 40), r.Between(1, 3))
		for i := 0; i < points.Len() && seed%2 == 0; i++ {
			copy(points.At(i), r.Direction(points.Dim))
			vec.Scale(points.At(i), 1+float64(seed%4)*r.Size(1e-16, 1e-3))
		}
		all := solids(points, 1)
		b, farthest := vec.Enclose(all), 0.0
		for _, p := range all {
			farthest = math.Max(farthest, p.Sub(b.Centre).Norm())
		}
		if farthest != b.Radius || b.Least > b.Radius*(1+1e-14) || b.Radius > b.Least*(1+1e-6)+1e-15 || b.Passes > 24 {
			t.Fatalf("seed %d: %+v, and a point is %g from its centre", seed, b, farthest)
		}
	}
}
