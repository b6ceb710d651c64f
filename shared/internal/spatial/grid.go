package spatial

import (
	"math"
	"sync/atomic"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// A grid suits radii from fewestSides to twice as many of its sides. Its bound on the squared
	// distance from a flat surface is about half a side² short, which is 6% of the least radius.
	// Three sides would halve that, but take three times as long to learn.
	fewestSides = 2
	// farSides is the largest distance that a grid tells apart. It exceeds those radii by a voxel's
	// diagonal, and the grid extends as far beyond the points.
	farSides = 2*fewestSides + 2
	// cornerRounding, in side², exceeds that of a float32 of up to farSides², which is 2^-18.
	cornerRounding = 0x1p-16
)

// grid bounds the distance to the nearest point from below. Positions are counted in sides, and each
// voxel has whole ones at its centre. Voxels and their corners learn their values when they are first
// needed; 0 is one that has not. A grid is safe for concurrent use.
type grid struct {
	tree          *Tree
	origin        vec.XYZ
	last          vec.XYZ // the centre of the last voxel
	side, inverse float64
	row, layer    int // the steps along y and z; in the plane there is none along z
	voxels        []atomic.Uint32
	corners       []atomic.Uint32 // the squared distance at each voxel's lowest one, as a negative float32
}

func gridShape(t *Tree, side float64) (shape [3]int) {
	shape[2] = 1
	lo, hi := t.box(1)
	for d := range lo {
		shape[d] = int((hi[d]-lo[d])/side) + 2*farSides + 3
	}
	return shape
}

func gridSize(t *Tree, side float64) int {
	shape := gridShape(t, side)
	return shape[0] * shape[1] * shape[2]
}

func newGrid(t *Tree, side float64) *grid {
	shape, size := gridShape(t, side), gridSize(t, side)
	lo, _ := t.box(1)
	g := &grid{
		tree: t, side: side, inverse: 1 / side, row: shape[0], voxels: make([]atomic.Uint32, size), corners: make([]atomic.Uint32, size),
		origin: vec.Solid(lo).Sub(vec.XYZ{X: farSides * side, Y: farSides * side}),
		last:   vec.XYZ{X: float64(shape[0] - 2), Y: float64(shape[1] - 2)},
	}
	if len(lo) == 3 {
		g.origin.Z -= farSides * side
		g.last.Z, g.layer = float64(shape[2]-2), shape[0]*shape[1]
	}
	return g
}

// locate returns the voxel of q, and the way from its centre to q. A position outside the grid is
// moved onto it, which brings it nearer to every point.
func (g *grid) locate(q vec.XYZ, learning func()) (_ voxel, offset vec.XYZ) {
	q = q.Sub(g.origin).Times(g.inverse)
	q = vec.XYZ{X: vec.Clamp(q.X, 0, g.last.X), Y: vec.Clamp(q.Y, 0, g.last.Y), Z: vec.Clamp(q.Z, 0, g.last.Z)}
	x, y, z := int(q.X+0.5), int(q.Y+0.5), int(q.Z+0.5)
	return g.voxel(z*g.layer+y*g.row+x, learning), q.Sub(vec.XYZ{X: float64(x), Y: float64(y), Z: float64(z)})
}

func (g *grid) voxel(at int, learning func()) voxel {
	if known := g.voxels[at].Load(); known != 0 {
		return voxel(known)
	}
	return g.learn(at, learning)
}

func (g *grid) learn(at int, learning func()) voxel {
	var corners [8]float64
	dim := g.tree.Points.Dim
	for c := range 1 << dim {
		corners[c] = g.corner(at+c&1+c>>1&1*g.row+c>>2*g.layer, learning)
	}
	v := fitVoxel(corners[:1<<dim], dim)
	g.voxels[at].Store(uint32(v))
	return v
}

// corner returns a lower bound on the squared distance from a voxel's lowest corner to the points.
func (g *grid) corner(at int, learning func()) float64 {
	known := g.corners[at].Load()
	if known == 0 {
		learning()
		x, y, z := at%g.row, at/g.row, 0
		if g.layer > 0 {
			y, z = at%g.layer/g.row, at/g.layer
		}
		position := g.origin.Add(vec.XYZ{X: float64(x) - 0.5, Y: float64(y) - 0.5, Z: float64(z) - 0.5}.Times(g.side)).Array()
		dist := g.tree.Distance(position[:g.tree.Points.Dim], farSides*g.side) * g.inverse
		known = math.Float32bits(float32(math.Copysign(dist*dist, -1)))
		g.corners[at].Store(known)
	}
	return -float64(math.Float32frombits(known)) - cornerRounding
}
