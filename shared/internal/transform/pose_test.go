package transform_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func TestReachSwayAndBendBoundEverySampleOfACell(t *testing.T) {
	for seed := range 4000 {
		r := testgeom.Seeded(seed)
		space := r.Space(r.Points(3, r.Between(2, 3)))
		cell := r.Cell(space, math.Pow(0.1, 2*r.Float64()))
		if seed%8 == 0 {
			cell = space.Cover()[0]
		}
		spread, delta := space.NewPose(), r.Delta(space.Freedoms())
		spread.Spread(cell)
		centre, moved := spread.Vertices(), testgeom.Placed(space, testgeom.At(cell, delta)).Vertices()
		if _, reach := spread.At(0); vec.Dist(centre.At(0), moved.At(0)) > reach+1e-12 || reach > spread.Reach()+1e-12 {
			t.Fatalf("seed %d: the vertex moved by %g, its reach is %g of %g", seed, vec.Dist(centre.At(0), moved.At(0)), reach, spread.Reach())
		}
		before, after := make([]float64, centre.Dim), make([]float64, centre.Dim)
		vec.Sub(before, centre.At(2), centre.At(1))
		vec.Sub(after, moved.At(2), moved.At(1))
		if vec.Dist(before, after) > spread.Sway(1, 2)+1e-12 {
			t.Fatalf("seed %d: the segment changed by %g, its sway is %g", seed, vec.Dist(before, after), spread.Sway(1, 2))
		}
		if length := vec.Dist(space.Curve.At(2), space.Curve.At(1)); vec.Norm(after) > spread.Gain()*length+1e-12 {
			t.Fatalf("seed %d: a length of %g became %g, and the gain is %g", seed, length, vec.Norm(after), spread.Gain())
		}
		g, slopes := r.Delta(centre.Dim), make([]float64, len(delta))
		model := spread.Linearise(0, g, slopes) + vec.Dot(slopes, delta)
		if miss := math.Abs(model - vec.Dot(g, moved.At(0))); miss > vec.Norm(g)*spread.Bend(0)+1e-12 {
			t.Fatalf("seed %d: the model is off by %g, the bend is %g", seed, miss, vec.Norm(g)*spread.Bend(0))
		}
	}
}

func TestExportPlacesTheCurveAsThePoseDoes(t *testing.T) {
	for seed := range 2000 {
		r := testgeom.Seeded(seed)
		curve := r.Points(4, r.Between(2, 3))
		origin := r.Points(1, curve.Dim).Coords
		space := transform.NewSpace(r.Family(), curve, curve.At(1), origin)
		x := r.Cell(space, 1).Sample
		if seed%2 == 0 {
			x = space.Identity()
		}
		matrix, translation := space.Export(x)
		vertex, _ := testgeom.Placed(space, x).At(3)
		for d, row := range matrix {
			got := vec.Dot(row, curve.At(3)) + translation[d]
			if math.Abs(got-vertex[d]-origin[d]) > 1e-12 || seed%2 == 0 && math.Abs(got-curve.At(3)[d]) > 1e-12 {
				t.Fatalf("seed %d: coordinate %d is %g, but %g in the pose", seed, d, got, vertex[d]+origin[d])
			}
		}
	}
}

// The Euler angles of a patch take the long axis to (cos α cos β, sin α cos β, -sin β), and the
// twist is unrestricted, so the patches cover all rotations if they cover all directions.
func TestCoverHoldsEveryDirectionOfTheLongAxis(t *testing.T) {
	r := testgeom.Seeded(1)
	axis := r.Points(1, 3)
	space := transform.NewSpace(transform.Family{Rotates: true}, axis, make([]float64, 3), make([]float64, 3))
	for range 4000 {
		want, covered := []float64{r.NormFloat64(), r.NormFloat64(), r.NormFloat64()}, false
		vec.Resize(want, 1)
		for patch, c := range space.Cover() {
			v := [2][]float64{want, {-want[0], want[2], want[1]}}[patch]
			c.X[0], c.X[1] = math.Atan2(v[1], v[0]), -math.Asin(v[2])
			got, _ := testgeom.Placed(space, c.Sample).At(0)
			vec.Resize(got, math.Copysign(1, space.Curve.At(0)[0]))
			covered = covered || math.Abs(c.X[0]) <= c.Half[0] && math.Abs(c.X[1]) <= c.Half[1] && vec.Dist(got, want) < 1e-9
		}
		if !covered {
			t.Fatalf("no patch holds %v", want)
		}
	}
}

func TestNoMemberOfTheAffineFamilyIsExcludedOrFenced(t *testing.T) {
	excluded, fenced := 0, 0
	for seed := range 10_000 {
		r := testgeom.Seeded(seed)
		space := r.Space(r.Points(4, r.Between(2, 3)))
		if !space.Shears {
			continue
		}
		cell, delta := r.Cell(space, math.Pow(0.1, 2*r.Float64())), r.Delta(space.Freedoms())
		for k := range delta {
			cell.X[k] -= delta[k] * cell.Half[k] // the member is now at delta
		}
		if space.Excludes(cell) {
			t.Fatalf("seed %d: a cell with a member is excluded", seed)
		}
		pose, slopes := space.NewPose(), make([]float64, len(delta))
		pose.Spread(cell)
		if value, found := pose.Fence(r.Inside(cell), true, slopes); found {
			if fenced++; value+vec.Dot(slopes, delta) > 0 {
				t.Fatalf("seed %d: a member is fenced off", seed)
			}
		}
		if vec.Scale(cell.X, 5); space.Excludes(cell) {
			excluded++
		}
	}
	if excluded < 30 || fenced < 30 {
		t.Errorf("only %d cells were excluded and %d fenced", excluded, fenced)
	}
}
