package store

import (
	"context"
	"encoding/json"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

const taskColumns = `i.instance, coalesce(i.curve_hash, ''), coalesce(i.points_hash, ''),
	i.metric, i.cover, i.transform, i.method, i.scale_min, i.scale_max, i.pivot, i.reflect, i.epsilon, i.tolerance, i.approx,
	i.time_limit_ns, i.n, i.k, i.dimension, coalesce(i.noise, 0), coalesce(i.seed, 0), coalesce(i.motion, '')`

func scanTask(row pgx.CollectableRow, more ...any) (t task.Task, err error) {
	o, g := &t.Options, &planted.Params{}
	err = row.Scan(append([]any{
		&t.Instance, (*string)(&t.Curve), (*string)(&t.Points),
		(*string)(&o.Metric), (*string)(&o.Cover), (*string)(&o.Transform), (*string)(&o.Method),
		&o.MinScale, &o.MaxScale, &o.Pivot, &o.Reflect, &o.Epsilon, &o.Tolerance, &o.Approx, (*int64)(&o.TimeLimit),
		&g.Vertices, &g.Points, &g.Dimension, &g.Noise, &g.Seed, &g.Motion,
	}, more...)...)
	if g.Motion != "" {
		t.Generate = g
	}
	return t, err
}

func rowToTask(row pgx.CollectableRow) (task.Task, error) { return scanTask(row) }

// Queued returns the instances from first to last that have not begun. The range is on every table,
// and the plan is made for it, so that the cost does not depend on the size of the sweep.
func (s *Store) Queued(ctx context.Context, sweep int64, first, last int) ([]task.Task, error) {
	return collect(ctx, s, rowToTask, `
		SELECT `+taskColumns+` FROM tcpsm_store.instances i
		WHERE i.sweep_id = $1 AND i.instance BETWEEN $2 AND $3 AND i.instance NOT IN (
			SELECT instance FROM tcpsm_store.answers WHERE sweep_id = $1 AND instance BETWEEN $2 AND $3
			UNION ALL SELECT instance FROM tcpsm_store.searches WHERE sweep_id = $1 AND instance BETWEEN $2 AND $3)
		ORDER BY i.instance`, pgx.QueryExecModeCacheDescribe, sweep, first, last)
}

// Task returns one instance of a sweep.
func (s *Store) Task(ctx context.Context, name string, instance int) (task.Task, error) {
	status, err := s.Status(ctx, name)
	if err != nil {
		return task.Task{}, err
	}
	if instance < 1 || instance > status.Instances {
		return task.Task{}, invalid.Errorf("sweep %q has the instances 1 to %d, and no %d", name, status.Instances, instance)
	}
	rows, _ := s.pool.Query(ctx, `SELECT `+taskColumns+` FROM tcpsm_instances i WHERE sweep = $1 AND instance = $2`, name, instance)
	t, err := pgx.CollectOneRow(rows, rowToTask)
	return t, unmigrated(err)
}

// Geometry returns encoded geometry.
func (s *Store) Geometry(ctx context.Context, hash task.Hash) (data []byte, err error) {
	err = s.pool.QueryRow(ctx, `SELECT data FROM tcpsm_geometries WHERE hash = $1`, string(hash)).Scan(&data)
	return data, err
}

// Unused returns those of the hashes that no active sweep has.
func (s *Store) Unused(ctx context.Context, hashes []string) ([]string, error) {
	return collect(ctx, s, pgx.RowTo[string], `
		SELECT unnest($1::text[]) EXCEPT
		SELECT hash FROM tcpsm_store.sweep_geometries JOIN tcpsm_store.sweeps ON id = sweep_id WHERE `+isActive, hashes)
}

// Search is an instance that has begun and not ended.
type Search struct {
	Task     task.Task
	Run      int64 // the item that opened it
	Progress *solver.Progress
	Effort
}

// Effort is what an instance has taken so far.
type Effort struct {
	Elapsed, Work time.Duration
	Items         int
}

// Item is an open part of a search.
type Item struct {
	ID       int64
	Instance int
	Attempts int
	Part     solver.Part
}

// Searches returns a sweep's searches and their items.
func (s *Store) Searches(ctx context.Context, sweep int64) ([]Search, []Item, error) {
	searches, err := collect(ctx, s, func(row pgx.CollectableRow) (found Search, err error) {
		var progress []byte
		found.Task, err = scanTask(row, &found.Run, &progress, (*int64)(&found.Elapsed), (*int64)(&found.Work), &found.Items)
		if err != nil {
			return found, err
		}
		return found, json.Unmarshal(progress, &found.Progress)
	}, `SELECT `+taskColumns+`, r.run, r.progress, (r.seconds * 1e9)::bigint, (r.work_seconds * 1e9)::bigint, r.work_items
		FROM tcpsm_store.searches r JOIN tcpsm_store.instances i USING (sweep_id, instance) WHERE sweep_id = $1`, sweep)
	if err != nil {
		return nil, nil, err
	}
	items, err := collect(ctx, s, func(row pgx.CollectableRow) (found Item, err error) {
		var part []byte
		if err := row.Scan(&found.ID, &found.Instance, &found.Attempts, &part); err != nil {
			return found, err
		}
		return found, json.Unmarshal(part, &found.Part)
	}, `SELECT id, instance, attempts, part FROM tcpsm_store.items WHERE sweep_id = $1 ORDER BY instance`, sweep)
	return searches, items, err
}
