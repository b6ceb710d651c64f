package solver_test

import (
	"context"
	"flag"
	"fmt"
	"iter"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
	"github.com/tcpsm/tcpsm/shared/solver"
)

var (
	instances = flag.Int("instances", testgeom.Seeds(600), "how many instances the differential test takes")
	firstSeed = flag.Int("first-seed", 0, "the seed of its first instance")
)

// slack is above the solver's for the random inputs, whose diagonal is at most 8.
const slack = 2e-8

// smallInstance returns an instance that at least two methods cover.
func smallInstance(r testgeom.Source) (solver.Problem, solver.Options) {
	o := solver.Options{
		Metric:    []solver.Metric{solver.Discrete, solver.Continuous}[r.IntN(2)],
		Cover:     []solver.Cover{solver.Subset, solver.AllPoints}[r.IntN(2)],
		Transform: []solver.Family{solver.Translation, solver.Translation, solver.Rotation, solver.Scaling}[r.IntN(4)],
		Reflect:   r.IntN(2) == 0, Approx: 0.5, Tolerance: 1e-7, Threads: 1,
	}
	dim := 2
	if o.Transform != solver.Rotation && r.IntN(3) == 0 {
		dim = r.Between(1, 3)
	}
	if r.IntN(2) == 0 {
		o.Pivot = r.Points(1, dim).Coords
	}
	p := solver.Problem{Curve: r.Points(r.Between(1, 5), dim), Points: r.Points(r.Between(1, 6), dim)}
	if o.Metric == solver.Discrete {
		if o = varied(r, o); dim == 2 && r.IntN(3) == 0 {
			o.Transform = solver.Rigid
		}
	}
	return p, o
}

// varied gives some options outliers or unique points.
func varied(r testgeom.Source, o solver.Options) solver.Options {
	o.Outliers, o.Unique = max(0, r.Between(-3, 2)), r.IntN(4) == 0
	return o
}

// solve verifies every result. The limit turns a search that would not end into a failure.
func solve(t *testing.T, p solver.Problem, o solver.Options) solver.Result {
	t.Helper()
	o.TimeLimit = 2 * time.Minute
	result, err := solver.Solve(t.Context(), p, o)
	if err == nil {
		_, err = solver.Verify(t.Context(), p, result)
	}
	if err != nil || result.Status == solver.TimeLimit {
		t.Fatalf("%+v with %+v: %v, %+v", p, o, err, result)
	}
	return result
}

func factor(o solver.Options) float64 {
	factor := 1.0
	if o.Metric == solver.Continuous && o.Cover == solver.AllPoints && o.Method != solver.Adaptive {
		factor = 3
	}
	if o.Method == solver.Lattice {
		factor += o.Approx
	}
	return factor
}

// closes reports that a result is as near to its bound as its method promises, and says so.
func closes(r solver.Result, slack float64) bool {
	o := r.Options
	o.Method = r.Method
	return r.Distance*(1-o.Tolerance) <= factor(o)*r.LowerBound+slack && (r.Status == solver.Optimal || factor(o) > 1 && r.Status == solver.Approximate)
}

// methodsFor yields the methods that take an instance.
func methodsFor(p solver.Problem, o solver.Options) iter.Seq[solver.Method] {
	return func(yield func(solver.Method) bool) {
		for _, o.Method = range []solver.Method{solver.Adaptive, solver.Arrangement, solver.PlaneSweep, solver.Lattice} {
			if p.Check(o) == nil && !yield(o.Method) {
				return
			}
		}
	}
}

func overlap(a, b solver.Result) bool {
	return a.LowerBound <= b.Distance+slack && b.LowerBound <= a.Distance+slack
}

// inShards runs a test for each seed, on all processors.
func inShards(t *testing.T, first, count int, test func(t *testing.T, seed int)) {
	const shards = 4
	for shard := range shards {
		t.Run(fmt.Sprint(shard), func(t *testing.T) {
			t.Parallel()
			for seed := first + shard; seed < first+count; seed += shards {
				test(t, seed)
			}
		})
	}
}

func TestMethodsAgree(t *testing.T) {
	inShards(t, *firstSeed, *instances, func(t *testing.T, seed int) {
		p, o := smallInstance(testgeom.Seeded(seed))
		var results []solver.Result
		for o.Method = range methodsFor(p, o) {
			got := solve(t, p, o)
			if !closes(got, slack) {
				t.Errorf("seed %d: %s is not within its factor: %+v", seed, o.Method, got)
			}
			if at := slices.IndexFunc(results, func(other solver.Result) bool { return !overlap(got, other) }); at >= 0 {
				t.Errorf("seed %d: %+v contradicts %+v", seed, got, results[at])
			}
			results = append(results, got)
		}
		if len(results) < 2 {
			t.Errorf("seed %d: only %d methods ran", seed, len(results))
		}
	})
}

