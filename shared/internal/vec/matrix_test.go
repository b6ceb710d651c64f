package vec_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// The singular values are often nearly 0, or such that the sum of their products in pairs is.
func TestNoRotationGivesAMatrixMoreThanItsMostTrace(t *testing.T) {
	tight := 0
	for seed := range 20_000 {
		r := testgeom.Seeded(seed)
		second := []float64{1, r.Float64(), r.Size(1e-20, 1)}[r.IntN(3)]
		third := []float64{second * r.Signed(), 0, -second / (1 + second) * (1 + r.Sign()*r.Size(1e-17, 0.1))}[r.IntN(3)]
		size, third := []float64{1, r.Size(1e-150, 1e150)}[r.IntN(2)], max(third, -second)
		svd := vec.SVD{
			U: vec.Rotation(r.NormFloat64(), vec.Solid(r.Direction(3))), V: vec.Rotation(r.NormFloat64(), vec.Solid(r.Direction(3))),
			Sigma: [3]float64{size, size * second, size * third},
		}
		m, want, excess := svd.Compose(), size*(1+second+third), r.Size(1e-17, 1)
		switch got := m.MostTrace(want * (1 + excess)); {
		case !(got >= want) || math.IsInf(got, 1):
			t.Fatalf("seed %d: %g is no bound on the sum of %v", seed, got, svd.Sigma)
		case excess > 0.01 && got < want*(1+excess/10):
			tight++
		}
	}
	if tight < 1000 {
		t.Errorf("only %d bounds were much tightened", tight)
	}
}
