package spatial

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func randomLattice(r testgeom.Source, dim, count int) (l *Lattice, codes []uint32) {
	l = &Lattice{Mask: [3]uint32{0x3ff, 0x3ff << 10, 0x7ff << 20}, Unit: vec.XYZ{X: 0x1p-9, Y: 0x1.3p-19, Z: 0x1p-30}, Size: 7}
	if dim == 2 {
		l.Mask[2], l.Unit.Z = 0, 0
	}
	for range count {
		codes = append(codes, r.Uint32()>>1)
	}
	return l, slices.Grow(codes, SiftPadding)
}

func (l *Lattice) at(code uint32) vec.XYZ {
	return vec.XYZ{X: float64(code&l.Mask[0]) * l.Unit.X, Y: float64(code&l.Mask[1]) * l.Unit.Y, Z: float64(code&l.Mask[2]) * l.Unit.Z}
}

// Each radius is just enough for the first code. The first sift learns voxels, and the second knows them.
func TestSiftKeepsEveryCodeWhoseBallsHoldPoints(t *testing.T) {
	t.Parallel()
	tried, dropped := 0, 0
	for seed := range 250 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		tree, f := openField(r, dim)
		l, codes := randomLattice(r, dim, r.Between(1, 60))
		probes, empty := make([]Probe, r.Between(1, 5)), map[uint32]bool{}
		for i := range probes {
			q := somewhere(r, tree)
			centre, radius := vec.Solid(q).Sub(l.at(codes[0])), testgeom.Distance(tree.Points, q)+1e-12
			f.Aim(&probes[i], l, centre, radius)
			for _, code := range codes {
				moved := centre.Add(l.at(code)).Array()
				empty[code] = empty[code] || testgeom.Distance(tree.Points, moved[:dim]) > radius
			}
		}
		learning := f.Sift(slices.Grow(slices.Clone(codes), SiftPadding), l, probes)
		portable := slices.DeleteFunc(slices.Clone(codes), func(code uint32) bool { return !f.passes(code, l, probes) })
		for _, code := range codes {
			if !empty[code] && !slices.Contains(learning, code) {
				t.Fatalf("seed %d: code %x is dropped", seed, code)
			}
		}
		tried, dropped = tried+len(codes), dropped+len(codes)-len(learning)
		if known := f.Sift(codes, l, probes); !slices.Equal(known, learning) || !slices.Equal(known, portable) {
			t.Fatalf("seed %d: got %x, then %x, and without vectors %x", seed, learning, known, portable)
		}
	}
	if dropped < tried/2 {
		t.Errorf("only %d of %d codes were dropped", dropped, tried)
	}
}

func TestSiftSurvivesBallsBeyondTheRangeOfAFloat32(t *testing.T) {
	t.Parallel()
	r := testgeom.Seeded(1)
	_, f := openField(r, 3)
	l, codes := randomLattice(r, 3, 20)
	codes[0], l.Unit, l.Size = 0, l.Unit.Times(1e90), l.Size*1e90
	probes := make([]Probe, 1)
	f.Aim(&probes[0], l, vec.XYZ{X: -1e90}, math.Sqrt(200)*1e90)
	if kept := f.Sift(codes, l, probes); len(kept) != 20 {
		t.Errorf("%d of 20 codes are kept", len(kept))
	}
}

func BenchmarkSift(b *testing.B) {
	r := testgeom.Seeded(1)
	_, f := openField(r, 3)
	l, codes := randomLattice(r, 3, 256)
	probes := make([]Probe, 8)
	for i := range probes {
		f.Aim(&probes[i], l, vec.Solid(r.Delta(3)), 6)
	}
	b.Run("this machine", func(b *testing.B) {
		for b.Loop() {
			f.Sift(codes, l, probes)
		}
	})
	b.Run("portable", func(b *testing.B) {
		for b.Loop() {
			for _, code := range codes {
				f.passes(code, l, probes)
			}
		}
	})
}
