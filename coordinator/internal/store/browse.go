package store

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// Row is the columns of the view results that a page shows.
type Row struct {
	Instance                                 int
	Input                                    string
	N, K, Dimension                          int
	Metric, Cover, Transform, Method, Status string
	Distance, LowerBound, Seconds, Noise     *float64
	Seed, Samples                            *int64
	WorkItems                                int
	Error, Frame                             string
}

const rowColumns = `instance, input, n, k, dimension, metric, cover, transform, method, status,
	distance, lower_bound, seconds, noise, seed, samples, work_items, coalesce(error, ''), coalesce(frame, '')`

// Filter selects a page of a sweep's rows. An empty field selects all.
type Filter struct {
	Sweep                             string
	Input                             string // any part of the name
	Status, Metric, Transform, Method string
	Sort                              string // one of Sorts
	Offset, Limit                     int
}

// Sorts are the orders of a filter.
var Sorts = []string{"instance", "distance", "slowest"}

var orders = []string{"instance", "distance NULLS LAST, instance", "seconds DESC NULLS LAST, instance"}

// Rows returns a page, and the number of rows on all pages.
func (s *Store) Rows(ctx context.Context, f Filter) (rows []Row, total int, err error) {
	args := []any{f.Sweep, f.Input, f.Status, f.Metric, f.Transform, f.Method}
	if err := checkText(strings.Join([]string{f.Sweep, f.Input, f.Status, f.Metric, f.Transform, f.Method}, " ")); err != nil {
		return nil, 0, err
	}
	// Planning anew for each filter drops the conditions that are empty.
	const from = ` FROM results WHERE sweep = $1 AND ($2 = '' OR strpos(input, $2) > 0) AND ($3 = '' OR status = $3)
		AND ($4 = '' OR metric = $4) AND ($5 = '' OR transform = $5) AND $6 IN ('', method, requested_method)`
	args = append([]any{pgx.QueryExecModeCacheDescribe}, args...)
	if err := s.pool.QueryRow(ctx, `SELECT count(*)`+from, args...).Scan(&total); err != nil {
		return nil, 0, err
	}
	order := orders[max(0, slices.Index(Sorts, f.Sort))]
	rows, err = collect(ctx, s, pgx.RowToStructByPos[Row], `SELECT `+rowColumns+from+` ORDER BY `+order+` OFFSET $7 LIMIT $8`, append(args, f.Offset, f.Limit)...)
	return rows, total, err
}

// Result returns an instance's row, and its result without the options. That has no path until the instance ends.
func (s *Store) Result(ctx context.Context, sweep string, instance int) (Row, solver.Result, error) {
	var r solver.Result
	const from = ` FROM results WHERE sweep = $1 AND instance = $2`
	rows, err := collect(ctx, s, pgx.RowToStructByPos[Row], `SELECT `+rowColumns+from, sweep, instance)
	if err == nil && len(rows) == 0 {
		err = invalid.Errorf("sweep %q has no instance %d", sweep, instance)
	}
	if err != nil {
		return Row{}, r, err
	}
	err = s.pool.QueryRow(ctx, `SELECT status, coalesce(distance, 0), coalesce(lower_bound, 0), matrix, translation, path, notes, dropped`+from, sweep, instance).
		Scan((*string)(&r.Status), &r.Distance, &r.LowerBound, &r.Matrix, &r.Translation, &r.Path, &r.Notes, &r.Dropped)
	return rows[0], r, unmigrated(err)
}

// Count is how many instances have a status.
type Count struct {
	Status    string
	Instances int
}

// Counts returns the statuses of a sweep's instances, the commonest first.
func (s *Store) Counts(ctx context.Context, sweep string) ([]Count, error) {
	return collect(ctx, s, pgx.RowToStructByPos[Count], `SELECT status, count(*) FROM results WHERE sweep = $1 GROUP BY 1 ORDER BY 2 DESC, 1`, sweep)
}

// Parameter is a column of the view results that a sweep can vary.
type Parameter struct {
	Column  string
	Numeric bool
}

// parameters begin with those that say most about a sweep, and end with the other options and the seed.
var parameters = func() []Parameter {
	all := []Parameter{
		{"requested_method", false}, {"metric", false}, {"transform", false}, {"cover", false}, {"input", false},
		{"n", true}, {"k", true}, {"dimension", true}, {"noise", true}, {"motion", false},
	}
	for _, o := range options {
		if p := (Parameter{cmp.Or(o.Shown, o.Name), o.Numeric()}); !slices.Contains(all, p) {
			all = append(all, p)
		}
	}
	return append(all, Parameter{"seed", true})
}()

// quoted returns the column for a query. Some options are named by words that SQL reserves.
func (p Parameter) quoted() string { return pgx.Identifier{p.Column}.Sanitize() }

// Swept returns the parameters that have more than one value in a sweep.
func (s *Store) Swept(ctx context.Context, sweep string) (swept []Parameter, err error) {
	tests := make([]string, len(parameters))
	for i, p := range parameters {
		value := p.quoted()
		if !p.Numeric {
			value += "::text"
		}
		tests[i] = fmt.Sprintf("coalesce(min(%s) <> max(%[1]s), false)", value)
	}
	var varies []bool
	err = s.pool.QueryRow(ctx, `SELECT ARRAY[`+strings.Join(tests, ", ")+`] FROM results WHERE sweep = $1`, sweep).Scan(&varies)
	for i, does := range varies {
		if does {
			swept = append(swept, parameters[i])
		}
	}
	return swept, err
}

// Group summarises the finished instances that share a value of a parameter, and a series.
type Group struct {
	Rank              int // of the value, from 0
	Label             string
	Position          float64 // the value, if it is a number
	Series            string
	Distance, Seconds []float64 // the quartiles
}

// Groups summarises a sweep by one of its Swept parameters, and by another as the series if that is
// not nil. A parameter with more than limit values has neighbouring values merged.
func (s *Store) Groups(ctx context.Context, sweep string, by Parameter, series *Parameter, limit int) ([]Group, error) {
	value, label, position, line := by.quoted()+"::text", "min(value) || CASE WHEN min(value) <> max(value) THEN ' …' ELSE '' END", "0", "''"
	if by.Numeric {
		// Halving the least numbers would be an error. The median is computed without that check.
		value, label, position = by.quoted()+"::float8", "''", "percentile_cont(0.5) WITHIN GROUP (ORDER BY value)"
	}
	if series != nil {
		line = series.quoted() + "::text"
	}
	return collect(ctx, s, pgx.RowToStructByPos[Group], fmt.Sprintf(`
		WITH done AS MATERIALIZED (
			SELECT %[1]s AS value, %[4]s AS series, distance, seconds FROM results
			WHERE sweep = $1 AND matrix IS NOT NULL AND %[1]s IS NOT NULL
		), ranked AS (SELECT value, ntile($2) OVER (ORDER BY value) - 1 AS rank FROM (SELECT DISTINCT value FROM done) d),
		named AS (SELECT rank, %[2]s AS label, (%[3]s)::float8 AS position FROM ranked GROUP BY rank)
		SELECT rank, label, position, series, quartiles.distance, quartiles.seconds FROM named JOIN (
			SELECT rank, series, percentile_cont(ARRAY[0.25, 0.5, 0.75]) WITHIN GROUP (ORDER BY distance) AS distance,
				percentile_cont(ARRAY[0.25, 0.5, 0.75]) WITHIN GROUP (ORDER BY seconds) AS seconds
			FROM done JOIN ranked USING (value) GROUP BY rank, series
		) quartiles USING (rank) ORDER BY series, rank`, value, label, position, line), sweep, limit)
}
