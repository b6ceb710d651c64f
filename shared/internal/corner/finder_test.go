package corner_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/corner"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// holds reports that a turn and all its cuts allow a vertex, which is at some coordinates of the cell.
func holds(r testgeom.Source, turn *corner.Turn, cell *transform.Pose, delta []float64, vertex vec.XYZ, eps float64) bool {
	slopes := make([]float64, len(delta))
	for range 40 {
		at := vertex.Add(vec.Solid(r.Direction(cell.Space().Curve.Dim)).Times(eps * r.Size(0.01, 20)))
		if turn.Cut(at, cell, slopes)+vec.Dot(slopes, delta) > eps {
			return false
		}
	}
	return turn.Value(vertex) <= eps
}

// The match is mostly at a corner of its cell, and its distance is that of its path by the whole table.
func TestEveryCornerOfAMatchHasOneOfItsTurns(t *testing.T) {
	t.Parallel()
	corners, tight := 0, 0
	for seed := range 12_000 {
		r := testgeom.Seeded(seed)
		space, size := r.Space(r.Awkward(r.Between(3, 6), r.Between(2, 3))), r.Size(1e-3, 0.2)
		c, cell := r.Cell(space, size*r.Size(0.001, 10)), space.NewPose()
		delta, n := r.Delta(len(c.X)), space.Curve.Len()
		x := testgeom.At(c, delta)
		if !inFamily(space, x) {
			continue
		}
		kept, placed := slices.Sorted(slices.Values(r.Perm(n)[:min(n, r.Between(1, 5))])), testgeom.Placed(space, x).Vertices()
		path, eps := r.Follow(placed.Select(kept), size)
		path.Coords = append(path.Coords, r.Points([]int{0, 0, 5, 400}[r.IntN(4)], path.Dim).Coords...)
		f := corner.NewFinder(n, spatial.NewTree(path), new(cpsm.Limits))
		cell.Spread(r.Cell(space, 0))
		f.Begin(cell, eps)
		f.Turns(corner.None, kept[0], corner.None) // which it has to forget
		cell.Spread(c)
		f.Begin(cell, eps)
		neighbours := slices.Concat([]int{corner.None}, kept, []int{corner.None})
		for k, i := range kept {
			f.Turns(max(corner.None, i-1), i, min(i+1, n-1)) // which it must not take for this corner
			turns, known := f.Turns(neighbours[k], i, neighbours[k+2])
			vertex := vec.Solid(placed.At(i))
			at := slices.IndexFunc(turns, func(turn corner.Turn) bool { return holds(r, &turn, cell, delta, vertex, eps) })
			if known && at < 0 {
				t.Fatalf("seed %d: none of %v holds for vertex %d of %v", seed, turns, i, kept)
			}
			if known && k > 0 && k < len(kept)-1 {
				if corners++; turns[at].Value(vertex) > 0.9*eps {
					tight++
				}
			}
		}
	}
	if corners < 3000 || tight < 500 {
		t.Errorf("of %d corners, %d were near the limit", corners, tight)
	}
}

func inFamily(space *transform.Space, x transform.Sample) bool {
	nearest := space.NewSample()
	nearest.Set(x)
	space.Confine(nearest)
	return vec.Dist(nearest.X, x.X) < 1e-14
}

// rightAngle returns the turns at the origin of a curve that comes down the y axis and leaves along the x axis.
func rightAngle(eps float64, points ...float64) ([]corner.Turn, bool) {
	curve := geometry.Points{Dim: 2, Coords: []float64{0, 1000, 0, 0, 1000, 0}}
	f := corner.NewFinder(3, spatial.NewTree(geometry.Points{Dim: 2, Coords: points}), new(cpsm.Limits))
	f.Begin(testgeom.Fixed(curve), eps)
	return f.Turns(0, 1, 2)
}

// A point alone has to be near a segment, and its edges, which run beside those, near the vertex.
func TestTheTurnAtALonePointHasTheDistanceOfItsPath(t *testing.T) {
	t.Parallel()
	for want, point := range map[float64][]float64{0.09: {0.09, -0.06}, 0.08: {-0.08, 0.08}, 0.05: {0.03, 0.04}, 0.1: {-0.06, -0.08}} {
		if turns, _ := rightAngle(0.1001, point...); len(turns) != 1 || math.Abs(turns[0].Value(vec.XYZ{})-want) > 1e-4 {
			t.Errorf("%v has the turns %v, want one of %g", point, turns, want)
		}
	}
	for _, point := range [][]float64{{1.1, 0}, {0.8, 0.8}, {-0.8, -0.8}, {0.5, -1.1}} {
		if turns, known := rightAngle(1, point...); len(turns) > 0 || !known {
			t.Errorf("%v has the turns %v", point, turns)
		}
	}
}

// With a second point, an edge can cut across the corner from 1 + √2 along either segment.
func TestTwoPointsCanBothBeFarFromTheirVertex(t *testing.T) {
	t.Parallel()
	far := 1 + math.Sqrt2 - 1e-9
	if turns, _ := rightAngle(1, -1+1e-9, far, far, -1+1e-9); len(turns) != 2 {
		t.Errorf("got %v", turns)
	}
}

// Not all points of a crowded segment are listed, so any of the rest may be the second.
func TestACrowdedSegmentLeavesNoInnerCone(t *testing.T) {
	t.Parallel()
	for count, want := range map[int]int{10: 0, 200: 1} {
		points := []float64{2, 0}
		for i := range count {
			points = append(points, 0, float64(500+i))
		}
		if turns, _ := rightAngle(1, points...); len(turns) != want {
			t.Errorf("with %d more points, got %v", count, turns)
		}
	}
}

func TestAFlatOrCrowdedCornerHasNoKnownTurns(t *testing.T) {
	t.Parallel()
	if _, known := rightAngle(400, 0, 0); known {
		t.Error("the segments are too short for a landmark")
	}
	for count, want := range map[int]bool{6: true, 7: false, 50: false} {
		var points []float64
		for i := range count {
			points = append(points, float64(i)/100, 0)
		}
		if turns, known := rightAngle(1, points...); known != want || known && len(turns) != count {
			t.Errorf("%d points give %d turns, known %v", count, len(turns), known)
		}
	}
}
