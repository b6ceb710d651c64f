package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/coordinator/internal/sweep"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/task"
)

// changeSweep runs a transaction that no other command on the same name overlaps.
func (s *Store) changeSweep(ctx context.Context, name string, do func(pgx.Tx) error) error {
	return pgx.BeginFunc(ctx, s.pool, func(tx pgx.Tx) error {
		defer s.watch(ctx, tx.Conn())()
		if err := takeTime(ctx, tx.Conn(), true); err != nil {
			return err
		}
		if _, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock($1, hashtext($2))`, lockSweep, name); err != nil {
			return err
		}
		return do(tx)
	})
}

// Submit stores the instances that the sweep lacks, all or none, and resumes it if it was cancelled.
// It returns how many it added and how many the sweep has now.
func (s *Store) Submit(ctx context.Context, file *sweep.Sweep) (added, total int, err error) {
	err = s.changeSweep(ctx, file.Name, func(tx pgx.Tx) error {
		var id int64
		// The row of a known sweep stays unlocked until the end, so that its work goes on meanwhile.
		err := tx.QueryRow(ctx, `
			WITH known AS (SELECT id, instances FROM tcpsm_store.sweeps WHERE name = $1),
			made AS (INSERT INTO tcpsm_store.sweeps (name) SELECT $1 WHERE NOT EXISTS (TABLE known) RETURNING id, instances)
			TABLE known UNION ALL TABLE made`, file.Name).Scan(&id, &total)
		if err != nil {
			return err
		}
		if err := addGeometries(ctx, tx, id, file.Geometries); err != nil {
			return err
		}
		if added, err = addInstances(ctx, tx, id, total, file); err != nil {
			return err
		}
		if total += added; total > sweep.MaxInstances {
			return invalid.Errorf("sweep %q would have %d instances; the limit is %d", file.Name, total, sweep.MaxInstances)
		}
		_, err = tx.Exec(ctx, `
			UPDATE tcpsm_store.sweeps SET instances = $2, cancelled = false, resumed_at = clock_timestamp(), resumed_from = finished
			WHERE id = $1 AND (instances <> $2 OR cancelled)`, id, total)
		return err
	})
	if err == nil {
		s.analyse(ctx, "instances (sweep, sweep_id)", added)
	}
	return added, total, err
}

// analyse tells the planner of many new rows in some columns, which it would not know of until autovacuum
// comes by. Only the owner can, and anybody else's query is merely slower.
func (s *Store) analyse(ctx context.Context, columns string, rows int) {
	const many = 50_000 // from here on a query gains more than this takes
	if rows >= many {
		_, _ = s.pool.Exec(ctx, `ANALYZE (SKIP_LOCKED) tcpsm_store.`+columns)
	}
}

func addGeometries(ctx context.Context, tx pgx.Tx, id int64, geometries map[task.Hash][]byte) error {
	hashes := make([]string, 0, len(geometries))
	for hash := range geometries {
		hashes = append(hashes, string(hash))
	}
	if _, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock_shared($1, 0)`, lockGeometry); err != nil {
		return err
	}
	// In one order, so that two submissions with the same files cannot deadlock.
	rows, _ := tx.Query(ctx, `SELECT unnest($1::text[]) EXCEPT SELECT hash FROM tcpsm_store.geometries ORDER BY 1`, hashes)
	missing, err := pgx.CollectRows(rows, pgx.RowTo[string])
	if err != nil {
		return err
	}
	for _, hash := range missing {
		_, err := tx.Exec(ctx, `INSERT INTO tcpsm_store.geometries VALUES ($1, $2) ON CONFLICT DO NOTHING`, hash, geometries[task.Hash(hash)])
		if err != nil {
			return err
		}
	}
	_, err = tx.Exec(ctx, `INSERT INTO tcpsm_store.sweep_geometries SELECT $1, unnest($2::text[]) ON CONFLICT DO NOTHING`, id, hashes)
	return err
}
