package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/tcpsm/tcpsm/shared/solver"
)

// Failed is the status of an instance that has no result.
const Failed solver.Status = "failed"

// Answer is the end of an instance.
type Answer struct {
	Instance int
	Result   solver.Result // only the status and the samples, if it failed
	Error    string
	Version  string
	Effort
	// For generated instances.
	PlantedDistance, PlantError *float64
}

// Changes is all that some reports lead to in one sweep.
type Changes struct {
	Answers  []Answer
	Ended    []int           // the stored searches that those end
	Searches map[int]*Search // new or changed
	Done     []int64         // the stored items whose outcomes these are
	Items    map[int64]Item  // new, or with another attempt
}

// Empty reports that there is nothing to commit.
func (c *Changes) Empty() bool { return len(c.Answers)+len(c.Searches)+len(c.Done)+len(c.Items) == 0 }

// ErrStale says that a command has changed the sweep since it was loaded. Nothing was written.
var ErrStale = errors.New("the sweep has a new generation")

// Commit applies changes in one transaction. It fails unless each item in Done is still open and
// each instance in Answers still has none, so no outcome can take effect twice.
func (l *Lead) Commit(ctx context.Context, sweep Active, c *Changes) error {
	batch, err := c.statements(sweep.ID)
	if err != nil {
		return err
	}
	count := map[solver.Status]int{}
	for i := range c.Answers {
		count[c.Answers[i].Result.Status]++
	}
	return l.use(ctx, func(ctx context.Context) error {
		return pgx.BeginFunc(ctx, l.conn, func(tx pgx.Tx) error {
			tag, err := tx.Exec(ctx, `
				UPDATE tcpsm_store.sweeps SET finished = finished + $3, failed = failed + $4, timed_out = timed_out + $5, advanced_at = clock_timestamp()
				WHERE id = $1 AND generation = $2`, sweep.ID, sweep.Generation, len(c.Answers), count[Failed], count[solver.TimeLimit])
			if err == nil && tag.RowsAffected() == 0 {
				return ErrStale
			}
			if err == nil && batch.Len() > 0 {
				err = tx.SendBatch(ctx, batch).Close()
			}
			if err == nil && len(c.Answers) > 0 {
				err = copyAnswers(ctx, tx, sweep.ID, c.Answers)
			}
			return err
		})
	})
}

func (c *Changes) statements(sweep int64) (*pgx.Batch, error) {
	var batch pgx.Batch
	if len(c.Done) > 0 {
		batch.Queue(`DELETE FROM tcpsm_store.items WHERE id = ANY($1)`, c.Done).Exec(func(tag pgconn.CommandTag) error {
			if int(tag.RowsAffected()) != len(c.Done) {
				return fmt.Errorf("only %d of %d items were open", tag.RowsAffected(), len(c.Done))
			}
			return nil
		})
	}
	if len(c.Ended) > 0 {
		batch.Queue(`DELETE FROM tcpsm_store.searches WHERE sweep_id = $1 AND instance = ANY($2)`, sweep, c.Ended)
	}
	for instance, s := range c.Searches {
		progress, err := json.Marshal(s.Progress)
		if err != nil {
			return nil, err
		}
		lower, distance, placed := s.Progress.Bounds()
		batch.Queue(`
			INSERT INTO tcpsm_store.searches VALUES ($1, $2, $3, $4, $5, CASE WHEN $12 THEN $6::float8 END, $7, $8, $9, $10, $11)
			ON CONFLICT (sweep_id, instance) DO UPDATE
			SET (progress, distance, lower_bound, samples, seconds, work_seconds, work_items) = ($5, excluded.distance, $7, $8, $9, $10, $11)`,
			sweep, instance, s.Run, solver.SearchFormat, progress, distance, lower, s.Progress.Samples(), s.Elapsed.Seconds(), s.Work.Seconds(), s.Items, placed)
	}
	for id, item := range c.Items {
		part, err := json.Marshal(item.Part)
		if err != nil {
			return nil, err
		}
		batch.Queue(`INSERT INTO tcpsm_store.items VALUES ($1, $2, $3, $4, $5) ON CONFLICT (id) DO UPDATE SET attempts = $4`,
			id, sweep, item.Instance, item.Attempts, part)
	}
	return &batch, nil
}

var answerColumns = []string{
	"sweep_id", "instance", "status", "samples", "seconds", "work_seconds", "work_items", "version", "error",
	"planted_distance", "plant_error", "distance", "lower_bound", "method", "matrix", "translation", "path", "notes",
}

func copyAnswers(ctx context.Context, tx pgx.Tx, sweep int64, answers []Answer) error {
	var row []any
	_, err := tx.CopyFrom(ctx, pgx.Identifier{"tcpsm_store", "answers"}, answerColumns, pgx.CopyFromSlice(len(answers), func(i int) ([]any, error) {
		a := &answers[i]
		r := &a.Result
		row = append(row[:0], sweep, a.Instance, string(r.Status), r.Samples, a.Elapsed.Seconds(), a.Work.Seconds(), a.Items,
			storable(a.Version), orNull(storable(a.Error)), a.PlantedDistance, a.PlantError)
		if r.Status == Failed {
			return append(row, nil, nil, nil, nil, nil, nil, nil), nil
		}
		return append(row, r.Distance, r.LowerBound, string(r.Method), r.Matrix, r.Translation, r.Path, r.Notes), nil
	}))
	return err
}
