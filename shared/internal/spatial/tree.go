// Package spatial finds the points near a position or a segment.
package spatial

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/sourcegraph/conc"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

const (
	leafSize = 64 // one bit a point in the mask of a scan
	// parallelBuild is the size of a subtree whose halves are worth a goroutine each.
	parallelBuild = 1 << 14
)

// Tree is a balanced k-d tree. Node 1 is the root and node i has the children 2i and 2i+1, which
// halve its range of points. Halving goes on inside the leaves, down to single points, so every
// Node is a compact cluster. The order depends on comparisons alone and is the same on every machine.
type Tree struct {
	Points geometry.Points // in the tree's order; queries answer with indices into it
	Rows   []int32         // the row that each point had in the input

	pyramid   func() *pyramid
	firstLeaf int
	boxes     []float64 // low and high corner of each node down to the leaves
	splits    []split   // for each node above the leaves
	starts    []int32   // leaf l holds the points from starts[l] to starts[l+1]
	columns   []float64 // the coordinates again, one axis after the other, for the scans
	stride    int       // the length of one axis in columns
}

// split says that the left child ends at left on the axis and the right child begins at right.
type split struct {
	axis        int
	left, right float64
}

// Node is a cluster of the points From to To-1.
type Node struct{ ID, From, To int }

// Children returns the two halves of a node that has at least two points.
func (n Node) Children() (left, right Node) {
	mid := (n.From + n.To) / 2
	return Node{2 * n.ID, n.From, mid}, Node{2*n.ID + 1, mid, n.To}
}

// NewTree indexes points, which it reorders and keeps.
func NewTree(points geometry.Points) *Tree {
	k := points.Len()
	t := &Tree{Points: points, Rows: make([]int32, k), firstLeaf: 1, stride: k + scanPadding}
	t.pyramid = sync.OnceValue(t.newPyramid)
	for i := range t.Rows {
		t.Rows[i] = int32(i)
	}
	for t.firstLeaf*leafSize < k {
		t.firstLeaf *= 2
	}
	t.boxes = make([]float64, 2*t.firstLeaf*2*points.Dim)
	t.splits = make([]split, t.firstLeaf)
	t.starts = make([]int32, t.firstLeaf+1)
	t.starts[t.firstLeaf] = int32(k)
	t.build(t.Root(), make([]float64, 2*points.Dim))
	t.columns = make([]float64, t.stride*points.Dim)
	for i := range k {
		for d, x := range points.At(i) {
			t.columns[d*t.stride+i] = x
		}
	}
	return t
}

// Depth returns the number of levels above the leaves.
func (t *Tree) Depth() int { return bits.Len(uint(t.firstLeaf)) - 1 }

// Root returns the node of all points.
func (t *Tree) Root() Node { return Node{1, 0, len(t.Rows)} }

// Cluster returns the largest node of at most size points that holds the given one.
func (t *Tree) Cluster(point, size int) Node {
	n := t.Root()
	for n.To-n.From > size {
		left, right := n.Children()
		if n = right; point < left.To {
			n = left
		}
	}
	return n
}

// Box returns the corners of a node's bounding box. It may use scratch, of twice the dimension.
func (t *Tree) Box(n Node, scratch []float64) (lo, hi []float64) {
	if n.ID < 2*t.firstLeaf {
		return t.box(n.ID)
	}
	return t.measure(n, scratch)
}

func (t *Tree) box(id int) (lo, hi []float64) {
	dim := t.Points.Dim
	both := t.boxes[2*dim*id : 2*dim*(id+1)]
	return both[:dim], both[dim:]
}

func (t *Tree) measure(n Node, both []float64) (lo, hi []float64) {
	dim := t.Points.Dim
	coords := t.Points.Coords[n.From*dim : n.To*dim]
	for d := range dim {
		least, most := coords[d], coords[d]
		for at := d + dim; at < len(coords); at += dim {
			least, most = min(least, coords[at]), max(most, coords[at])
		}
		both[d], both[dim+d] = least, most
	}
	return both[:dim], both[dim : 2*dim]
}

func (t *Tree) build(n Node, scratch []float64) {
	size, both := n.To-n.From, scratch
	if n.ID < 2*t.firstLeaf {
		both = t.boxes[len(scratch)*n.ID:]
		if n.ID >= t.firstLeaf {
			t.starts[n.ID-t.firstLeaf] = int32(n.From)
		}
	} else if size <= 2 {
		return
	}
	lo, hi := t.measure(n, both)
	axis := 0
	for d := range lo {
		if hi[d]-lo[d] > hi[axis]-lo[axis] {
			axis = d
		}
	}
	left, right := n.Children()
	t.selectNth(n.From, n.To-1, right.From, axis)
	if size >= parallelBuild {
		var both conc.WaitGroup
		own := slices.Clone(scratch)
		both.Go(func() { t.build(left, own) })
		t.build(right, scratch)
		both.Wait()
	} else {
		t.build(left, scratch)
		t.build(right, scratch)
	}
	if n.ID < t.firstLeaf {
		_, leftHi := t.box(left.ID)
		rightLo, _ := t.box(right.ID)
		t.splits[n.ID] = split{axis, leftHi[axis], rightLo[axis]}
	}
}

// selectNth is Hoare's selection on the points first to last. The pivot's position is hashed, so
// that sorted and periodic input takes linear time too.
func (t *Tree) selectNth(first, last, nth, axis int) {
	dim, coords := t.Points.Dim, t.Points.Coords
	for first < last {
		hash := (uint64(first)*0x9e3779b97f4a7c15 + uint64(last)*0xc2b2ae3d27d4eb4f) >> 32
		pivot := coords[(first+int(hash*uint64(last-first+1)>>32))*dim+axis]
		i, j := first, last
		for i <= j {
			for coords[i*dim+axis] < pivot {
				i++
			}
			for coords[j*dim+axis] > pivot {
				j--
			}
			if i <= j {
				for d := range dim {
					coords[i*dim+d], coords[j*dim+d] = coords[j*dim+d], coords[i*dim+d]
				}
				t.Rows[i], t.Rows[j] = t.Rows[j], t.Rows[i]
				i, j = i+1, j-1
			}
		}
		if j < nth {
			first = i
		}
		if nth < i {
			last = j
		}
	}
}
