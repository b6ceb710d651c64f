package solver_test

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/solver"
)

var tinyLimit = flag.Duration("tiny-limit", time.Second, "the time limit of each instance in BenchmarkTiny")

// tinyInstance returns up to 5 vertices and 8 points, under any family.
func tinyInstance(seed int) (solver.Problem, solver.Options) {
	r := testgeom.Seeded(seed)
	families := solver.OptionValues("transform")
	o := solver.Options{
		Metric:    []solver.Metric{solver.Discrete, solver.Continuous}[r.IntN(2)],
		Cover:     []solver.Cover{solver.Subset, solver.AllPoints}[r.IntN(2)],
		Transform: solver.Family(families[r.IntN(len(families))]),
		Reflect:   r.IntN(2) == 0, Threads: 1,
	}
	dim := r.Between(2, 3)
	if r.IntN(2) == 0 {
		o.Pivot = r.Points(1, dim).Coords
	}
	return solver.Problem{Curve: r.Awkward(r.Between(1, 5), dim), Points: r.Awkward(r.Between(1, 8), dim)}, o
}

// BenchmarkTiny searches for slow instances. It prints the spread of the times for each kind, and the slowest.
func BenchmarkTiny(b *testing.B) {
	type run struct {
		seed    int
		seconds float64
	}
	runs := map[string][]run{}
	for b.Loop() {
		for seed := *firstSeed; seed < *firstSeed+*instances; seed++ {
			p, o := tinyInstance(seed)
			o.TimeLimit = *tinyLimit
			got, err := solver.Solve(b.Context(), p, o)
			if err != nil || got.Status != solver.Optimal && got.Status != solver.TimeLimit {
				b.Errorf("seed %d: %v, %+v", seed, err, got)
			}
			kind := fmt.Sprintf("%s %dD %s", o.Transform, p.Curve.Dim, o.Metric)
			runs[kind] = append(runs[kind], run{seed, got.Seconds})
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(runs)) {
		all := slices.SortedFunc(slices.Values(runs[kind]), func(a, b run) int { return cmp.Compare(b.seconds, a.seconds) })
		ms := func(share float64) float64 { return 1000 * all[int(share*float64(len(all)))].seconds }
		stopped := slices.DeleteFunc(slices.Clone(all), func(r run) bool { return r.seconds < tinyLimit.Seconds() })
		fmt.Printf("%-25s %4d instances: median %.2f ms, 90%% %.1f ms, slowest %.0f ms (seed %d), %d stopped\n",
			kind, len(all), ms(0.5), ms(0.1), ms(0), all[0].seed, len(stopped))
	}
}
