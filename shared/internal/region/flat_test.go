package region

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// slowShape tries every three arms of a curve in small integers, whose products are exact. It returns the
// number of dimensions, and the arms that are not zero.
func slowShape(curve geometry.Points) (dimensions int, arms [][3]float64) {
	for i := range curve.Len() {
		var arm [3]float64
		if vec.Sub(arm[:curve.Dim], curve.At(i), curve.At(0)); arm != [3]float64{} {
			dimensions, arms = 1, append(arms, arm)
		}
	}
	for _, a := range arms {
		for _, b := range arms {
			normal := vec.Cross(a, b)
			if slices.ContainsFunc(arms, func(c [3]float64) bool { return vec.Dot(normal[:], c[:]) != 0 }) {
				return 3, arms
			}
			if normal != [3]float64{} {
				dimensions = 2
			}
		}
	}
	return dimensions, arms
}

// flatCurve returns a curve in small integers, in a flat that is seldom along the axes.
func flatCurve(r testgeom.Source) geometry.Points {
	r.Grid = true
	count, dim := r.Between(1, 7), r.Between(2, 3)
	curve, steps := pointsOf(dim, slices.Repeat(r.Points(1, dim).Coords, count)...), r.Points(r.IntN(5), dim)
	for k := range steps.Len() {
		steps.At(k)[r.IntN(dim)] *= -1
		for i := range count {
			vec.AddScaled(curve.At(i), float64(r.Between(-3, 3)), steps.At(k))
		}
	}
	return curve
}

func TestACurveIsAsWideAsItsThicknessInEveryDirectionThatItSpans(t *testing.T) {
	t.Parallel()
	for seed := range 1500 {
		r := testgeom.Seeded(seed)
		curve := flatCurve(r)
		want, arms := slowShape(curve)
		// Neither change is rounded.
		unit, offset := math.Ldexp(1, r.Between(-600, 150)), math.Ldexp(1, r.IntN(45))
		for at, x := range curve.Coords {
			curve.Coords[at] = (x + offset) * unit
		}
		dimensions, width := thickness(curve)
		if dimensions != want || rank(curve) != want || want == 0 && width != 0 {
			t.Fatalf("seed %d: got %d dimensions, the rank %d and the width %g, want %d", seed, dimensions, rank(curve), width, want)
		}
		for range 50 * want {
			direction, lo, hi := make([]float64, 3), 0.0, 0.0
			for _, arm := range arms {
				vec.AddScaled(direction, r.NormFloat64(), arm[:])
			}
			vec.Resize(direction, unit)
			for _, arm := range arms {
				lo, hi = min(lo, vec.Dot(direction, arm[:])), max(hi, vec.Dot(direction, arm[:]))
			}
			if !(width <= hi-lo) {
				t.Fatalf("seed %d: the width is %g, and %g in some direction", seed, width, hi-lo)
			}
		}
	}
}

// corners returns those of a box with the given sides along the first axes.
func corners(dim int, sides ...float64) geometry.Points {
	box := pointsOf(dim, make([]float64, dim<<len(sides))...)
	for i := range box.Len() {
		for d, side := range sides {
			box.At(i)[d] = side * float64(i>>d&1)
		}
	}
	return box
}

func TestTheCornersOfABoxAttainTheThickness(t *testing.T) {
	t.Parallel()
	for seed := range 1000 {
		r := testgeom.Seeded(seed)
		dim, unit := r.Between(2, 3), r.Size(1e-30, 1e30)
		sides := []float64{unit, unit * r.Size(0.1, 10), unit * r.Size(0.1, 10)}[:r.Between(1, dim)]
		box, side := corners(dim, sides...), slices.Min(sides)
		if len(sides) == dim { // a flat box would not stay flat
			turn(r, box, dim)
		}
		if dimensions, width := thickness(box); dimensions != len(sides) || !(0.99*side < width && width < side) {
			t.Fatalf("seed %d: got %d dimensions and the width %g for the sides %v", seed, dimensions, width, sides)
		}
	}
}

func TestRoundingNeitherHidesADimensionNorMakesAWidth(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		curve      geometry.Points
		dimensions int
	}{
		"one unit off a line":        {pointsOf(2, 0, 0, 1, 1, 3, math.Nextafter(3, 4)), 2},
		"one unit off a 3D line":     {pointsOf(3, 0, 0, 0, 1, 1, 1, 3, 3, math.Nextafter(3, 4)), 2},
		"one unit off a plane":       {pointsOf(3, 0, 0, 0, 1, 0, 1, 0, 1, 1, 1, 1, math.Nextafter(2, 3)), 3},
		"products that underflow":    {pointsOf(2, 0, 0, 1e-90, 1e-90), 1},
		"arms that round to a line":  {pointsOf(2, 1e-30, 0, 1, 1, 2, 2), 2},
		"tenths that are not a line": {pointsOf(2, 0, 0, 0.1, 0.3, 1, 3), 2},
	} {
		if dimensions, width := thickness(c.curve); dimensions != c.dimensions || width != 0 {
			t.Errorf("%s: got %d dimensions and the width %g", name, dimensions, width)
		}
	}
}
