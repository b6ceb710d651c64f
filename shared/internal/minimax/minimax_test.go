package minimax_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/minimax"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

type row struct {
	slopes []float64
	value  float64
}

func largest(rows []row, delta []float64) float64 {
	most := -100.0
	for _, r := range rows {
		most = max(most, r.value+vec.Dot(r.slopes, delta))
	}
	return most
}

// A point that reaches z and a proof just below z show that z is the optimum. The proofs themselves
// are tested against samples of the box.
func TestSolveReachesTheOptimumAndProvesNoMore(t *testing.T) {
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		d := r.Between(1, 8)
		p := minimax.New(d)
		p.Reset(-100)
		var cuts, fences []row
		for n := range r.Between(1, 25) {
			if next := (row{r.Delta(d), r.Signed()}); n%5 == 4 {
				next.value = -math.Abs(next.value) // keeps the centre feasible
				fences = append(fences, next)
				p.Fence(next.slopes, next.value)
			} else {
				cuts = append(cuts, next)
				p.Cut(next.slopes, next.value)
			}
			p.Solve(100)
			p.Save()
			p.Cut(r.Delta(d), 5)
			p.Solve(100)
			p.Restore()
		}
		delta, z := p.Point()
		if math.Abs(largest(cuts, delta)-z) > 1e-9 || largest(fences, delta) > 1e-9 {
			t.Fatalf("seed %d: the point has %g, not %g", seed, largest(cuts, delta), z)
		}
		if !p.Solve(z-1e-7) || p.Solve(z+1e-7) {
			t.Fatalf("seed %d: the proofs do not meet at %g", seed, z)
		}
		for range 50 {
			if other := r.Delta(d); largest(fences, other) <= 0 && largest(cuts, other) < z-1e-9 {
				t.Fatalf("seed %d: %v beats the optimum", seed, other)
			}
		}
	}
}

func TestContradictoryFencesProveAnyLevel(t *testing.T) {
	p := minimax.New(2)
	p.Reset(0)
	p.Fence([]float64{1, 1}, 0.5)
	p.Fence([]float64{-1, -1}, 0.5)
	if !p.Solve(1e9) {
		t.Error("x + y <= -0.5 and x + y >= 0.5 were not refuted")
	}
}
