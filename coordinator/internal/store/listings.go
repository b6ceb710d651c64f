package store

import (
	"context"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/tcpsm/tcpsm/internal/tabular"
)

// short rounds a number to eight digits. A cast to float4 would fail beyond that type's range.
func short(number string) string { return `to_char(` + number + `, '9.9999999EEEE')::float8` }

func (s *Store) list(ctx context.Context, out tabular.Writer, sql string, args ...any) error {
	return s.pool.AcquireFunc(ctx, func(conn *pgxpool.Conn) error { return stream(ctx, conn.Conn(), out, sql, args...) })
}

// Results streams a sweep's rows of the view results, in order.
func (s *Store) Results(ctx context.Context, out tabular.Writer, name string) error {
	return s.querySweep(ctx, out, name, `SELECT * FROM results WHERE sweep = $1 ORDER BY instance`)
}

// Overview streams the columns of Results that fit on a screen.
func (s *Store) Overview(ctx context.Context, out tabular.Writer, name string) error {
	return s.querySweep(ctx, out, name, `
		SELECT instance, input, n, k, metric, cover, transform, method, status,
			`+short("distance")+` AS distance, `+short("lower_bound")+` AS lower_bound, round(seconds::numeric, 3) AS seconds, work_items
		FROM results WHERE sweep = $1 ORDER BY instance`)
}

// Summary streams one row for each kind of instance and status in a sweep.
func (s *Store) Summary(ctx context.Context, out tabular.Writer, name string) error {
	status, err := s.Status(ctx, name)
	if err != nil {
		return err
	}
	s.analyse(ctx, "answers (sweep_id, instance)", status.Finished) // a summary mostly follows their writing at once
	return s.list(ctx, out, `
		SELECT metric, cover, transform, method, status, count(*) AS instances, `+short("min(distance)")+` AS least_distance,
			`+short("max(distance)")+` AS largest_distance, round(avg(seconds)::numeric, 4) AS mean_seconds
		FROM results WHERE sweep = $1 GROUP BY 1, 2, 3, 4, 5 ORDER BY 1, 2, 3, 4, 5`, name)
}

func (s *Store) querySweep(ctx context.Context, out tabular.Writer, name, sql string) error {
	if _, err := s.Status(ctx, name); err != nil {
		return err
	}
	return s.list(ctx, out, sql, name)
}

// Sweeps streams the view sweeps: the row of one, or for "" all.
func (s *Store) Sweeps(ctx context.Context, out tabular.Writer, name string) error {
	const columns = `SELECT sweep, state, instances, finished, running, failed, timed_out, seconds_left,
		date_trunc('second', submitted_at) AS submitted_at, date_trunc('second', finished_at) AS finished_at FROM sweeps s `
	if name == "" {
		return s.list(ctx, out, columns+`ORDER BY s.submitted_at`)
	}
	return s.querySweep(ctx, out, name, columns+`WHERE sweep = $1`)
}
