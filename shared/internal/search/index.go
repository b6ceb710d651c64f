package search

import (
	"math"
	"math/bits"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// index is the points as the checks see them.
type index struct {
	points geometry.Points
	tree   *spatial.Tree
	rows   []int32           // the first input row of each distinct point, before the tree's reordering
	copies map[int32][]int32 // the later rows that repeat a row, for all points
}

func (in *Instance) buildIndex() *index {
	x := &index{}
	if in.Version.TwoCurves {
		x.points = withoutPauses(in.Points)
	} else {
		x.keepDistinct(in.Points, in.Version.AllPoints)
	}
	for i := range x.points.Len() {
		vec.Sub(x.points.At(i), x.points.At(i), in.origin)
	}
	if !in.Version.TwoCurves {
		x.tree = spatial.NewTree(x.points)
	}
	return x
}

// keepDistinct copies each point once. Repeats would only multiply the branches of a search.
func (x *index) keepDistinct(points geometry.Points, keepCopies bool) {
	k := points.Len()
	x.points = geometry.Points{Dim: points.Dim, Coords: make([]float64, 0, len(points.Coords))}
	x.rows, x.copies = make([]int32, 0, k), map[int32][]int32{}
	width := bits.Len(uint(k)) + 1
	table := make([]int32, 1<<width) // open addressing; a row plus one, or 0
	for row := range k {
		p, hash := points.At(row), uint64(0)
		for _, c := range p {
			hash = (bits.RotateLeft64(hash, 29) ^ math.Float64bits(c+0)) * 0x9e3779b97f4a7c15
			hash ^= hash >> 32
		}
		slot := hash * 0xc2b2ae3d27d4eb4f >> (64 - width)
		for table[slot] != 0 && !slices.Equal(p, points.At(int(table[slot]-1))) {
			slot = (slot + 1) % uint64(len(table))
		}
		if first := table[slot] - 1; first < 0 {
			table[slot] = int32(row + 1)
			x.rows, x.points.Coords = append(x.rows, int32(row)), append(x.points.Coords, p...)
		} else if keepCopies {
			x.copies[first] = append(x.copies[first], int32(row))
		}
	}
}

// inputRows turns a check's path into rows of the input. For all points it visits every repeat too.
func (x *index) inputRows(path []int32) []int {
	rows := make([]int, 0, len(path))
	visited := map[int32]bool{}
	for _, s := range path {
		row := x.rows[x.tree.Rows[s]]
		rows = append(rows, int(row))
		if copies := x.copies[row]; copies != nil && !visited[row] {
			visited[row] = true
			for _, other := range copies {
				rows = append(rows, int(other))
			}
		}
	}
	return rows
}
