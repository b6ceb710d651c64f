package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/shared/solver"
)

// Changes is what has happened in one sweep since its last commit.
type Changes struct {
	Answers  []Answer
	Ended    []int           // the stored searches that those end
	Searches []Search        // each replaces what is stored of it
	Batches  map[int64]Batch // new or changed, or without instances once they are closed
}

// Empty reports that there is nothing to commit.
func (c *Changes) Empty() bool { return len(c.Answers)+len(c.Searches)+len(c.Batches) == 0 }

// ErrStale says that a command has changed the sweep since it was loaded. Nothing was written.
var ErrStale = errors.New("the sweep has a new generation")

// Commit applies changes in one transaction. It fails unless each instance in Answers still has none, or is being retried.
func (l *Lead) Commit(ctx context.Context, sweep Active, c *Changes) error {
	batch, err := c.statements(sweep)
	if err != nil {
		return err
	}
	return l.use(ctx, func(ctx context.Context) error {
		return pgx.BeginFunc(ctx, l.conn, func(tx pgx.Tx) error {
			// No timeout ends a copy whose sender is suspended, so it comes before any lock that a command needs.
			if len(c.Answers) > 0 {
				if err := copyAnswers(ctx, tx, sweep.ID, c.Answers); err != nil {
					return err
				}
			}
			if err := c.count(ctx, tx, sweep); err != nil {
				return err
			}
			return tx.SendBatch(ctx, batch).Close()
		})
	})
}

// count locks the sweep's row, and adds the answers to its counters.
func (c *Changes) count(ctx context.Context, tx pgx.Tx, sweep Active) error {
	count := map[solver.Status]int{}
	for i := range c.Answers {
		count[c.Answers[i].Result.Status]++
	}
	tag, err := tx.Exec(ctx, `
		UPDATE tcpsm_store.sweeps SET finished = finished + $3, failed = failed + $4, timed_out = timed_out + $5, advanced_at = clock_timestamp()
		WHERE id = $1 AND generation = $2`, sweep.ID, sweep.Generation, len(c.Answers), count[Failed], count[solver.TimeLimit])
	if err == nil && tag.RowsAffected() == 0 {
		return ErrStale
	}
	return err
}

func (c *Changes) statements(sweep Active) (*pgx.Batch, error) {
	var batch pgx.Batch
	if len(c.Answers) == 0 {
		// Only an answer is a promise. A crash of the server may take back the rest, whole.
		batch.Queue(`SET LOCAL synchronous_commit = off`)
	}
	if len(c.Ended) > 0 {
		batch.Queue(`DELETE FROM tcpsm_store.searches WHERE sweep_id = $1 AND instance = ANY($2)`, sweep.ID, c.Ended)
	}
	for i := range c.Answers {
		c.Answers[i].queue(&batch, sweep.ID)
	}
	for i := range c.Searches {
		if err := c.Searches[i].queue(&batch, sweep.ID); err != nil {
			return nil, err
		}
	}
	var closed []int64
	for id, b := range c.Batches {
		if len(b.Instances) == 0 {
			closed = append(closed, id)
		} else {
			batch.Queue(`INSERT INTO tcpsm_store.batches VALUES ($1, $2, $3, $4) ON CONFLICT (id) DO UPDATE SET attempts = $3`,
				id, sweep.ID, b.Attempts, b.Instances)
		}
	}
	if len(closed) > 0 {
		batch.Queue(`DELETE FROM tcpsm_store.batches WHERE id = ANY($1)`, closed)
	}
	return &batch, nil
}
