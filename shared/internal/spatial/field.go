package spatial

import (
	"math"
	"sync/atomic"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	voxelsPerPoint = 100
	maxVoxels      = 1 << 17
)

// Field answers most queries with large balls in one look-up. It is a grid over the points' box in
// two or three dimensions, whose voxels learn the point nearest to their centre when first asked.
// It is safe for concurrent use.
type Field struct {
	tree          *Tree
	lo, hi        vec.XYZ
	side, inverse float64
	midZ          float64 // of a voxel: a half, or 0 in the plane
	nx, ny, nz    int
	voxels        []atomic.Uint64 // a float32 just below the distance, then the point plus one
}

// Field returns the tree's field, or nil unless the points spread in two or three dimensions.
func (t *Tree) Field() *Field { return t.field() }

func (t *Tree) newField() *Field {
	lo, hi := t.box(1)
	if len(lo) > 3 || len(lo) < 2 || vec.Dist(lo, hi) == 0 {
		return nil
	}
	f := &Field{tree: t, lo: vec.Solid(lo), hi: vec.Solid(hi), midZ: float64(len(lo)-2) / 2}
	size, wanted := f.hi.Sub(f.lo), min(maxVoxels, voxelsPerPoint*float64(len(t.Rows)))
	for f.side = vec.Dist(lo, hi); float64(f.nx*f.ny*f.nz) < wanted; {
		f.side *= 0.9
		f.inverse = 1 / f.side
		f.nx, f.ny, f.nz = int(size.X*f.inverse)+1, int(size.Y*f.inverse)+1, int(size.Z*f.inverse)+1
	}
	f.voxels = make([]atomic.Uint64, f.nx*f.ny*f.nz)
	return f
}

// Suits reports whether balls of the given radius are large enough for the field to be of use.
func (f *Field) Suits(r float64) bool { return r > f.side/2 }

// Guess returns a point that is likely to be the nearest to q, or None if no point is within r of q.
//
// Clamping q to the box leaves it nearer to every point, at a right angle at least; and from the
// clamped position no point is nearer than from the voxel's centre, less the way there.
func (f *Field) Guess(q vec.XYZ, r float64) int32 {
	in := vec.XYZ{X: vec.Clamp(q.X, f.lo.X, f.hi.X), Y: vec.Clamp(q.Y, f.lo.Y, f.hi.Y), Z: vec.Clamp(q.Z, f.lo.Z, f.hi.Z)}
	room := r*r - q.Sub(in).Square()
	if room < 0 {
		return None
	}
	at := in.Sub(f.lo).Times(f.inverse)
	x, y, z := int(at.X), int(at.Y), int(at.Z)
	centre := vec.XYZ{X: float64(x) + 0.5, Y: float64(y) + 0.5, Z: float64(z) + f.midZ}
	voxel := &f.voxels[(z*f.ny+y)*f.nx+x]
	known := voxel.Load()
	if known == 0 {
		known = f.learn(centre)
		voxel.Store(known)
	}
	gap := (float64(math.Float32frombits(uint32(known>>32))) - math.Sqrt(at.Sub(centre).Square())) * f.side
	if gap > 0 && gap*gap > room {
		return None
	}
	return int32(uint32(known)) - 1
}

// learn takes a position, and stores its distance, in units of a voxel's side.
func (f *Field) learn(centre vec.XYZ) uint64 {
	at := [3]float64{f.lo.X + centre.X*f.side, f.lo.Y + centre.Y*f.side, f.lo.Z + centre.Z*f.side}
	q := at[:f.tree.Points.Dim]
	nearest := f.tree.Nearest(q, math.Inf(1))
	dist := vec.Dist(q, f.tree.Points.At(int(nearest)))*f.inverse*(1-0x1p-20) - 0x1p-20
	return uint64(math.Float32bits(float32(dist)))<<32 | uint64(nearest+1)
}
