package solver_test

import (
	"context"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func throughJSON[T any](t *testing.T, value T) T { return converted[T](t, value) }

func converted[T any](t *testing.T, value any) (back T) {
	t.Helper()
	data, err := json.Marshal(value)
	if err == nil {
		err = json.Unmarshal(data, &back)
	}
	if err != nil {
		t.Fatal(err)
	}
	return back
}

func newSearch(t *testing.T, p solver.Problem, o solver.Options) *solver.Search {
	t.Helper()
	s, err := solver.NewSearch(p, o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// Parts run in any order, in the shortest slices, on searches that share nothing; and some outcomes are lost.
func TestEveryMethodSurvivesBeingSplit(t *testing.T) {
	inShards(t, 0, 120, func(t *testing.T, seed int) {
		r := testgeom.Seeded(seed)
		p, o := smallInstance(r)
		want := solve(t, p, o)
		for o.Method = range methodsFor(p, o) {
			got := inPieces(t, r, p, o)
			if !overlap(got, want) || !closes(got, slack) {
				t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
			}
		}
	})
}

func inPieces(t *testing.T, r testgeom.Source, p solver.Problem, o solver.Options) solver.Result {
	return goOn(t, r, p, o, solver.NewProgress(), solver.Opening(), math.MaxInt)
}

// goOn runs at most some steps of a search that has one open part.
func goOn(t *testing.T, r testgeom.Source, p solver.Problem, o solver.Options, progress *solver.Progress, part solver.Part, steps int) solver.Result {
	head, workers := newSearch(t, p, o), []*solver.Search{newSearch(t, p, o), newSearch(t, p, o)}
	for parts := []solver.Part{part}; !progress.Done() && steps > 0; steps-- {
		at, worker := r.IntN(len(parts)), r.IntN(2)
		outcome := workers[worker].Run(t.Context(), throughJSON(t, parts[at]), 0)
		if r.IntN(20) == 0 {
			workers[worker] = newSearch(t, p, o)
			continue
		}
		more, err := head.Merge(progress, throughJSON(t, outcome), max(1, 5-len(parts)))
		if err != nil {
			t.Fatal(err)
		}
		parts, progress = append(slices.Delete(parts, at, at+1), more...), throughJSON(t, progress)
		workers[r.IntN(2)].Share(progress.Ceiling())
	}
	result, err := head.Result(progress)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestMergeRejectsAFalseOutcome(t *testing.T) {
	type object = map[string]any
	s := newSearch(t, plantedProblem(5, 20, 1), solver.Options{Cover: solver.AllPoints})
	honest, opened := s.Run(t.Context(), solver.Opening(), time.Minute), func(o object) object { return o["opened"].(object) }
	underWay := func(rest, round, regions any) func(o, _ object) {
		return func(o, _ object) { o["rest"], o["opened"] = rest, object{"round": round, "regions": regions} }
	}
	one, two := []object{{}}, []object{{}, {}}
	for _, c := range []struct {
		want  string
		forge func(outcome, best object)
	}{
		{"the path's distance is", func(_, best object) { slices.Reverse(best["path"].([]any)) }},
		{"visits row 20", func(_, best object) { best["path"] = []int{20} }},
		{"not of the family", func(_, best object) { best["matrix"] = [][]int{{0, 1}, {1, 0}} }},
		{"2 dimensions", func(_, best object) { best["translation"] = []int{1} }},
		{"no path backs", func(o, _ object) { o["ceiling"] = 0.999 * o["ceiling"].(float64) }},
		{"no path backs", func(o, _ object) { o["ceiling"], o["best"] = 0, nil }},
		{"lower bound", func(o, _ object) { opened(o)["lower"] = 1.001 * o["ceiling"].(float64) }},
		{"impossible numbers", func(o, _ object) { o["bound"] = -1 }},
		{"impossible numbers", func(o, _ object) { o["ceiling"] = -1 }},
		{"impossible numbers", func(o, _ object) { o["samples"] = -1 }},
		{"impossible numbers", func(o, _ object) { o["rest"] = two }},
		{"does not fit", underWay(one, nil, one)},
		{"does not fit", underWay(nil, object{}, one)},
		{"does not fit", underWay(one, object{}, two)},
		{"not that of an opening", func(o, _ object) { o["opened"] = nil }},
		{"not that of an opening", func(o, _ object) { o["opened"], o["rest"] = nil, one }},
	} {
		fields := converted[object](t, honest)
		c.forge(fields, fields["best"].(object))
		progress := solver.NewProgress()
		_, err := s.Merge(progress, converted[solver.Outcome](t, fields), 1)
		if _, _, placed := progress.Bounds(); err == nil || !strings.Contains(err.Error(), c.want) || placed || progress.Ceiling() != math.MaxFloat64 {
			t.Errorf("got %v, want %q and no change", err, c.want)
		}
	}
}

// A large cloud is indexed in the background, and a small one is stopped while it is seeded.
func TestAPartThatCannotStartComesBack(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, count := range []int{20, 1 << 16} {
		p := solver.Problem{Curve: points(1, 0, 1), Points: testgeom.Seeded(1).Points(count, 1)}
		s, progress := newSearch(t, p, solver.Options{Cover: solver.AllPoints, Metric: solver.Discrete}), solver.NewProgress()
		outcome := s.Run(ctx, solver.Opening(), time.Minute)
		parts, err := s.Merge(progress, outcome, 1)
		if err != nil || !outcome.Unfinished() || len(parts) != 1 {
			t.Fatalf("%d points: %v, %+v", count, err, outcome)
		}
		first := outcome.Samples()
		outcome = s.Run(t.Context(), parts[0], time.Minute)
		if _, err = s.Merge(progress, outcome, 1); err != nil || outcome.Unfinished() || !progress.Done() || progress.Samples() != first+outcome.Samples() {
			t.Errorf("%d points: %v, %+v", count, err, progress)
		}
	}
}
