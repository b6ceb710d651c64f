package solver_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func TestTopFindsEachCopyOnce(t *testing.T) {
	p := solver.Problem{Curve: points(2, 0, 0, 4, 0, 4, 3), Points: points(2,
		20, 0, 24.2, 0, 24, 3, // noisy
		0, 9, 4, 9, 4, 12, 4, 12, // exact, with a repeat
		50, 50, 55, 50, 55, 53)} // too long
	got, err := solver.Top(t.Context(), p, solver.Options{Metric: solver.Discrete}, 5)
	if err != nil || len(got) != 3 {
		t.Fatal(got, err)
	}
	for i, want := range [][]int{{3, 4, 5}, {0, 1, 2}, {7, 8, 9}} {
		if !slices.Equal(got[i].Path, want) || math.Abs(got[i].Distance-[]float64{0, 0.1, 0.5}[i]) > 1e-4 {
			t.Errorf("match %d is %+v, want the rows %v", i+1, got[i], want)
		}
	}
}

// A search is stopped and resumed from its result until it ends.
func TestAResumedSearchLosesNeitherBoundAndEndsAtTheOptimum(t *testing.T) {
	inShards(t, 0, 100, func(t *testing.T, seed int) {
		r := testgeom.Seeded(seed)
		p, o := smallInstance(r)
		want := solve(t, p, o)
		for o.Method = range methodsFor(p, o) {
			got := goOn(t, r, p, o, solver.NewProgress(), solver.Opening(), r.IntN(6))
			for _, steps := range []int{r.IntN(3), r.IntN(30), r.IntN(300), math.MaxInt} {
				before, ranking := got, solver.Ranking{Matches: []solver.Result{got}}
				progress, part := ranking.Resume(solver.Problem{})
				got = goOn(t, r, p, o, progress, part, steps)
				if got.Distance > before.Distance || got.LowerBound < min(before.LowerBound, got.Distance) || !overlap(got, want) {
					t.Fatalf("seed %d: %+v follows %+v, and the optimum is %+v", seed, got, before, want)
				}
			}
			if _, err := solver.Verify(t.Context(), p, got); err != nil || !closes(got, slack) {
				t.Errorf("seed %d: %v, %+v", seed, err, got)
			}
		}
	})
}

// The bound that is given is anywhere below the optimum, and the placement is the worst there is.
func TestACurveThatRoamsIsResumedFromAnyTrueBound(t *testing.T) {
	inShards(t, 0, 24, func(t *testing.T, seed int) {
		r := testgeom.Seeded(seed)
		in := planted.Params{Vertices: 6, Points: 60, Dimension: 2 + seed%6/4*(1-seed%2), Noise: 0.2, Seed: int64(seed), Motion: "rigid"}.Generate()
		p := solver.Problem{Curve: in.Curve, Points: in.Points}
		o := solver.Options{Metric: []solver.Metric{solver.Discrete, solver.Continuous}[seed%2], Transform: solver.Rigid, Threads: 1}
		want, earlier := solve(t, p, o), goOn(t, r, p, o, solver.NewProgress(), solver.Opening(), 0)
		earlier.LowerBound = want.LowerBound * []float64{1, r.Float64()}[r.IntN(2)]
		for _, steps := range []int{r.IntN(40), math.MaxInt} {
			ranking := solver.Ranking{Matches: []solver.Result{earlier}}
			progress, part := ranking.Resume(p)
			if got := goOn(t, r, p, o, progress, part, steps); !overlap(got, want) || steps == math.MaxInt && got.Status != solver.Optimal {
				t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
			}
		}
	})
}

func TestAResumedSearchDoesNotProveAgainWhatIsProven(t *testing.T) {
	r := testgeom.Seeded(3)
	p, o := solver.Problem{Curve: r.Points(6, 2), Points: r.Points(40, 2)}, solver.Options{Metric: solver.Discrete, Transform: solver.Rigid, Threads: 1}
	whole := solve(t, p, o)
	ranking := solver.Ranking{Matches: []solver.Result{whole}}
	progress, part := ranking.Resume(p)
	outcome := newSearch(t, p, o).Run(t.Context(), part, math.MaxInt64)
	if _, err := newSearch(t, p, o).Merge(progress, outcome, 1); err != nil || !progress.Done() || 4*outcome.Samples() > whole.Samples {
		t.Errorf("%v: it takes %d samples after %d", err, outcome.Samples(), whole.Samples)
	}
}

func TestARankingIsResumedAtItsLastMatch(t *testing.T) {
	for seed := range 40 {
		r := testgeom.Seeded(seed)
		p, o := solver.Problem{Curve: r.Points(3, 2), Points: r.Points(60, 2)}, solver.Options{Metric: solver.Discrete, Threads: 1, Top: 3}
		want, err := solver.Top(t.Context(), p, o, o.Top)
		if err != nil || len(want) != o.Top {
			t.Fatalf("seed %d: %v, %+v", seed, err, want)
		}
		ranking := solver.Ranking{Matches: slices.Clone(want)}
		ranking.Matches[2].Status, ranking.Matches[2].LowerBound = solver.TimeLimit, 0
		progress, part := ranking.Resume(p)
		if more := ranking.Add(p, goOn(t, r, ranking.Left(p), o, progress, part, math.MaxInt)); more || !reflect.DeepEqual(ranking.Matches[:2], want[:2]) {
			t.Fatalf("seed %d: got %+v", seed, ranking)
		}
		last := ranking.Matches[2]
		if _, err := solver.Verify(t.Context(), p, last); err != nil || last.Status != solver.Optimal || !overlap(last, want[2]) ||
			slices.ContainsFunc(last.Path, func(row int) bool { return slices.Contains(ranking.Used, row) }) {
			t.Errorf("seed %d: %v, got %+v, want %+v", seed, err, last, want[2])
		}
	}
}
