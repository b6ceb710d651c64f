package store

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/shared/solver"
)

// Failed is the status of an instance that could not be solved.
const Failed solver.Status = "failed"

// Answer is the end of a try at an instance.
type Answer struct {
	Instance int
	// Result is the first match, with the status and the samples of the whole try. It has no matrix if there is none.
	Result  solver.Result
	Matches []solver.Result // all of them, if the instance has top
	Retried bool            // an earlier answer is stored
	Error   string
	Version string
	Effort
	// For generated instances.
	PlantedDistance, PlantError *float64
}

// The columns of a match, and those that an answer has besides: of its try, and of its first match.
var (
	matchColumns = strings.Fields(`distance lower_bound angle scale_factor matrix translation path dropped coupling notes`)
	tryColumns   = strings.Fields(`sweep_id instance status samples seconds work_seconds work_items version error`)
	firstColumns = append(strings.Fields(`planted_distance plant_error method from to reversed`), matchColumns...)
)

func appendMatch(row []any, r *solver.Result) []any {
	angle, scale := motionOf(r)
	var coupling [][]float64 // the form that the driver takes for an array of two dimensions
	for k := range r.Coupling {
		coupling = append(coupling, r.Coupling[k][:])
	}
	var notes []string
	for _, note := range r.Notes {
		notes = append(notes, storable(note))
	}
	return append(row, r.Distance, r.LowerBound, angle, scale, r.Matrix, r.Translation, r.Path, r.Dropped, coupling, notes)
}

func (a *Answer) appendTry(row []any, sweep int64) []any {
	return append(row, sweep, a.Instance, string(a.Result.Status), a.Result.Samples, a.Elapsed.Seconds(), a.Work.Seconds(), a.Items,
		storable(a.Version), orNull(storable(a.Error)))
}

func (a *Answer) appendFirst(row []any) []any {
	r := &a.Result
	if r.Matrix == nil {
		return append(row, make([]any, len(firstColumns))...)
	}
	return appendMatch(append(row, a.PlantedDistance, a.PlantError, string(r.Method), r.From, r.To, r.Reversed), r)
}

// copyAnswers stores those that are the first of their instances.
func copyAnswers(ctx context.Context, tx pgx.Tx, sweep int64, answers []Answer) error {
	var row []any
	_, err := tx.CopyFrom(ctx, pgx.Identifier{"tcpsm_store", "answers"}, slices.Concat(tryColumns, firstColumns), pgx.CopyFromFunc(func() ([]any, error) {
		for len(answers) > 0 {
			a := &answers[0]
			if answers = answers[1:]; !a.Retried {
				row = a.appendFirst(a.appendTry(row[:0], sweep))
				return row, nil
			}
		}
		return nil, nil
	}))
	return err
}

// listOf returns quoted columns, and as many parameters from a number on.
func listOf(columns []string, first int) (names, parameters string) {
	for i, column := range columns {
		names, parameters = names+`, "`+column+`"`, parameters+", $"+strconv.Itoa(first+i)
	}
	return names[2:], parameters[2:]
}

// mergeFirst replaces an earlier placement, unless that is as near and the new try did not finish.
var mergeFirst = func() string {
	names, parameters := listOf(firstColumns, 4)
	distance := "$" + strconv.Itoa(4+slices.Index(firstColumns, "distance"))
	lower := "$" + strconv.Itoa(4+slices.Index(firstColumns, "lower_bound"))
	return `UPDATE tcpsm_store.answers SET (` + names + `) = (` + strings.Replace(parameters, lower, "greatest(least(lower_bound, "+distance+"), "+lower+")", 1) + `)
		WHERE sweep_id = $1 AND instance = $2 AND ($3 OR distance > ` + distance + `)`
}()

var storeMatch = func() string {
	columns := slices.Concat(strings.Fields(`status samples seconds`), matchColumns)
	names, parameters := listOf(columns, 4)
	return `INSERT INTO tcpsm_store.matches (sweep_id, instance, rank, ` + names + `) VALUES ($1, $2, $3, ` + parameters + `)
		ON CONFLICT (sweep_id, instance, rank) DO UPDATE SET (` + names + `) = (` + parameters + `)`
}()

// queue adds the statements that store an answer's matches, and that merge it into an earlier answer. That keeps the
// better of both bounds, and adds up the effort.
func (a *Answer) queue(batch *pgx.Batch, sweep int64) {
	for i := range a.Matches {
		m := &a.Matches[i]
		batch.Queue(storeMatch, appendMatch([]any{sweep, a.Instance, i + 1, string(m.Status), m.Samples, m.Seconds}, m)...)
	}
	if !a.Retried {
		return
	}
	r, unfinished := &a.Result, a.Result.Status == Failed || a.Result.Status == solver.TimeLimit
	if a.Matches != nil && !unfinished {
		batch.Queue(`DELETE FROM tcpsm_store.matches WHERE sweep_id = $1 AND instance = $2 AND rank > $3`, sweep, a.Instance, len(a.Matches))
	}
	batch.Queue(`
		UPDATE tcpsm_store.answers SET status = $3, samples = samples + $4, seconds = seconds + $5, work_seconds = work_seconds + $6,
			work_items = work_items + $7, version = $8, error = $9, finished_at = now(), lower_bound = greatest(lower_bound, least($10, distance))
		WHERE sweep_id = $1 AND instance = $2`, append(a.appendTry(nil, sweep), r.LowerBound)...)
	if r.Matrix != nil {
		batch.Queue(mergeFirst, a.appendFirst([]any{sweep, a.Instance, !unfinished})...)
	}
}

// Retried returns the instances of a sweep whose earlier answers wait for a new try.
func (s *Store) Retried(ctx context.Context, sweep int64) ([]int, error) {
	return collect(ctx, s, pgx.RowTo[int], `SELECT instance FROM tcpsm_store.answers WHERE sweep_id = $1 AND status = 'queued'`, sweep)
}

// Matches returns those of an instance's latest answer, without their options.
func (s *Store) Matches(ctx context.Context, sweep string, instance int) ([]solver.Result, error) {
	found, err := collect(ctx, s, func(row pgx.CollectableRow) (r solver.Result, err error) {
		var coupling [][]float64
		err = row.Scan((*string)(&r.Status), &r.Distance, &r.LowerBound, &r.Matrix, &r.Translation, &r.Path, &r.Dropped, &coupling,
			&r.Notes, &r.From, &r.To, &r.Reversed, (*string)(&r.Method), &r.Samples, &r.Seconds)
		for _, pair := range coupling {
			r.Coupling = append(r.Coupling, [2]float64(pair))
		}
		return r, err
	}, `SELECT status, distance, lower_bound, matrix, translation, path, dropped, coupling, notes, "from", "to", reversed, method, samples, seconds
		FROM tcpsm_matches WHERE sweep = $1 AND instance = $2 ORDER BY rank`, sweep, instance)
	return found, unmigrated(err)
}
