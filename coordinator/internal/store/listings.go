package store

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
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

// beyond returns a sweep's study, without the options that every table has.
func (s *Store) beyond(ctx context.Context, name string) (Study, error) {
	study, err := s.Study(ctx, name)
	if errors.Is(err, ErrOnlyReads) {
		return Study{}, nil // a reader's database that is not migrated yet
	}
	study.Varied = slices.DeleteFunc(study.Varied, func(p Parameter) bool {
		return slices.Contains([]string{"metric", "cover", "transform", "requested_method"}, p.Name)
	})
	return study, err
}

// selected returns a parameter for a list of columns.
func (p Parameter) selected() string {
	if strings.HasPrefix(p.Name, LabelPrefix) {
		return p.text() + " AS " + pgx.Identifier{p.Name}.Sanitize()
	}
	return p.value()
}

// Overview streams the main columns of Results, and those that the sweep varies.
func (s *Store) Overview(ctx context.Context, out tabular.Writer, name string) error {
	if _, err := s.Status(ctx, name); err != nil {
		return err
	}
	study, err := s.beyond(ctx, name)
	if err != nil {
		return err
	}
	var varied, recovered string
	for _, p := range study.Varied {
		if !slices.Contains([]string{"input", "n", "k"}, p.Name) {
			varied += p.selected() + ", "
		}
	}
	if study.Generated {
		recovered = "recovered, "
	}
	return s.list(ctx, out, `
		SELECT instance, input, n, k, metric, cover, transform, `+varied+`method, status, `+short("distance")+` AS distance,
			`+short("lower_bound")+` AS lower_bound, `+recovered+`round(seconds::numeric, 3) AS seconds, work_items
		FROM results r WHERE sweep = $1 ORDER BY r.instance`, name)
}

// mostKinds bounds how many times the varied parameters multiply the rows of a summary.
const mostKinds = 40

// kinds returns the varied parameters that a summary has room for. A seed is a repeat, and the names and sizes of
// files only repeat their input.
func (s *Store) kinds(ctx context.Context, name string, study *Study) (kept []Parameter, err error) {
	room := mostKinds
	for _, p := range study.Varied {
		ofFiles := strings.HasSuffix(p.Name, "_name") || !study.Generated && slices.Contains([]string{"n", "k", "dimension"}, p.Name)
		if ofFiles || p.Name == "seed" || p.Name == "input" && study.Against || room < 2 {
			continue
		}
		values, err := s.Values(ctx, name, p, room+1)
		if err != nil {
			return nil, err
		}
		if len(values) <= room {
			kept, room = append(kept, p), room/max(1, len(values))
		}
	}
	return kept, nil
}

// Summary streams one row for each kind of instance and status in a sweep.
func (s *Store) Summary(ctx context.Context, out tabular.Writer, name string) error {
	status, err := s.Status(ctx, name)
	if err != nil {
		return err
	}
	s.analyse(ctx, "answers (sweep_id, instance)", status.Finished) // a summary mostly follows their writing at once
	study, err := s.beyond(ctx, name)
	if err != nil {
		return err
	}
	kinds, err := s.kinds(ctx, name, &study)
	if err != nil {
		return err
	}
	var selected, grouped, recovered string
	for _, p := range kinds {
		selected, grouped = selected+p.selected()+", ", grouped+p.value()+", "
	}
	if study.Generated {
		recovered = "count(*) FILTER (WHERE recovered) AS recovered, "
	}
	kind := "r.metric, r.cover, r.transform, " + grouped + "r.method, r.status"
	return s.list(ctx, out, `
		SELECT metric, cover, transform, `+selected+`method, status, count(*) AS instances, `+recovered+short("min(distance)")+` AS least_distance,
			`+short("max(distance)")+` AS largest_distance, round(avg(seconds)::numeric, 6) AS mean_seconds
		FROM results r WHERE sweep = $1 GROUP BY `+kind+` ORDER BY `+kind, name)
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
