package transform_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Some of the vertices have pairs, and all are forecast.
func TestAForecastHoldsEveryTransformationThatMeetsThePairs(t *testing.T) {
	t.Parallel()
	tight := 0
	for seed := range 20_000 {
		r := testgeom.Seeded(seed)
		space, x := r.Roaming(r.Awkward(r.Between(2, 9), r.Between(2, 3)))
		if space.Shears {
			continue
		}
		pairs := metPairs(r, space, x, math.Pow(0.1, 8*r.Float64()*r.Float64()))
		var f transform.Forecast
		if !space.Forecast(pairs[:r.Between(1, len(pairs))], x.Chart&transform.Mirrored != 0, &f) {
			t.Fatalf("seed %d: nothing is said to meet the pairs", seed)
		}
		placed := testgeom.Placed(space, x).Vertices()
		for i, p := range pairs {
			centre, radius := f.At(p.From)
			switch dist := centre.Sub(vec.Solid(placed.At(i))).Norm(); {
			case dist > radius:
				t.Fatalf("seed %d: vertex %d is %g from its forecast, beyond %g", seed, i, dist, radius)
			case dist > 0.9*radius:
				tight++
			}
		}
	}
	if tight < 1000 {
		t.Errorf("only %d vertices were near the rim of their forecast", tight)
	}
}

func TestNoForecastIsMadeForTheWrongHandedness(t *testing.T) {
	t.Parallel()
	for seed := 1; seed < 600; seed += 3 { // not on a grid, where a curve may be its own mirror image
		r := testgeom.Seeded(seed)
		space, x := r.Roaming(r.Points(8, r.Between(2, 3)))
		if space.Forecast(metPairs(r, space, x, 1e-3), x.Chart&transform.Mirrored == 0, new(transform.Forecast)) {
			t.Fatalf("seed %d: a mirror image meets the pairs", seed)
		}
	}
}
