package store

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/wire"
)

var taskColumns = `i.instance, coalesce(i.curve_hash, ''), coalesce(i.points_hash, ''), i.n, i.k, i.dimension,
	coalesce(i.noise, 0), coalesce(i.seed, 0), coalesce(i.motion, ''), coalesce(i.spikes, 0),
	i.against, CASE WHEN i.in_angles THEN i.frame ELSE '' END, i.` + strings.Join(optionColumns, ", i.")

func scanTask(row pgx.CollectableRow, more ...any) (t task.Task, err error) {
	g := &planted.Params{}
	fields := append(make([]any, 0, len(row.FieldDescriptions())),
		&t.Instance, (*string)(&t.Curve), (*string)(&t.Points), &t.Vertices, &t.Count, &t.Dimension, &g.Noise, &g.Seed, &g.Motion, &g.Spikes, &t.Against, &t.Plane)
	err = row.Scan(append(appendOptions(fields, &t.Options), more...)...)
	if g.Motion != "" {
		t.Generate, g.Vertices, g.Points, g.Dimension = g, t.Vertices, t.Count, t.Dimension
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
			SELECT instance FROM tcpsm_store.answers WHERE sweep_id = $1 AND instance BETWEEN $2 AND $3 AND status <> 'queued'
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

// Chunk returns a piece of encoded geometry. It is stored uncompressed, so Postgres reads no more than that.
func (s *Store) Chunk(ctx context.Context, c wire.Chunk) (data []byte, err error) {
	err = s.pool.QueryRow(ctx, `SELECT substring(data FROM $2 FOR $3) FROM tcpsm_geometries WHERE hash = $1`,
		string(c.Hash), c.Offset+1, c.Size).Scan(&data)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, invalid.Errorf("it is not in the database")
	}
	return data, err
}

// Geometry is a task.Source.
func (s *Store) Geometry(ctx context.Context, hash task.Hash, size int, to io.Writer) error {
	const chunk = 1 << 20
	for offset := 0; offset < size; offset += chunk {
		data, err := s.Chunk(ctx, wire.Chunk{Hash: hash, Offset: offset, Size: chunk})
		if err == nil {
			_, err = to.Write(data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
