package spatial_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func TestTheFieldAndTheBoxDenyOnlyEmptyBalls(t *testing.T) {
	denied := 0
	for seed := range 200 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		tree := spatial.NewTree(r.Points(r.Between(5, 100), dim))
		for range 200 {
			q := r.Delta(dim)
			vec.AddScaled(q, 1, r.Points(1, dim).Coords)
			nearest := math.Inf(1)
			for i := range tree.Points.Len() {
				nearest = min(nearest, vec.Dist(q, tree.Points.At(i)))
			}
			if tree.Field().Guess(vec.Solid(q), nearest+1e-12) == spatial.None || tree.Outside(q, nearest+1e-12) {
				t.Fatalf("seed %d: the point at %g from %v is denied", seed, nearest, q)
			}
			if tree.Field().Guess(vec.Solid(q), nearest/2) == spatial.None {
				denied++
			}
		}
	}
	if denied < 20_000 {
		t.Errorf("only %d of 40000 empty balls were denied", denied)
	}
}
