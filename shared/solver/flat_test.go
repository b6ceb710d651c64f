package solver_test

import (
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// Cells alone take millions of samples on each of these, or do not end.
func TestFlatMinimaTakeFewSamples(t *testing.T) {
	for name, c := range map[string]struct {
		solver.Problem
		options string
		want    float64
	}{
		// Two vertices share a point, and the nearest two are √5 apart.
		"a triangle on two points": {
			solver.Problem{Curve: points(3, 1, 3, 1, 3, 3, 2, 3, 0, 1), Points: points(3, 0, 1, 3, 3, 3, 2)},
			"metric=discrete cover=all transform=affine", 0.5590169943749475,
		},
		// The curve runs along the longest side of the points' triangle, at half its height.
		"a curve that is straight but for rounding": {
			solver.Problem{Curve: points(3, 0.1, 0.2, 0.3, 0.4, 0.8, 1.2, 0.7, 1.4, 2.1), Points: points(3, 0, 0, 0, 1, 0.2, 0, 2, 0, 0)},
			"cover=all transform=affine", 0.1,
		},
		"one vertex that outliers leave, which no slack covers": {
			solver.Problem{
				Curve:  points(2, 3.450838088989258, 2.1555347442626953, 1.1436328887939453, 1.3919639587402344, 2.9594335556030273, 2.287181854248047),
				Points: points(2, 3.3788461685180664, 2.432154655456543, 0.7782402038574219, 1.5830020904541016, 3.457674980163574, 2.600186347961426),
			},
			"metric=discrete transform=similarity scale=0.8:1.25 outliers=2", 0,
		},
		"a distance that rounding blurs in the cuts": {
			solver.Problem{
				Curve:  points(2, 2.5146350860595703, 0.9653558731079102, 1.0155220031738281, 0.5567808151245117, -0.4211244583129883, 0.16523075103759766),
				Points: points(2, 2.413097381591797, 1.1514968872070312, 1.219614028930664, 1.898484230041504, 3.643045425415039, 2.5521059036254883),
			},
			"transform=affine scale=0.8:1.25 tolerance=0.02", 0,
		},
	} {
		got := solve(t, c.Problem, optionsOf(t, c.options))
		if got.Status != solver.Optimal || !testgeom.Close(got.Distance, c.want, 1e-4*c.want+slack) || got.Samples > 200_000 {
			t.Errorf("%s: %+v", name, got)
		}
	}
}
