package store

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/invalid"
)

// Row is the columns of the view results that a page shows.
type Row struct {
	Instance                      int
	Input, Method, Status         string
	Distance, LowerBound, Seconds *float64
	Samples                       *int64
	WorkItems                     int
	Error, Frame, Labels          string
	Recovered                     string // yes, no, or empty
	Proven                        bool
	Values                        []string // of the parameters that were asked for
}

func rowColumns(shown []Parameter) string {
	return `instance, input, method, status, distance, lower_bound, seconds, samples, work_items,
		coalesce(error, ''), coalesce(frame, ''), coalesce(labels::text, ''),
		CASE WHEN recovered THEN 'yes' WHEN NOT recovered THEN 'no' ELSE '' END, coalesce(` + proven + `, false), ` + texts(shown, Parameter.text)
}

// Page is a part of some rows, with some of their parameters.
type Page struct {
	Sort          string // one of Sorts
	Offset, Limit int
	Shown         []Parameter
}

// Sorts are the orders of a page.
var Sorts = []string{"instance", "distance", "slowest"}

var orders = []string{"instance", "distance NULLS LAST, instance", "seconds DESC NULLS LAST, instance"}

// Rows returns a page.
func (s *Store) Rows(ctx context.Context, f Filter, p Page) ([]Row, error) {
	from, args := f.from(p.Offset, p.Limit)
	return collect(ctx, s, pgx.RowToStructByPos[Row], `SELECT `+rowColumns(p.Shown)+from+` ORDER BY `+orders[max(0, slices.Index(Sorts, p.Sort))]+` OFFSET $2 LIMIT $3`, args...)
}

// Row returns that of one instance.
func (s *Store) Row(ctx context.Context, sweep string, instance int) (Row, error) {
	rows, err := collect(ctx, s, pgx.RowToStructByPos[Row], `SELECT `+rowColumns(nil)+` FROM results WHERE sweep = $1 AND instance = $2`, sweep, instance)
	if err == nil && len(rows) == 0 {
		err = invalid.Errorf("sweep %q has no instance %d", sweep, instance)
	}
	if err != nil {
		return Row{}, unmigrated(err)
	}
	return rows[0], nil
}

// Count is how many instances have a status.
type Count struct {
	Status    string
	Instances int
}

// Counts returns the statuses of some instances, the commonest first.
func (s *Store) Counts(ctx context.Context, f Filter) ([]Count, error) {
	from, args := f.from()
	return collect(ctx, s, pgx.RowToStructByPos[Count], `SELECT status, count(*)`+from+` GROUP BY 1 ORDER BY 2 DESC, 1`, args...)
}

// unit tells the frames apart whose lengths are not comparable: none, the sky and the Earth.
const unit = `CASE WHEN frame IS NULL THEN '' WHEN frame LIKE '%` + globe.Sky + `' THEN '°' ELSE 'm' END`

// Ranked is a row among those whose distances can be compared.
type Ranked struct {
	Rank   int // from 1
	Groups int // of such rows, in the whole sweep
	Row
}

// Best returns the nearest rows of the first groups. A group is one input with all its options and seeds, or one curve
// with all that it is against under the same options.
func (s *Store) Best(ctx context.Context, sweep string, study *Study, shown []Parameter, groups, each int) ([]Ranked, error) {
	asked := slices.DeleteFunc(slices.Clone(study.Varied), func(p Parameter) bool { return !p.Option || p.Name == "time_limit" })
	return collect(ctx, s, pgx.RowToStructByPos[Ranked], `
		WITH placed AS NOT MATERIALIZED (
			SELECT instance, distance, CASE
				WHEN against THEN concat_ws(' ', curve_file, `+unit+`, `+texts(asked, Parameter.text)+`)
				ELSE concat_ws(' ', input, n, k, dimension, noise, motion, spikes) END COLLATE "C" AS kind
			FROM results WHERE sweep = $1 AND distance IS NOT NULL AND finished_at IS NOT NULL
		), kinds AS (SELECT kind, min(instance) AS first, count(*) OVER () AS groups FROM placed GROUP BY kind ORDER BY first LIMIT $2),
		ranked AS (
			SELECT instance, first, groups, row_number() OVER (PARTITION BY first ORDER BY distance, instance) AS rank FROM placed JOIN kinds USING (kind)
		)
		SELECT rank, groups, `+rowColumns(shown)+` FROM results JOIN ranked USING (instance) WHERE sweep = $1 AND rank <= $3 ORDER BY first, rank`,
		pgx.QueryExecModeDescribeExec, sweep, groups, each)
}
