package solver_test

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func throughJSON[T any](t *testing.T, value T) (back T) {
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
	head, workers := newSearch(t, p, o), []*solver.Search{newSearch(t, p, o), newSearch(t, p, o)}
	progress, parts := solver.NewProgress(), []solver.Part{solver.Opening()}
	for !progress.Done() {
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
	s := newSearch(t, plantedProblem(5, 20, 1), solver.Options{})
	honest, err := json.Marshal(s.Run(t.Context(), solver.Opening(), time.Minute))
	if err != nil {
		t.Fatal(err)
	}
	for want, forge := range map[string]func(outcome, best map[string]any){
		"the path's distance is": func(_, best map[string]any) { best["path"] = []int{0, 1} },
		"visits row 20":          func(_, best map[string]any) { best["path"] = []int{20} },
		"not of the family":      func(_, best map[string]any) { best["matrix"] = [][]int{{0, 1}, {1, 0}} },
		"2 dimensions":           func(_, best map[string]any) { best["translation"] = []int{1} },
		"no path backs":          func(outcome, _ map[string]any) { outcome["ceiling"] = 1e-4 },
		"lower bound":            func(outcome, _ map[string]any) { outcome["opened"].(map[string]any)["lower"] = 5 },
	} {
		var fields map[string]any
		var outcome solver.Outcome
		if err := json.Unmarshal(honest, &fields); err != nil {
			t.Fatal(err)
		}
		forge(fields, fields["best"].(map[string]any))
		if forged, err := json.Marshal(fields); err != nil || json.Unmarshal(forged, &outcome) != nil {
			t.Fatal(err)
		}
		progress := solver.NewProgress()
		if _, err := s.Merge(progress, outcome, 1); err == nil || !strings.Contains(err.Error(), want) || progress.Ceiling() != math.MaxFloat64 {
			t.Errorf("got %v, want %q and no change", err, want)
		}
	}
}
