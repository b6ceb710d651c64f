package search

import (
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/freespace"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
)

// index is the points of a region as the checks see them.
type index struct {
	points geometry.Points
	tree   *spatial.Tree
	shape  *freespace.Shape  // in its place, for two curves
	rows   []int32           // the first input row of each distinct point, before the tree's reordering
	ends   []int             // of each group in rows
	copies map[int32][]int32 // the later rows that repeat a row, if they matter
}

// Adopt makes the instance use the index of another, and reports whether that is the one it would
// build. It must come before any work on the instance.
//
// An index depends on nothing but what is compared here: the very same points, their groups with the
// places of those, and whether repeats are kept.
func (in *Instance) Adopt(other *Instance) bool {
	a, b := in.Points, other.Points
	same := a.Dim == b.Dim && len(a.Coords) == len(b.Coords) && &a.Coords[0] == &b.Coords[0] &&
		in.Version.needsCopies() == other.Version.needsCopies() && in.Version.TwoCurves == other.Version.TwoCurves &&
		slices.EqualFunc(in.Region.Groups, other.Region.Groups, func(g, h region.Group) bool {
			return g.Shift == h.Shift && slices.Equal(g.Rows, h.Rows)
		})
	if same {
		in.index = other.index
	}
	return same
}

func (in *Instance) buildIndex() *index {
	x := &index{}
	if in.Version.TwoCurves {
		x.points = withoutPauses(in.Points)
		x.ends = []int{x.points.Len()}
	} else {
		x.keepDistinct(in.Points, &in.Region, in.Version.needsCopies())
	}
	i := 0
	for g, end := range x.ends {
		group := &in.Region.Groups[g]
		for middle := group.Middle(); i < end; i++ {
			group.Enter(x.points.At(i), middle)
		}
	}
	if in.Version.TwoCurves {
		x.shape = freespace.NewShape(x.points)
	} else {
		x.tree = spatial.NewTree(x.points)
	}
	return x
}

// keepDistinct copies each point once. Repeats would only multiply the branches of a search.
func (x *index) keepDistinct(points geometry.Points, r *region.Region, keepCopies bool) {
	k := r.Len()
	x.points = geometry.Points{Dim: points.Dim, Coords: make([]float64, 0, k*points.Dim)}
	x.rows, x.copies = make([]int32, 0, k), map[int32][]int32{}
	width := bits.Len(uint(k)) + 1
	table := make([]int32, 1<<width) // open addressing; a row plus one, or 0
	for _, group := range r.Groups {
		for i := range group.Len() {
			row := group.Row(i)
			p := points.At(row)
			slot := hash(p) >> (64 - width)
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
		x.ends = append(x.ends, len(x.rows))
	}
}

func hash(p []float64) (hash uint64) {
	for _, c := range p {
		hash = (bits.RotateLeft64(hash, 29) ^ math.Float64bits(c+0)) * 0x9e3779b97f4a7c15
		hash ^= hash >> 32
	}
	return hash * 0xc2b2ae3d27d4eb4f
}

// groupOf returns the number of the group of a check's path, unless that has points of several.
func (x *index) groupOf(path []int32) (group int, found bool) {
	if len(x.ends) == 1 {
		return 0, true
	}
	of := func(s int32) int { return sort.SearchInts(x.ends, int(x.tree.Rows[s])+1) }
	group = of(path[0])
	return group, !slices.ContainsFunc(path, func(s int32) bool { return of(s) != group })
}

func (v Version) needsCopies() bool { return v.AllPoints || v.Unique }

// rowsOf returns how many rows of the input a point of the tree stands for.
func (x *index) rowsOf(s int32) int {
	if len(x.copies) == 0 {
		return 1
	}
	return 1 + len(x.copies[x.rows[x.tree.Rows[s]]])
}

// inputRows turns a check's path into rows of the input. With unique points each visit of a point takes another
// of its rows. For all points, the first also takes those that are left.
func (x *index) inputRows(path []int32, v Version) []int {
	visits := map[int32]int{}
	for _, s := range path {
		if v.Unique && x.rowsOf(s) > 1 {
			visits[s]++
		}
	}
	rows, taken := make([]int, 0, len(path)), map[int32]int{}
	for _, s := range path {
		row := x.rows[x.tree.Rows[s]]
		copies, later := x.copies[row], max(0, visits[s]-1)
		if v.Unique && taken[s] > 0 {
			row = copies[taken[s]-1]
		}
		if rows = append(rows, int(row)); copies == nil {
			continue
		}
		if taken[s]++; v.AllPoints && taken[s] == 1 {
			for _, other := range copies[later:] {
				rows = append(rows, int(other))
			}
		}
	}
	return rows
}
