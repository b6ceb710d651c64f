package spatial

import (
	"math"
	"sync/atomic"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// SiftPadding is the capacity that Sift needs beyond its codes, to read and write whole registers.
	SiftPadding = 8
	// MaxProbes is the most that Sift takes at once.
	MaxProbes = 8
	// siftRounding, times the size of the terms, exceeds the error of a position that is made of a few
	// float32 operations. siftSlack exceeds that of a bound, which is below 2^11 steps.
	siftRounding = 0x1p-20
	siftSlack    = 0x1p-8
)

// Lattice numbers translations. Along each axis, that of a code is Unit times the code's bits under
// Mask, as a number. A mask has at most 24 adjacent bits, and not the highest.
type Lattice struct {
	Mask [3]uint32
	Unit vec.XYZ
	Size float64 // bounds the length of any of them
}

// Probe is a ball that moves with the translations of a lattice. Its first fields are in the sides
// of a grid, and in the order in which the vector kernel reads them.
type Probe struct {
	unit, centre, last [3]float32
	row, layer         float32
	limit              float32 // the squared radius, as a level of a voxel
	voxels             *atomic.Uint32
	grid               *grid
}

// Aim sets a probe to the ball that has radius r, and the given centre for the code 0.
func (f *Field) Aim(p *Probe, l *Lattice, centre vec.XYZ, r float64) {
	g := f.openGrid(r)
	if p.grid != g {
		p.grid, p.voxels, p.last, p.row, p.layer = g, &g.voxels[0], single(g.last), float32(g.row), float32(g.layer)
	}
	centre = centre.Sub(g.origin)
	r = (r + siftRounding*(l.Size+math.Abs(centre.X)+math.Abs(centre.Y)+math.Abs(centre.Z))) * g.inverse
	p.unit, p.centre = single(l.Unit.Times(g.inverse)), single(centre.Times(g.inverse))
	p.limit = float32(r*r*levelSteps + levelBias + siftSlack)
}

func single(v vec.XYZ) [3]float32 { return [3]float32{float32(v.X), float32(v.Y), float32(v.Z)} }

// Sift drops the codes at which some probe is proven to hold no point, and keeps the rest in order.
func (f *Field) Sift(codes []uint32, l *Lattice, probes []Probe) []uint32 {
	codes, done := siftKnown(codes, l, probes)
	if done {
		return codes
	}
	kept := codes[:0]
	for _, code := range codes {
		if f.passes(code, l, probes) {
			kept = append(kept, code)
		}
	}
	return kept
}

// passes takes the steps of the vector kernel for one code, and learns the voxels that it needs.
// The conversions forbid fused multiply-adds, so that both give the same bits.
func (f *Field) passes(code uint32, l *Lattice, probes []Probe) bool {
	for i := range probes {
		p := &probes[i]
		var whole [3]int
		var offset [3]float32
		for d, mask := range l.Mask {
			q := float32(float32(code&mask)*p.unit[d]) + p.centre[d]
			if !(q > 0) { // also for an overflow
				q = 0
			} else if q > p.last[d] {
				q = p.last[d]
			}
			nearest := float32(q+0x1p23) - 0x1p23 // rounds to even
			whole[d], offset[d] = int(nearest), float32((q-nearest)*slopeSteps)
		}
		v := p.grid.voxel(whole[2]*p.grid.layer+whole[1]*p.grid.row+whole[0], f.learning)
		bound := float32(v.level())
		for d, x := range offset {
			bound += float32(x * (x + float32(v.slope(d))))
		}
		if bound > p.limit {
			return false
		}
	}
	return true
}
