package sieve

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// The limits of spatial.Lattice.
const codeBits, axisBits = 31, 24

// tile is the box of translations that some halvings along each axis lead to. Each halving has one
// bit of the code, which is set for the upper half.
type tile struct {
	code  uint32
	depth [3]uint8
}

// tiling divides the translations of a cell into tiles.
type tiling struct {
	dim      int
	lo, size [3]float64
	bits     [3]uint8 // the most halvings along each axis
	shift    [3]uint8 // where the axis has its bits
	lattice  spatial.Lattice
}

// newTiling shares out the bits of a code, until the tiles are no larger than finest.
func newTiling(c transform.Cell, dim int, finest float64) *tiling {
	t := &tiling{dim: dim}
	for d := range dim {
		t.lo[d], t.size[d] = c.X[d]-c.Half[d], 2*c.Half[d]
	}
	for range codeBits {
		if d := t.longest(t.bits, [3]uint8{axisBits, axisBits, axisBits}); d >= 0 && t.side(t.bits, d) > finest {
			t.bits[d]++
		}
	}
	var unit [3]float64
	for d, used := 0, uint8(0); d < dim; d, used = d+1, used+t.bits[d] {
		t.shift[d], t.lattice.Mask[d] = used, (1<<t.bits[d]-1)<<used
		unit[d] = math.Ldexp(t.size[d], -int(used+t.bits[d]))
	}
	t.lattice.Unit, t.lattice.Size = vec.Solid(unit[:]), t.size[0]+t.size[1]+t.size[2]
	return t
}

func (t *tiling) side(depth [3]uint8, d int) float64 { return t.size[d] / float64(uint32(1)<<depth[d]) }

// longest returns the longest axis of a tile among those on which it is not yet at the limit, or -1.
func (t *tiling) longest(depth, limit [3]uint8) int {
	best := -1
	for d := range t.dim {
		if depth[d] < limit[d] && (best < 0 || t.side(depth, d) > t.side(depth, best)) {
			best = d
		}
	}
	return best
}

// bit returns the bit of the last halving along an axis.
func (t *tiling) bit(depth [3]uint8, d int) uint32 { return 1 << (t.shift[d] + t.bits[d] - depth[d]) }

// box sets the translations of a cell to those of a tile.
func (t *tiling) box(of tile, c *transform.Cell) {
	unit := t.lattice.Unit.Array()
	for d := range t.dim {
		c.Half[d] = t.side(of.depth, d) / 2
		c.X[d] = t.lo[d] + float64(of.code&t.lattice.Mask[d])*unit[d] + c.Half[d]
	}
}
