package contact_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func TestACutIsBelowTheValueAndTouchesItInASmallCell(t *testing.T) {
	loose := 0
	const seeds = 20_000
	for seed := range seeds {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		space, points, c := r.Space(r.Points(2, dim)), r.Points(2, dim), anyContact(r)
		size := math.Pow(0.1, float64(seed%5))
		c.Stray = float64(seed%2) * r.Float64()
		cell, spread := r.Cell(space, size), space.NewPose()
		spread.Spread(cell)
		at, slopes := testgeom.Placed(space, r.Inside(cell)), make([]float64, space.Freedoms())
		at.Vertices()
		delta := r.Delta(space.Freedoms())
		value := c.Value(testgeom.Placed(space, testgeom.At(cell, delta)).Vertices(), points)
		cut := contact.NewCutter(points).Cut(c, at, spread, value+1e-12, slopes) + vec.Dot(slopes, delta)
		if !(cut <= value+1e-11) {
			t.Fatalf("seed %d: %+v has the value %g but the cut %g", seed, c, value, cut)
		}
		if seed%5 == 4 && value-cut > size/50 {
			loose++
		}
	}
	if loose > seeds/5/10 {
		t.Errorf("%d cuts in tiny cells were no better than first order", loose)
	}
}

// Both points are √5 from the place where they meet, which is the nearest of the first. Only that one's pull
// is at right angles to the segment, however their distances are rounded.
func TestACutTouchesTheValueWhereTwoDistancesTie(t *testing.T) {
	pivot, c := []float64{1, 2, 1.5}, contact.OnSegment(0, 0, 1)
	curve, points := geometry.Points{Dim: 3, Coords: []float64{2, 3, 2, 0, 1, 1}}, geometry.Points{Dim: 3, Coords: []float64{0, 3, 0, 3, 1, 1}}
	space := transform.NewSpace(transform.Family{Scales: true, MinScale: 1, MaxScale: 2}, curve, pivot, make([]float64, 3))
	for seed := range 100 {
		cell, pose := testgeom.Seeded(seed).Cell(space, 0), space.NewPose()
		pose.Spread(cell)
		pose.Vertices()
		if cut := contact.NewCutter(points).Cut(c, pose, pose, 3, []float64{0}); !testgeom.Close(cut, math.Sqrt(5), 1e-12) {
			t.Fatalf("at the scale %g, the cut is %g", cell.X[0], cut)
		}
	}
}

// Nothing bends in a cell that only shifts and stretches the curve, so the cut loses nothing.
func TestACutTouchesTheValueWhereItIsTakenUnlessTheCellTurns(t *testing.T) {
	for seed := range 5000 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		space, points, c := r.Space(r.Points(3, dim)), r.Points(2, dim), anyContact(r)
		cell, spread, delta := r.Cell(space, 1), space.NewPose(), r.Delta(space.Freedoms())
		for k := range cell.Half {
			if space.Role(k) == transform.Turns || space.Shears && c.OnCurve {
				cell.Half[k] = 0
			}
		}
		spread.Spread(cell)
		at, slopes := testgeom.Placed(space, testgeom.At(cell, delta)), r.Delta(len(delta))
		value, cutter := c.Value(at.Vertices(), points), contact.NewCutter(points)
		cut := cutter.Cut(c, at, spread, value+1e-12, slopes) + vec.Dot(slopes, delta)
		tangent := cutter.Tangent(c, at.Vertices(), spread, slopes) + vec.Dot(slopes, delta)
		if value > 1e-6 && !(testgeom.Close(cut, value, 1e-5) && testgeom.Close(tangent, value, 1e-9)) {
			t.Fatalf("seed %d: %+v has the value %g, the cut %g and the tangent %g", seed, c, value, cut, tangent)
		}
	}
}

// With few parameters at a corner, no loss hides behind the bound on another. The cut is taken at that
// corner, where its vectors suit the value best.
func TestACutIsBelowTheValueAtTheCornersOfThinCells(t *testing.T) {
	for seed := range 20_000 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		space, points, c := r.Space(r.Points(2, dim)), r.Points(2, dim), anyContact(r)
		cell, spread, delta := r.Cell(space, r.Size(0.03, 3)), space.NewPose(), make([]float64, space.Freedoms())
		for k := range delta {
			delta[k], cell.Half[k] = r.Sign(), cell.Half[k]*float64(r.IntN(2))
		}
		spread.Spread(cell)
		at, slopes := testgeom.Placed(space, testgeom.At(cell, delta)), make([]float64, len(delta))
		value := c.Value(at.Vertices(), points)
		if cut := contact.NewCutter(points).Cut(c, at, spread, value+1e-12, slopes) + vec.Dot(slopes, delta); !(cut <= value+1e-11) {
			t.Fatalf("seed %d: %+v has the value %g but the cut %g", seed, c, value, cut)
		}
	}
}

func TestAFloorIsBelowTheValueThroughoutTheCell(t *testing.T) {
	floors := 0
	for seed := range 5000 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		space, points, c := r.Space(r.Points(2, dim)), r.Points(2, dim), anyContact(r)
		cell, spread := r.Cell(space, r.Float64()), space.NewPose()
		spread.Spread(cell)
		x := r.Inside(cell)
		if space.Shears {
			x = cell.Sample // the rest of the cell may be outside the family
		}
		floor := contact.NewCutter(points).Floor(c, spread)
		if value := c.Value(testgeom.Placed(space, x).Vertices(), points); floor > value+1e-12 {
			t.Fatalf("seed %d: %+v has the value %g but the floor %g", seed, c, value, floor)
		}
		if floor > 0 {
			floors++
		}
	}
	if floors < 250 {
		t.Errorf("only %d contacts had a floor", floors)
	}
}

// The vertices are 2 apart, and the cell turns them by up to half a radian. The edge passes between them,
// so the value is their floor while they meet it in the wrong order.
func TestAFloorIsAttainedAndEndsWhereTheOrderMayChange(t *testing.T) {
	const turn = 0.5
	origin, c := make([]float64, 2), contact.OnEdge(0, 1, 0, 1)
	space := transform.NewSpace(transform.Family{Rotates: true}, geometry.Points{Dim: 2, Coords: []float64{1, 0, -1, 0}}, origin, origin)
	spread := space.NewPose()
	spread.Spread(transform.Cell{Sample: space.NewSample(), Half: []float64{turn}})
	for _, length := range []float64{0.1, 10} {
		for ahead, want := range map[float64]float64{1.001 * turn: 1, 0.999 * turn: 0} {
			end := []float64{length * ahead, length * math.Sqrt(1-ahead*ahead)}
			points := geometry.Points{Dim: 2, Coords: slices.Concat([]float64{-end[0], -end[1]}, end)}
			floor, value := contact.NewCutter(points).Floor(c, spread), c.Value(spread.Vertices(), points)
			if floor != want || !testgeom.Close(value, 1, 1e-12) {
				t.Errorf("along %v, the floor is %g and the value %g", end, floor, value)
			}
		}
	}
}
