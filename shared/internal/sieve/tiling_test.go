package sieve

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func TestTheLastTileEndsWithTheCellAndWithinTheLatticesLimits(t *testing.T) {
	for seed := range 500 {
		r := testgeom.Seeded(seed)
		dim, finest := r.Between(2, 3), r.Size(1e-9, 1)
		whole := transform.Cell{Sample: transform.Sample{X: r.Delta(dim)}}
		for range dim {
			whole.Half = append(whole.Half, r.Size(1e-9, 10))
		}
		tiles, last := newTiling(whole, dim, finest), transform.Cell{Sample: transform.Sample{X: make([]float64, dim)}, Half: make([]float64, dim)}
		tiles.box(tile{math.MaxUint32, tiles.bits}, &last)
		used := tiles.bits[0] + tiles.bits[1] + tiles.bits[2]
		if used > codeBits || slices.Max(tiles.bits[:]) > axisBits || tiles.lattice.Size < 2*vec.Norm(whole.Half) {
			t.Fatalf("seed %d: %v has the tiling %+v", seed, whole, tiles)
		}
		for d, half := range last.Half {
			coarse, fine := 2*half > finest && used < codeBits && tiles.bits[d] < axisBits, 4*half <= finest && tiles.bits[d] > 0
			if !testgeom.Close(last.X[d]+half, whole.X[d]+whole.Half[d], 1e-14) || coarse || fine {
				t.Fatalf("seed %d: %v ends with %v", seed, whole, last)
			}
		}
	}
}
