package landmark_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func TestEveryMatchHasAPointNearEachLandmark(t *testing.T) {
	t.Parallel()
	corners, tight := 0, 0
	for seed := range 1500 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		space := r.Space([]geometry.Points{r.Awkward(r.Between(3, 7), dim), r.Walk(r.Between(5, 20), dim)}[r.IntN(2)])
		pose := testgeom.Placed(space, r.Cell(space, 0).Sample)
		curve := pose.Vertices()
		path := r.CutCorners(curve, math.Pow(0.1, 3*r.Float64()))
		eps := testgeom.Least(func(eps float64) bool { return testgeom.Within(curve, path, false, eps) }) + 1e-12
		marks := landmark.Place(space, landmark.Find(space, eps)...)
		marks.Follow(pose)
		for i := range marks.Len() {
			centre, radius := marks.At(i)
			nearest := testgeom.Distance(path, centre)
			if nearest > radius+eps {
				t.Fatalf("seed %d: at %g, no point of %v is within %g of %v", seed, eps, path, radius+eps, centre)
			}
			if corners++; radius > 0 && nearest > 0.7*(radius+eps) {
				tight++
			}
		}
	}
	if corners < 6000 || tight < 30 {
		t.Errorf("only %d landmarks were found, and %d were nearly missed", corners, tight)
	}
}

func spaceOf(family transform.Family, coords ...float64) *transform.Space {
	return transform.NewSpace(family, geometry.Points{Dim: 2, Coords: coords}, []float64{0, 0}, []float64{0, 0})
}

// The stretch at a right angle is 2ε from its chord when that is 4ε long, which makes it the diameter.
func TestARightAngleNeedsAPointWithinThreeEpsilon(t *testing.T) {
	t.Parallel()
	for family, most := range map[transform.Family]float64{
		{}: 2.02, {Scales: true, MinScale: 0.8, MaxScale: 1.25}: 2.5, {Scales: true, MinScale: 0.5, MaxScale: 2}: 3.1,
	} {
		marks := landmark.Find(spaceOf(family, 0, 100, 0, 0, 100, 0), 1)
		if len(marks) != 3 || marks[0].Radius != 0 || marks[1].Radius != 0 || marks[2].Radius < 2 || marks[2].Radius > most {
			t.Errorf("%+v: got %v", family, marks)
		}
	}
}

func TestANearlyStraightCurveHasOnlyItsEnds(t *testing.T) {
	t.Parallel()
	shrinking := transform.Family{Scales: true, MinScale: 0.5, MaxScale: 2}
	for height, want := range map[float64]int{3.999: 2, 4: 2, 4.001: 3} {
		if marks := landmark.Find(spaceOf(shrinking, 0, 0, 50, height, 100, 0), 1); len(marks) != want {
			t.Errorf("a bend of %g: got %v", height, marks)
		}
	}
}

// However the right angle is scaled, an edge can cut off all that is within 2√2·ε of the corner.
func TestALandmarkHoldsItsStretchAtEveryScale(t *testing.T) {
	t.Parallel()
	family := transform.Family{Scales: true, MinScale: 0.5, MaxScale: 2}
	mark := landmark.Find(spaceOf(family, 0, 100, 0, 0, 100, 0), 1)[2]
	for scale := family.MinScale; scale <= family.MaxScale; scale *= 1.01 {
		for _, p := range [][]float64{{0, 2 * math.Sqrt2 / scale}, {0, 0}, {2 * math.Sqrt2 / scale, 0}} {
			if dist := scale * vec.Dist(p, mark.Centre); dist > mark.Radius {
				t.Fatalf("at the scale %g, %v is %g from %v", scale, p, dist, mark)
			}
		}
	}
}
