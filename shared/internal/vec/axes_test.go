package vec_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// The positions have a little depth in their later directions, where the first try at an axis is mostly rounding.
func TestAxesAreAtRightAnglesAndSpanThePositions(t *testing.T) {
	const share = 0x1p-46
	for seed := range 2000 {
		r := testgeom.Seeded(seed)
		dim := r.Between(1, 4)
		origin, rank, size := r.Points(1, dim).Coords, r.Between(0, dim), r.Size(10, 1e6)
		coords := slices.Repeat(origin, 12)
		for k := range rank {
			direction, depth := r.Direction(dim), size*math.Pow(r.Size(1e-4, 1), float64(min(k, 2)))
			for p := range slices.Chunk(coords, dim) {
				vec.AddScaled(p, depth*r.Signed(), direction)
			}
		}
		axes := vec.Axes(coords, origin, share)
		if len(axes) != min(rank, 3) {
			t.Fatalf("seed %d: positions of the rank %d have the axes %v", seed, rank, axes)
		}
		for a, axis := range axes {
			if !testgeom.Close(vec.Norm(axis), 1, 1e-15) ||
				slices.ContainsFunc(axes[:a], func(other []float64) bool { return !testgeom.Close(vec.Dot(axis, other), 0, 1e-15) }) {
				t.Fatalf("seed %d: the axes are %v", seed, axes)
			}
		}
		for p := range slices.Chunk(coords, dim) {
			vec.Sub(p, p, origin)
			for _, axis := range axes {
				vec.AddScaled(p, -vec.Dot(p, axis), axis)
			}
			if rank < 4 && !(vec.Norm(p) <= share*size) {
				t.Fatalf("seed %d: the axes %v leave %v", seed, axes, p)
			}
		}
	}
}

func TestAxesLeadToTheFarthestPositionsAndEndAtTheShare(t *testing.T) {
	const share, size = 0x1p-10, 8
	for height, count := range map[float64]int{share * size: 2, 1.001 * share * size: 3} {
		coords := []float64{1, 2, 3 + height, 2, 2, 3, 1, 2 - size, 3, 0, 2, 3, 1, 2 + size, 3}
		want := [][]float64{{0, -1, 0}, {1, 0, 0}, {0, 0, 1}}[:count]
		if got := vec.Axes(coords, []float64{1, 2, 3}, share); !slices.EqualFunc(got, want, func(a, b []float64) bool { return vec.Dist(a, b) < 1e-15 }) {
			t.Errorf("with the height %g: got %v, want %v", height, got, want)
		}
	}
}
