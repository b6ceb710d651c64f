package store

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
)

const (
	// finished holds for an instance whose search has come to its end.
	finished = `status IN ('optimal', 'approximate', 'feasible', 'infeasible', 'undecided')`
	// proven holds for a distance that is known to be the least, whatever the instance has asked, and even if a later match has timed out.
	proven = `(status = 'optimal' OR finished_at IS NOT NULL AND (distance - lower_bound <= tolerance * greatest(distance, 1e-200) OR top > 1
		AND instance IN (SELECT instance FROM tcpsm_matches WHERE sweep = $1 AND rank = 1 AND status = 'optimal')))`
)

// Measure is what a chart shows: a value of the instances that it is about, which is sure for some of them, and for
// others only a bound.
type Measure struct{ about, value, sure, bound string }

// The measures. A decision ends with any placement that is near enough, so it has no distance to chart.
var (
	Distance  = Measure{`epsilon IS NULL`, `distance`, proven, `finished_at IS NOT NULL AND NOT ` + proven}
	Seconds   = Measure{`true`, `seconds`, finished, `status = 'time_limit'`}
	Recovered = Measure{`motion IS NOT NULL`, `recovered::integer`, finished, `false`}
	Feasible  = Measure{`epsilon IS NOT NULL`, `(status = 'feasible')::integer`, `status IN ('feasible', 'infeasible')`, `false`}
)

// Sample summarises some values.
type Sample struct {
	Count     int
	Quartiles []float64 // nil if there are none
}

// Group summarises the instances that share a value of a parameter, and a series.
type Group struct {
	Rank, Values        int // of the value from 0, and how many there are
	Label               string
	Position            float64 // the value, if it is a number
	Series              []string
	Instances, Finished int
	Sure, Bound         Sample
	Positive            int    // the sure values above 0
	Unit                string // of the lengths, if they all have the same
}

// Groups summarises a measure by a parameter and by the series that some others make, in the order of those. Of more than
// limit values, neighbouring numbers are merged, and of names the first are taken.
func (s *Store) Groups(ctx context.Context, f Filter, m Measure, by Parameter, series []Parameter, limit int) ([]Group, error) {
	value, rank, position := by.value(), "row_number() OVER (ORDER BY first)", "0"
	if by.Numeric {
		// Halving the least numbers would be an error. The median is computed without that check.
		value, rank, position = value+"::float8", "ntile($2::integer) OVER (ORDER BY x)", "percentile_cont(0.5) WITHIN GROUP (ORDER BY x)"
	}
	sample := func(which string) string {
		return fmt.Sprintf(`count(y) FILTER (WHERE %s), percentile_cont(ARRAY[0.25, 0.5, 0.75]) WITHIN GROUP (ORDER BY y) FILTER (WHERE %[1]s)`, which)
	}
	from, args := f.from(limit)
	return collect(ctx, s, func(row pgx.CollectableRow) (g Group, err error) {
		err = row.Scan(&g.Rank, &g.Values, &g.Label, &g.Position, &g.Series, &g.Instances, &g.Finished,
			&g.Sure.Count, &g.Sure.Quartiles, &g.Bound.Count, &g.Bound.Quartiles, &g.Positive, &g.Unit)
		return g, err
	}, `
		WITH points AS NOT MATERIALIZED (
			SELECT instance, `+value+` AS x, `+by.short()+` AS label, `+texts(series, Parameter.short)+` AS series, (`+m.value+`)::float8 AS y,
				`+unit+` AS unit, `+finished+` AS finished, `+m.sure+` AS sure, `+m.bound+` AS bound`+from+` AND `+m.about+` AND `+value+` IS NOT NULL
		), seen AS (SELECT x, min(label) AS label, min(instance) AS first FROM points GROUP BY x),
		ranked AS (SELECT x, label, `+rank+` - 1 AS rank, count(*) OVER () AS count FROM seen),
		named AS (SELECT rank, min(count) AS count, min(label) AS label, (`+position+`)::float8 AS position FROM ranked WHERE rank < $2 GROUP BY rank)
		SELECT rank, count, label, position, series, instances, finished, sure, sure_quartiles, bound, bound_quartiles, positive, unit FROM (
			SELECT rank, series, min(instance), count(*), count(*) FILTER (WHERE finished), `+sample("sure")+`, `+sample("bound")+`,
				count(*) FILTER (WHERE sure AND y > 0), CASE WHEN min(unit) = max(unit) THEN min(unit) ELSE '' END
			FROM points JOIN ranked USING (x) WHERE rank < $2 GROUP BY rank, series
		) summary (rank, series, first, instances, finished, sure, sure_quartiles, bound, bound_quartiles, positive, unit) JOIN named USING (rank)
		ORDER BY min(first) OVER (PARTITION BY series), rank`, args...)
}

// Side is the first curves of a sweep, or its first sets of points or second curves.
type Side struct {
	Files, Names []string
	Count        int // of all
}

// Sides returns those of the instances of files that a filter selects.
func (s *Store) Sides(ctx context.Context, f Filter, limit int) (sides [2]Side, err error) {
	from, args := f.from(limit)
	for i := 0; i < len(sides) && err == nil; i++ {
		err = s.pool.QueryRow(ctx, fmt.Sprintf(`
			SELECT array_agg(file ORDER BY first), array_agg(name ORDER BY first), coalesce(min(count), 0) FROM (
				SELECT %s_file AS file, min(%[1]s_name COLLATE "C") AS name, min(instance) AS first, count(*) OVER () AS count`, [2]string{"curve", "points"}[i])+
			from+` AND points_file IS NOT NULL GROUP BY 1 ORDER BY first LIMIT $2) side`, args...).Scan(&sides[i].Files, &sides[i].Names, &sides[i].Count)
	}
	return sides, err
}

// Cell is the distance of one pair of the sides, under some options.
type Cell struct {
	Options              []string
	Unit                 string
	Row, Column          int
	Instance             int
	Status               string
	Distance, LowerBound *float64
	Proven               bool
}

// Cells returns those of the first tables, each of which has one unit and one combination of some options. They are
// in the order of the tables, and then of the instances.
func (s *Store) Cells(ctx context.Context, f Filter, sides [2]Side, options []Parameter, tables int) ([]Cell, error) {
	from, args := f.from(sides[0].Files, sides[1].Files, tables)
	return collect(ctx, s, pgx.RowToStructByPos[Cell], `
		WITH cells AS (
			SELECT `+texts(options, Parameter.text)+` AS options, `+unit+` AS unit, array_position($2::text[], curve_file) - 1 AS i, array_position($3::text[], points_file) - 1 AS j,
				instance, status, distance, lower_bound, coalesce(`+proven+`, false) AS proven`+from+` AND curve_file = ANY($2::text[]) AND points_file = ANY($3::text[])
		)
		SELECT cells.* FROM cells JOIN (SELECT options, unit, min(instance) AS first FROM cells GROUP BY 1, 2 ORDER BY 3 LIMIT $4) firsts
		USING (options, unit) ORDER BY first, instance`, args...)
}
