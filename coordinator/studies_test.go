//go:build unix

package coordinator_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/solver"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 2e-4*max(a, b)+1e-9 }

func TestCurvesAgainstCurvesAreWhatDistanceGives(t *testing.T) {
	t.Parallel()
	client, cfg := open(t)
	trips := filepath.Join(t.TempDir(), "trips.csv")
	check(t, os.WriteFile(trips, []byte("id,lon,lat\na,10,50\na,10.1,50.2\nb,11,50\nb,10.5,49.8\nb,10.7,49.9\n"), 0o600))
	submit(t, client, fmt.Sprintf(`
inputs:
  - {curve: [%s, %s], against: %s, labels: {pen: 3}}
  - {curve: %q, against: %[4]q}
matrix: {transform: [none, translation], partial: [no, yes], outliers: [0, 1]}
options: {coupling: true}
exclude: [{partial: yes, outliers: 1}]`, tutorial(t, "sketches.csv#group=sketch,curve=sketch1"), tutorial(t, "hook.csv"),
		tutorial(t, "letters.csv#group=letter,curve=*"), trips+"#group=id,curve=*"))
	workUntil(t, client, cfg, allDone)
	rows := rowsAs[solver.Result](t, client, `select * from matches order by instance`)
	for i, got := range rows {
		problem, options, err := client.Instance(t.Context(), "s", i+1)
		check(t, err)
		want, err := solver.Distance(t.Context(), problem.Curve, problem.Points, options)
		got.Options = options
		if _, errVerify := solver.Verify(t.Context(), problem, got); errors.Join(err, errVerify) != nil || got.Status != solver.Optimal || !near(got.Distance, want.Distance) {
			t.Errorf("instance %d: %v, %v: got %+v, want %+v", i+1, err, errVerify, got, want)
		}
	}
	nearest := query(t, client, `select curve_name, points_name from results
		where labels->'pen' = '3' and transform = 'translation' and not partial order by distance limit 1`)
	if len(rows) != (2*8+4)*6 || nearest != "sketch1,S" {
		t.Errorf("%d rows, of which the nearest is %s", len(rows), nearest)
	}
	var page strings.Builder
	check(t, client.Report(t.Context(), &page, "s"))
	if text := page.String(); !strings.Contains(text, `download="distances-transform-none-outliers-0-partial-false.svg"`) || !strings.Contains(text, "tcpsm distance instance-") {
		t.Error("the report lacks a heat map, or the command of a pair")
	}
}

// The later matches of the first input are by chance, and take several slices. So they are split. A trigger holds the
// sweep as soon as its first match is stored, so that the coordinator is replaced in the middle of the ranking at any speed.
func TestTopAcrossWorkersAndCoordinatorsIsThatOfSolve(t *testing.T) {
	t.Parallel()
	client, cfg := open(t)
	submit(t, client, `
options: {metric: discrete, transform: rigid}
inputs:
  - {generate: {vertices: 7, points: 40, dimension: 3, motion: rigid}, options: {top: 3}}
  - {generate: {vertices: 3, points: 7}, options: {top: 5}}
  - {generate: {points: 50}, options: {top: 3, epsilon: 0.06}}
  - {generate: {points: 50}}`)
	query(t, client, `create function hold() returns trigger language plpgsql as
		'begin update tcpsm_store.sweeps set cancelled = true, generation = generation + 1; return null; end'`)
	query(t, client, `create trigger hold after insert or update on tcpsm_store.searches for each row
		when (new.instance = 1 and new.ranking is not null) execute function hold()`)
	const midRanking = `select 1 from tcpsm_store.searches where instance = 1 and ranking is not null`
	if workUntil(t, client, cfg, midRanking+` union all `+allDone); query(t, client, midRanking) == "" {
		t.Fatal("the ranking ended under the first coordinator")
	}
	query(t, client, `drop function hold cascade`)
	query(t, client, `update tcpsm_store.sweeps set cancelled = false`)
	workUntil(t, client, cfg, allDone)
	for instance := 1; instance <= 4; instance++ {
		problem, options, err := client.Instance(t.Context(), "s", instance)
		check(t, err)
		got, ranking := rowsAs[solver.Result](t, client, fmt.Sprint(`select * from matches where instance = `, instance, ` order by rank`)), new(solver.Ranking)
		// Equal matches may use up different points, so each is compared with a search on what the stored ones leave.
		for rank, more := 0, true; more; rank++ {
			want, err := solver.Solve(t.Context(), ranking.Left(problem), options)
			if check(t, err); want.Status == solver.Infeasible && rank == len(got) {
				break
			} else if rank == len(got) {
				t.Fatalf("instance %d has only %d matches", instance, rank)
			}
			m := got[rank]
			m.Options = options
			if _, err := solver.Verify(t.Context(), problem, m); err != nil || m.Status != want.Status || options.Epsilon == nil && !near(m.Distance, want.Distance) {
				t.Errorf("match %d of instance %d: %v: got %+v, want %+v", rank+1, instance, err, m, want)
			}
			m.Path = leftRows(t, ranking.Used, m.Path)
			if more = ranking.Add(problem, m); !more && rank+1 != len(got) {
				t.Errorf("instance %d has %d matches", instance, len(got))
			}
		}
	}
	if got := query(t, client, `select count(*), bool_and(recovered) filter (where k > 7), bool_and(work_items > 3) filter (where instance = 1) from results r join matches m using (sweep, instance)
		where rank = 1 and (r.distance, r.path, r.angle) = (m.distance, m.path, m.angle)`); got != "4,true,true" {
		t.Errorf("results and the first matches: %s", got)
	}
	check(t, client.Delete(t.Context(), "s"))
	if left := query(t, client, `select count(*) from tcpsm_store.matches`); left != "0" {
		t.Errorf("%s matches are left", left)
	}
}

// leftRows numbers a path's rows among those that are not used.
func leftRows(t *testing.T, used, path []int) (rows []int) {
	for _, row := range path {
		before, taken := slices.BinarySearch(used, row)
		if rows = append(rows, row-before); taken {
			t.Errorf("row %d is used twice", row)
		}
	}
	return rows
}
