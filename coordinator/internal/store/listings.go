package store

import (
	"context"
	"strings"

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

// listed returns the columns of the listed options that a sweep sets, each followed by a comma.
func (s *Store) listed(ctx context.Context, name string) (columns string, err error) {
	var names, tests []string
	for _, o := range options {
		if column := (Parameter{Column: o.Name}).quoted(); o.Listed {
			names, tests = append(names, column), append(tests, "coalesce(max("+column+"::integer) > 0, false)")
		}
	}
	var set []bool
	err = s.pool.QueryRow(ctx, `SELECT ARRAY[`+strings.Join(tests, ", ")+`] FROM results WHERE sweep = $1`, name).Scan(&set)
	if code(err) == undefinedColumn {
		return "", nil // a reader's database that is not migrated yet has no such options
	}
	for i, is := range set {
		if is {
			columns += names[i] + ", "
		}
	}
	return columns, err
}

// Overview streams the columns of Results that fit on a screen.
func (s *Store) Overview(ctx context.Context, out tabular.Writer, name string) error {
	if _, err := s.Status(ctx, name); err != nil {
		return err
	}
	listed, err := s.listed(ctx, name)
	if err != nil {
		return err
	}
	return s.list(ctx, out, `
		SELECT instance, input, n, k, metric, cover, transform, `+listed+`method, status,
			`+short("distance")+` AS distance, `+short("lower_bound")+` AS lower_bound, round(seconds::numeric, 3) AS seconds, work_items
		FROM results WHERE sweep = $1 ORDER BY instance`, name)
}

// Summary streams one row for each kind of instance and status in a sweep.
func (s *Store) Summary(ctx context.Context, out tabular.Writer, name string) error {
	status, err := s.Status(ctx, name)
	if err != nil {
		return err
	}
	s.analyse(ctx, "answers (sweep_id, instance)", status.Finished) // a summary mostly follows their writing at once
	listed, err := s.listed(ctx, name)
	if err != nil {
		return err
	}
	kind := "metric, cover, transform, " + listed + "method, status"
	return s.list(ctx, out, `
		SELECT `+kind+`, count(*) AS instances, `+short("min(distance)")+` AS least_distance,
			`+short("max(distance)")+` AS largest_distance, round(avg(seconds)::numeric, 4) AS mean_seconds
		FROM results WHERE sweep = $1 GROUP BY `+kind+` ORDER BY `+kind, name)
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
