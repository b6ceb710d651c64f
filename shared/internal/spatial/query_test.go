package spatial

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// wholePoints have whole coordinates up to 15, so that many lie exactly on a ball and on a split.
func wholePoints(r testgeom.Source, count, dim int) geometry.Points {
	points := geometry.Points{Dim: dim}
	for range count * dim {
		points.Coords = append(points.Coords, float64(r.IntN(16)))
	}
	return points
}

// lattice has all points whose coordinates are 0, 4, 8 or 12, so that every split is a gap.
func lattice(dim int) geometry.Points {
	points := geometry.Points{Dim: dim}
	for code := range 1 << (2 * dim) {
		for d := range dim {
			points.Coords = append(points.Coords, float64(4*(code>>(2*d)&3)))
		}
	}
	return points
}

func TestQueriesFindThePointsAtExactlyTheRadius(t *testing.T) {
	for seed := range 100 {
		r := testgeom.Seeded(seed)
		dim := r.Between(1, 4)
		tree := NewTree(wholePoints(r, r.Between(65, 600), dim))
		if dim == 4 && seed%2 == 0 {
			tree = NewTree(lattice(dim))
		}
		for range 20 * dim {
			a, radius := wholePoints(r, 1, dim).Coords, float64(r.IntN(4))
			b := slices.Clone(a)
			b[r.IntN(dim)] += 4 * float64(r.Between(-2, 2))
			ball, tube := 0, 0
			for p := range slices.Chunk(tree.Points.Coords, dim) {
				if vec.Dist2(p, a) <= radius*radius {
					ball++
				}
				if vec.SegmentDist2(p, a, b) <= radius*radius {
					tube++
				}
			}
			// A query may stop only when it has more than the limit.
			for _, limit := range []int{0, r.IntN(tube + 1), math.MaxInt - 1} {
				if got := len(tree.Ball(nil, a, radius, limit)); got > ball || got < min(ball, limit+1) {
					t.Fatalf("seed %d: with the limit %d, the ball has %d of %d points", seed, limit, got, ball)
				}
				if got := len(tree.Tube(nil, a, b, radius, limit)); got > tube || got < min(tube, limit+1) {
					t.Fatalf("seed %d: with the limit %d, the tube has %d of %d points", seed, limit, got, tube)
				}
			}
			if (tree.Any(a, radius) != None) != (ball > 0) || (tree.Nearest(a, radius) != None) != (ball > 0) ||
				tree.Distance(a, radius) != min(radius, testgeom.Distance(tree.Points, a)) {
				t.Fatalf("seed %d: the nearest of %d points is misjudged", seed, ball)
			}
		}
	}
}

func TestOutsideMeasuresToTheBox(t *testing.T) {
	for _, c := range []struct {
		q        []float64
		distance float64
	}{{[]float64{-3, 5}, 5}, {[]float64{3, -3, 7}, 7}, {[]float64{-2, 3, 3, -2}, 4}} {
		dim := len(c.q)
		tree := NewTree(geometry.Points{Dim: dim, Coords: append(make([]float64, dim), slices.Repeat([]float64{1}, dim)...)})
		if tree.Outside(c.q, c.distance) || !tree.Outside(c.q, 0.999*c.distance) {
			t.Errorf("%v is not %g from the unit cube", c.q, c.distance)
		}
	}
}

// The segment ends on the line of the box's diagonal, where the ball about the box touches it.
func TestATubeMissesABoxOnlyBeyondItsCorner(t *testing.T) {
	for seed := range 500 {
		r := testgeom.Seeded(seed)
		corners := geometry.Points{Dim: r.Between(2, 4)}
		corners.Coords = slices.Concat(r.Direction(corners.Dim), r.Direction(corners.Dim))
		tree, gap, out := NewTree(corners), r.Size(0.1, 10), make([]float64, corners.Dim)
		vec.Sub(out, corners.At(1), corners.At(0))
		vec.Resize(out, 1)
		corner := corners.At(1)
		a, b := slices.Clone(corner), slices.Clone(corner)
		vec.AddScaled(a, gap+1, out)
		vec.AddScaled(b, gap, out)
		if tree.tubeMisses(1, corner, corner, 0, 0) || tree.tubeMisses(1, a, b, gap+1e-14, 1) || !tree.tubeMisses(1, a, b, 0.999*gap, 1) {
			t.Fatalf("seed %d: a tube that is %g from the corner is misjudged", seed, gap)
		}
	}
}

func TestAClusterIsTheLargestNodeThatFits(t *testing.T) {
	tree := NewTree(testgeom.Seeded(1).Points(4*leafSize, 2))
	for point := range tree.Points.Len() {
		if got, want := tree.Cluster(point, 32), (Node{8 + point/32, point / 32 * 32, point/32*32 + 32}); got != want {
			t.Fatalf("point %d is in %+v, not %+v", point, got, want)
		}
	}
	if tree.Depth() != 2 {
		t.Errorf("four leaves have the depth %d", tree.Depth())
	}
}

// A stored part names points by their place in the tree, so another order needs another solver.SearchFormat.
func TestTheOrderOfThePointsNeverChanges(t *testing.T) {
	var sum uint32
	for _, row := range NewTree(wholePoints(testgeom.Seeded(1), 1000, 3)).Rows {
		sum = 31*sum + uint32(row)
	}
	if sum != 0x2117d910 {
		t.Errorf("the order has the checksum %#x", sum)
	}
}

func TestAListHasRoomForItsPointsAndAScanPastThem(t *testing.T) {
	var l List
	tree := NewTree(geometry.Points{Dim: 1, Coords: []float64{1, 2, 3, 4, 5, 6, 7, 8, 9}})
	for count := range 10 {
		if !l.Gather(tree, []float64{0}, float64(count), count) || l.Len() != count || l.stride < count+scanPadding {
			t.Fatalf("%d of %d points have the room %d", l.Len(), count, l.stride)
		}
	}
}
