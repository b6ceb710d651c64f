package solver_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func plantedProblem(vertices, points int, seed int64) solver.Problem {
	p := planted.Default()
	p.Vertices, p.Points, p.Seed = vertices, points, seed
	in := p.Generate()
	return solver.Problem{Curve: in.Curve, Points: in.Points}
}

func BenchmarkSmallInstances(b *testing.B) {
	b.ReportAllocs()
	for seed := int64(0); b.Loop(); seed++ {
		if _, err := solver.Solve(b.Context(), plantedProblem(5, 20, seed), solver.Options{Metric: solver.Discrete, Threads: 1}); err != nil {
			b.Fatal(err)
		}
	}
}

// The plane sweep's worst case has every pair of its N disks crossing, and no answer: here the
// points are close together and the last vertex is far from the rest. The time for each N² log₂ N
// should stay level as N grows.
func BenchmarkPlaneSweepGrowth(b *testing.B) {
	for _, points := range []int{50, 100, 200, 400, 800} {
		p := plantedProblem(4, points, 1)
		p.Curve.Coords[len(p.Curve.Coords)-1] += 1e4
		options := solver.Options{Metric: solver.Discrete, Method: solver.PlaneSweep, Epsilon: new(100.0), Threads: 1}
		disks := float64(4 * points)
		b.Run(fmt.Sprint("N=", disks), func(b *testing.B) {
			for b.Loop() {
				if result, err := solver.Solve(b.Context(), p, options); err != nil || result.Status != solver.Infeasible {
					b.Fatal(result, err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/(disks*disks*math.Log2(disks)), "ns/N²logN")
		})
	}
}
