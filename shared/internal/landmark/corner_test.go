package landmark_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// The stretch is measured on the placed curve, so at any scale. At one scale, no smaller ball holds it.
func TestTheLandmarkOfACornerHoldsAStretchThatBendsEnough(t *testing.T) {
	t.Parallel()
	found := 0
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		space, x := r.Roaming(r.Points(3, r.Between(2, 3)))
		eps := r.Size(1e-3, 0.3)
		local, radius := landmark.Corner(space, 0, 1, 2, eps)
		if space.Shears || math.IsInf(radius, 1) {
			continue
		}
		found++
		pose, at := testgeom.Placed(space, x), local.Array()
		mark := landmark.Place(space, landmark.Landmark{Centre: at[:space.Curve.Dim]})
		mark.Follow(pose)
		centre, _ := mark.At(0)
		curve, arm := pose.Vertices(), landmark.CornerArm(space, 0, 1, 2, eps)
		stretch := []vec.XYZ{vec.Solid(curve.At(1))}
		for _, to := range []int{0, 2} {
			way := vec.Solid(curve.At(to)).Sub(stretch[0])
			if stretch = append(stretch, stretch[0].Add(way.Times(arm/way.Norm()))); arm > way.Norm()+1e-12 {
				t.Fatalf("seed %d: an arm of %g is longer than its segment", seed, arm)
			}
		}
		if chord := vec.NewLine(stretch[1], stretch[2]); chord.Dist2(stretch[0]) < 4*eps*eps {
			t.Fatalf("seed %d: an arm of %g does not bend enough", seed, arm)
		}
		for _, position := range stretch {
			if dist := position.Sub(vec.Solid(centre)).Norm(); dist > radius+1e-12 {
				t.Fatalf("seed %d: the stretch goes to %g, beyond %g", seed, dist, radius)
			}
		}
		if least := vec.Enclose(stretch).Radius; space.MinScale == space.MaxScale && radius > least+1e-9 {
			t.Fatalf("seed %d: the radius is %g, and %g would do", seed, radius, least)
		}
	}
	if found < 1000 {
		t.Errorf("only %d corners were landmarks", found)
	}
}