func TestMethodsAgreeOnTwoCurves(t *testing.T) {
	inShards(t, *firstSeed, *instances/2, func(t *testing.T, seed int) {
		p, o := smallInstance(testgeom.Seeded(seed))
		var results []solver.Result
		for _, o.Method = range []solver.Method{solver.Adaptive, solver.Arrangement, solver.Lattice} {
			if p.Check(o) != nil {
				continue
			}
			got, err := solver.Distance(t.Context(), p.Curve, p.Points, o)
			if results = append(results, got); err != nil || !overlap(got, results[0]) || results[0].Status != solver.Optimal {
				t.Fatalf("seed %d: %v, %+v", seed, err, results)
			}
			if !testgeom.Within(got.Matched(p.Curve), p.Points, o.Metric == solver.Discrete, got.Distance+slack) {
				t.Fatalf("seed %d: the curves are farther than %+v", seed, got)
			}
		}
	})
}

func TestDecisionsAgreeWithTheOptimum(t *testing.T) {
	inShards(t, *firstSeed, *instances/4, func(t *testing.T, seed int) {
		p, o := smallInstance(testgeom.Seeded(seed))
		if o.Tolerance = 1e-9; seed%2 == 0 {
			o = varied(testgeom.Seeded(seed), o)
		}
		best := solve(t, p, o)
		for o.Method = range methodsFor(p, o) {
			for eps, want := range map[float64]solver.Status{
				best.Distance: solver.Feasible, best.Distance*1.001 + 0.001: solver.Feasible, best.Distance * 0.999: solver.Infeasible, 0: solver.Infeasible,
			} {
				if o.Epsilon = &eps; want == solver.Infeasible && best.Distance < 1e-4 {
					continue
				}
				got := solve(t, p, o)
				if got.Status != want && (factor(o) == 1 || got.Status != solver.Undecided) {
					t.Errorf("seed %d: %s at %g with the optimum %g: %+v", seed, o.Method, eps, best.Distance, got)
				}
			}
		}
	})
}

func transformed(p geometry.Points, angle, x, y float64) geometry.Points {
	sin, cos := math.Sincos(angle)
	return solver.Result{Matrix: [][]float64{{cos, -sin}, {sin, cos}}, Translation: []float64{x, y}}.Place(p)
}

// No closed form checks the families with many freedoms, so their bounds face a hill climb that
// knows only the distance of a fixed curve. It starts from the answer and from other placements.
func TestNoPlacementBeatsTheLowerBound(t *testing.T) {
	inShards(t, *firstSeed, *instances/10, func(t *testing.T, seed int) {
		r := testgeom.Seeded(seed)
		_, o := smallInstance(r)
		o = varied(r, o)
		o.Transform = []solver.Family{solver.Rigid, solver.Similarity, solver.Affine}[r.IntN(3)]
		o.Pivot, o.Tolerance, o.MinScale, o.MaxScale, o.TimeLimit = nil, 1e-4, 0.9, 1.1, 300*time.Millisecond
		p := solver.Problem{Curve: r.Points(r.Between(3, 5), 2), Points: r.Points(r.Between(3, 6), 2)}
		got, err := solver.Solve(t.Context(), p, o)
		if err != nil {
			t.Fatal(err)
		}
		o.Transform, o.TimeLimit = solver.Translation, 0
		angle, least, placed := 0.0, math.Inf(1), got.Place(p.Curve)
		for step := range 60 {
			next := angle + r.NormFloat64()*math.Pow(0.85, float64(max(0, step-25)))
			if d := solve(t, solver.Problem{Curve: transformed(placed, next, 0, 0), Points: p.Points}, o).Distance; d < least {
				angle, least = next, d
			}
		}
		if least < got.LowerBound-slack {
			t.Errorf("seed %d: turning by %g reaches %g, below %+v", seed, angle, least, got)
		}
	})
}

func TestAStoppedSearchHasATrueAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range 100 {
		p, o := smallInstance(testgeom.Seeded(seed))
		o = varied(testgeom.Seeded(seed), o)
		got, err := solver.Solve(ctx, p, o)
		if err == nil {
			_, err = solver.Verify(t.Context(), p, got)
		}
		if err != nil || !overlap(got, solve(t, p, o)) {
			t.Fatalf("seed %d: %v, %+v", seed, err, got)
		}
	}
}

func TestTheBottleneckHasTheDistance(t *testing.T) {
	for seed := range 3000 {
		p, o := smallInstance(testgeom.Seeded(seed))
		got := solve(t, p, varied(testgeom.Seeded(seed), o))
		if onCurve, onPath := got.Bottleneck(p); math.Abs(vec.Dist(onCurve, onPath)-got.Distance) > 1e-6 {
			t.Errorf("seed %d: %v and %v are not %g apart", seed, onCurve, onPath, got.Distance)
		}
	}
}
