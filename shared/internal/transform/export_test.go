package transform_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// At map coordinates, the translation is a small difference of large terms.
func TestATranslationIsRoundedOnce(t *testing.T) {
	exact := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		reference, origin := r.Direction(dim), r.Direction(dim)
		vec.Scale(reference, 5e6)
		vec.Scale(origin, 5e6)
		space := transform.NewSpace(transform.Family{Translates: true, Rotates: true}, r.Points(3, dim), reference, origin)
		x := r.Inside(r.Cell(space, 1))
		matrix, translation := space.Export(x)
		for d, row := range matrix {
			sum := new(big.Rat).Add(exact(origin[d]), exact(x.X[d]))
			for j, entry := range row {
				sum.Sub(sum, new(big.Rat).Mul(exact(entry), exact(reference[j])))
			}
			if want, _ := sum.Float64(); math.Abs(translation[d]-want) > 1e-20 {
				t.Fatalf("seed %d: got %v, want %v", seed, translation[d], want)
			}
		}
	}
}
