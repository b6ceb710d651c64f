//go:build !race

package solver_test

import (
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

// The race detector makes a pool drop its items at random.
func TestAPreparedDecisionAllocatesNothing(t *testing.T) {
	for seed := range 64 {
		r, rule := testgeom.Seeded(seed), testgeom.RuleOf(seed%16)
		q := r.Walk([]int{50, 1000}[seed/16%2], 2)
		p := r.Walk(50, 2)
		if seed >= 32 {
			p = r.Retrace(q, 0.1)
		}
		first, second, c := prepare(t, p), prepare(t, q), comparisonOf(underRule(rule))
		at, _ := first.Distance(t.Context(), second, c)
		allocations := testing.AllocsPerRun(8, func() {
			for _, share := range [...]float64{0.5, 0.999, 1.001, 2} {
				if within, err := first.Within(t.Context(), second, share*at, c); err != nil || within != (share > 1) {
					t.Fatalf("seed %d: got %v, %v", seed, within, err)
				}
			}
		})
		if allocations > 0 {
			t.Errorf("seed %d, %+v: %g allocations", seed, rule, allocations)
		}
	}
}
