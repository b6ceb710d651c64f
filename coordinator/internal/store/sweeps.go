package store

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

// Status is a row of the view sweeps.
type Status struct {
	Name        string     `json:"sweep"`
	State       string     `json:"state"`
	Instances   int        `json:"instances"`
	Finished    int        `json:"finished"`
	Running     int        `json:"running"`
	Failed      int        `json:"failed"`
	TimedOut    int        `json:"timed_out"`
	SecondsLeft *float64   `json:"seconds_left"`
	SubmittedAt time.Time  `json:"submitted_at"`
	FinishedAt  *time.Time `json:"finished_at"`
}

const selectStatus = `SELECT sweep, state, instances, finished, running, failed, timed_out, seconds_left, submitted_at, finished_at FROM sweeps `

// Statuses returns all sweeps, the latest first.
func (s *Store) Statuses(ctx context.Context) ([]Status, error) {
	return collect(ctx, s, pgx.RowToStructByPos[Status], selectStatus+`ORDER BY submitted_at DESC`)
}

// Status returns one sweep.
func (s *Store) Status(ctx context.Context, name string) (Status, error) {
	if err := checkText(name); err != nil {
		return Status{}, err
	}
	found, err := collect(ctx, s, pgx.RowToStructByPos[Status], selectStatus+`WHERE sweep = $1`, name)
	if err == nil && len(found) == 0 {
		return Status{}, s.unknown(ctx, name)
	} else if err != nil {
		return Status{}, err
	}
	return found[0], nil
}

func (s *Store) unknown(ctx context.Context, name string) error {
	names, err := collect(ctx, s, pgx.RowTo[string], `SELECT sweep FROM sweeps ORDER BY submitted_at DESC LIMIT 20`)
	if err == nil && len(names) == 0 {
		return invalid.Errorf("unknown sweep %q: this database has none", name)
	} else if err != nil {
		return err
	}
	return invalid.Choice("sweep", name, names)
}

// interrupt starts a new generation of a sweep, which makes a coordinator drop what it has in hand.
// The sweep's row stays locked while then runs.
func (s *Store) interrupt(ctx context.Context, name string, cancelled bool, then func(tx pgx.Tx, id int64) error) error {
	if err := checkText(name); err != nil {
		return err
	}
	err := s.changeSweep(ctx, name, func(tx pgx.Tx) error {
		var id int64
		err := tx.QueryRow(ctx, `UPDATE tcpsm_store.sweeps SET generation = generation + 1, cancelled = $2 WHERE name = $1 RETURNING id`,
			name, cancelled).Scan(&id)
		if err == nil { // what is in flight has its attempt counted in advance, and will not be seen to return
			_, err = tx.Exec(ctx, `WITH forgiven AS (DELETE FROM tcpsm_store.batches WHERE sweep_id = $1)
				UPDATE tcpsm_store.items SET attempts = 0 WHERE sweep_id = $1 AND attempts > 0`, id)
		}
		if err != nil || then == nil {
			return err
		}
		return then(tx, id)
	})
	if errors.Is(err, pgx.ErrNoRows) {
		return s.unknown(ctx, name)
	}
	return err
}

// Cancel stops a sweep. Its searches keep their progress, for a later Submit or Retry.
func (s *Store) Cancel(ctx context.Context, name string) error {
	return s.interrupt(ctx, name, true, nil)
}

// Retry queues a sweep's failed and timed-out instances again, with a new time limit unless that is
// nil, and resumes the sweep if it was cancelled. It returns their number. An answer that has a placement stays.
func (s *Store) Retry(ctx context.Context, name string, limit *time.Duration) (count int, err error) {
	err = s.interrupt(ctx, name, false, func(tx pgx.Tx, id int64) error {
		return tx.QueryRow(ctx, `
			WITH empty AS (
				DELETE FROM tcpsm_store.answers WHERE sweep_id = $1 AND status = 'failed' AND matrix IS NULL RETURNING instance
			), kept AS (
				UPDATE tcpsm_store.answers SET status = 'queued', error = NULL
				WHERE sweep_id = $1 AND status IN ('failed', 'time_limit') AND matrix IS NOT NULL RETURNING instance
			), again AS (TABLE empty UNION ALL TABLE kept), limited AS (
				UPDATE tcpsm_store.instances SET time_limit_ns = $2 WHERE $2::bigint IS NOT NULL AND sweep_id = $1
				AND instance IN (TABLE again UNION ALL SELECT instance FROM tcpsm_store.answers WHERE sweep_id = $1 AND status = 'queued')
			)
			UPDATE tcpsm_store.sweeps SET finished = finished - gone, failed = 0, timed_out = 0,
				resumed_at = clock_timestamp(), resumed_from = finished - gone
			FROM (SELECT count(*) AS gone FROM again) counted WHERE id = $1 RETURNING gone`, id, (*int64)(limit)).Scan(&count)
	})
	return count, err
}

// LongestLimit returns the longest that an instance of a sweep has run out of, or 0.
func (s *Store) LongestLimit(ctx context.Context, name string) (time.Duration, error) {
	var seconds float64
	err := s.pool.QueryRow(ctx, `SELECT coalesce(max(time_limit), 0) FROM results WHERE sweep = $1 AND status = 'time_limit'`, name).Scan(&seconds)
	return time.Duration(math.Round(min(seconds, longestSeconds) * 1e9)), err
}

// Delete removes a sweep, its results, and the geometry that no other sweep uses.
func (s *Store) Delete(ctx context.Context, name string) error {
	// Cancelling first keeps a coordinator from waiting on the long part.
	if err := s.Cancel(ctx, name); err != nil {
		return err
	}
	return s.interrupt(ctx, name, true, func(tx pgx.Tx, id int64) error {
		var batch pgx.Batch
		batch.Queue(`DELETE FROM tcpsm_store.matches WHERE sweep_id = $1`, id)
		batch.Queue(`DELETE FROM tcpsm_store.answers WHERE sweep_id = $1`, id)
		batch.Queue(`DELETE FROM tcpsm_store.instances WHERE sweep_id = $1`, id)
		batch.Queue(`DELETE FROM tcpsm_store.sweeps WHERE id = $1`, id)
		batch.Queue(`SELECT pg_advisory_xact_lock($1, 0)`, lockGeometry)
		batch.Queue(`DELETE FROM tcpsm_store.geometries g WHERE NOT EXISTS (SELECT FROM tcpsm_store.sweep_geometries u WHERE u.hash = g.hash)`)
		return tx.SendBatch(ctx, &batch).Close()
	})
}
