package region

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func pointsOf(dim int, coords ...float64) geometry.Points {
	return geometry.Points{Dim: dim, Coords: coords}
}

func rowsOf(g Group) (rows []int) {
	for i := range g.Len() {
		rows = append(rows, g.Row(i))
	}
	return rows
}

// scattered returns groups of their own sizes, at up to the given distance from the origin.
func scattered(r testgeom.Source, count, dim int, farthest float64) (points geometry.Points, groups []Group) {
	points.Dim = dim
	for range count {
		cluster, away, direction := r.Awkward(r.Between(1, 6), dim), r.Size(1, farthest), r.Direction(dim)
		vec.Scale(cluster.Coords, r.Size(0.1, 10))
		var rows []int32
		for i := range cluster.Len() {
			vec.AddScaled(cluster.At(i), away, direction)
			rows, points.Coords = append(rows, int32(points.Len())), append(points.Coords, cluster.At(i)...)
		}
		groups = append(groups, newGroup(points, rows))
	}
	return points, groups
}

// entered returns the points of a group in the frame of its region.
func entered(points geometry.Points, g Group) geometry.Points {
	moved := points.Select(rowsOf(g))
	for i := range moved.Len() {
		g.Enter(moved.At(i), g.Middle())
	}
	return moved
}

func TestAGroupHasTheBoxOfItsRows(t *testing.T) {
	t.Parallel()
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		points, groups := scattered(r, 3, r.Between(1, 4), 100)
		for _, g := range append(groups, All(points)) {
			lo, hi := points.Select(rowsOf(g)).Bounds()
			if !slices.Equal(g.Lo, lo) || !slices.Equal(g.Hi, hi) || !testgeom.Close(g.diagonal(), vec.Dist(lo, hi), 1e-12) {
				t.Fatalf("seed %d: got %v to %v, want %v to %v", seed, g.Lo, g.Hi, lo, hi)
			}
		}
		if all := All(points); !slices.Equal(points.Select(rowsOf(all)).Coords, points.Coords) {
			t.Fatalf("seed %d: the group of all points has the rows %v", seed, rowsOf(all))
		}
	}
}

func TestAFrameKeepsTheShapeOfAGroupHoweverFarOutItWas(t *testing.T) {
	t.Parallel()
	for seed := range 500 {
		r := testgeom.Seeded(seed)
		points, groups := scattered(r, r.Between(1, 5), r.Between(1, 4), 1e16)
		for _, g := range NewRegion(groups, r.Size(0.1, 10), transform.Family{}).Groups {
			before, after := points.Select(rowsOf(g)), entered(points, g)
			for at := range before.Coords {
				first := at % points.Dim
				if got, want := after.Coords[at]-after.Coords[first], before.Coords[at]-before.Coords[first]; !testgeom.Close(got, want, 1e-12) {
					t.Fatalf("seed %d: a difference of %g has become %g", seed, want, got)
				}
			}
		}
	}
}

func TestGroupsLieInARowAboutTheOriginWithTheGapBetweenThem(t *testing.T) {
	t.Parallel()
	const rounding = 1e-11
	for seed := range 500 {
		r := testgeom.Seeded(seed)
		points, groups := scattered(r, r.Between(1, 5), r.Between(1, 4), 100)
		gap, all, last := r.Size(0.1, 10), pointsOf(points.Dim), 0.0
		region := NewRegion(groups, gap, transform.Family{})
		for i, g := range region.Groups {
			moved := entered(points, g)
			lo, hi := moved.Bounds()
			if i > 0 && !testgeom.Close(lo[0]-last, gap, rounding) || groups[i].Shift != 0 {
				t.Fatalf("seed %d: group %d is %g from the one before, not %g, or the caller's has moved", seed, i, lo[0]-last, gap)
			}
			all.Coords, last = append(all.Coords, moved.Coords...), hi[0]
		}
		lo, hi := all.Bounds()
		if vec.Dist(lo, region.Lo)+vec.Dist(hi, region.Hi)+math.Abs(region.Diagonal()-vec.Dist(lo, hi)) > rounding {
			t.Fatalf("seed %d: got the box %v to %v, want %v to %v", seed, region.Lo, region.Hi, lo, hi)
		}
		if vec.AddScaled(lo, 1, hi); vec.Norm(lo) > rounding || region.Len() != points.Len() {
			t.Fatalf("seed %d: %d of %d points, about half of %v", seed, region.Len(), points.Len(), lo)
		}
		// A search takes the middle of a lone group for the origin of the frame.
		if shift := region.Groups[0].Shift; len(groups) == 1 && shift != 0 {
			t.Fatalf("seed %d: a lone group is shifted by %g", seed, shift)
		}
	}
}
