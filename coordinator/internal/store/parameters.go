package store

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
)

// Parameter is something that a sweep can vary: a column of the view results, or a label.
type Parameter struct {
	Name    string // the column, or LabelPrefix and the key
	Numeric bool
	Option  bool // of the solver's, and so never part of an input
	Choice  bool // its values are words that speak for themselves
}

// LabelPrefix begins the name of a label.
const LabelPrefix = "label."

// parameters begin with those of the input, and end with the seed.
var parameters = func() []Parameter {
	all := []Parameter{
		{Name: "input", Choice: true}, {Name: "curve_name", Choice: true}, {Name: "points_name", Choice: true},
		{Name: "n", Numeric: true}, {Name: "k", Numeric: true}, {Name: "dimension", Numeric: true},
		{Name: "noise", Numeric: true}, {Name: "motion"}, {Name: "spikes", Numeric: true},
	}
	for _, o := range options {
		all = append(all, Parameter{cmp.Or(o.Shown, o.Name), o.Numeric(), true, o.Choices != nil})
	}
	return append(all, Parameter{Name: "seed", Numeric: true})
}()

// ParameterNamed returns the parameter of a name, if there can be one.
func ParameterNamed(name string) (Parameter, bool) {
	if at := slices.IndexFunc(parameters, func(p Parameter) bool { return p.Name == name }); at >= 0 {
		return parameters[at], true
	}
	return Parameter{Name: name}, strings.HasPrefix(name, LabelPrefix) && checkText(name) == nil
}

var titles = map[string]string{"requested_method": "method", "n": "vertices", "k": "points", "with_coupling": "coupling"}

// Title returns the parameter's name for people.
func (p Parameter) Title() string {
	if key, isLabel := strings.CutPrefix(p.Name, LabelPrefix); isLabel {
		return key
	}
	return cmp.Or(titles[p.Name], strings.ReplaceAll(p.Name, "_", " "))
}

// value returns what to group and sort by. Some options are named by words that SQL reserves.
func (p Parameter) value() string {
	if key, isLabel := strings.CutPrefix(p.Name, LabelPrefix); isLabel {
		return `(labels -> E'` + strings.NewReplacer(`\`, `\\`, `'`, `''`).Replace(key) + `')`
	}
	return pgx.Identifier{p.Name}.Sanitize()
}

// text returns the value as text.
func (p Parameter) text() string {
	if strings.HasPrefix(p.Name, LabelPrefix) {
		return "(" + p.value() + " #>> '{}')"
	}
	return p.value() + "::text"
}

// unnamed holds for an input that is named after its files.
const unnamed = `right(input, length(points_file) + 1) = ' ' || points_file`

// short is text, but gives such an input by its names, which have room in a chart.
func (p Parameter) short() string {
	if p.Name == "input" {
		return `CASE WHEN ` + unnamed + ` THEN curve_name || CASE WHEN against THEN ' against ' ELSE ' in ' END || points_name
			WHEN input = curve_file || ' planted' THEN curve_name ELSE input END`
	}
	return p.text()
}

// varies returns an aggregate over the rows r and the first row f. An input that has no such parameter does not count.
func (p Parameter) varies() string {
	switch column := p.value(); {
	case p.Name == "scale":
		return `bool_or(r.scale_min <> f.scale_min OR r.scale_max <> f.scale_max)`
	case p.Option || p.Name == "input":
		return fmt.Sprintf(`bool_or(r.%s IS DISTINCT FROM f.%[1]s)`, column)
	case p.Numeric:
		return fmt.Sprintf(`min(r.%s) <> max(r.%[1]s)`, column)
	default:
		return fmt.Sprintf(`min(r.%s COLLATE "C") <> max(r.%[1]s COLLATE "C")`, column)
	}
}

// Study is what a sweep is about.
type Study struct {
	Varied             []Parameter // those with more than one value
	Labels             []Parameter // all
	Generated, Against bool        // some instance is
}

// Varies reports whether a parameter is among the varied ones.
func (s *Study) Varies(name string) bool {
	return slices.ContainsFunc(s.Varied, func(p Parameter) bool { return p.Name == name })
}

// Study looks at all instances of a sweep, in one pass unless they have labels.
func (s *Store) Study(ctx context.Context, sweep string) (study Study, err error) {
	tests := make([]string, len(parameters))
	for i, p := range parameters {
		tests[i] = "coalesce(" + p.varies() + ", false)"
	}
	var varies []bool
	var labelled, byNames bool
	err = s.pool.QueryRow(ctx, `
		SELECT ARRAY[`+strings.Join(tests, ", ")+`], count(r.motion) > 0, coalesce(bool_or(r.against), false), count(r.labels) > 0,
			EXISTS (SELECT FROM results WHERE sweep = $1 AND `+unnamed+`)
		FROM results r, (SELECT * FROM results WHERE sweep = $1 AND instance = 1 LIMIT 1) f WHERE r.sweep = $1`, pgx.QueryExecModeCacheDescribe, sweep).
		Scan(&varies, &study.Generated, &study.Against, &labelled, &byNames)
	for i, does := range varies {
		if p := parameters[i]; does && (byNames || !strings.HasSuffix(p.Name, "_name")) { // else the input's own name says it all
			study.Varied = append(study.Varied, p)
		}
	}
	if err == nil && labelled {
		err = s.addLabels(ctx, sweep, &study)
	}
	return study, unmigrated(err)
}

// mostLabels bounds the keys that get columns and menus.
const mostLabels = 30

func (s *Store) addLabels(ctx context.Context, sweep string, study *Study) error {
	var key string
	var varies bool
	rows, _ := s.pool.Query(ctx, `
		WITH sets AS (SELECT DISTINCT labels FROM results WHERE sweep = $1)
		SELECT key, count(DISTINCT value) > 1 OR count(*) < (SELECT count(*) FROM sets) FROM sets, jsonb_each(labels) GROUP BY key ORDER BY key LIMIT $2`, sweep, mostLabels)
	_, err := pgx.ForEachRow(rows, []any{&key, &varies}, func() error {
		p := Parameter{Name: LabelPrefix + key}
		if study.Labels = append(study.Labels, p); varies {
			study.Varied = append(study.Varied, p)
		}
		return nil
	})
	return err
}

// Values returns those of a parameter in a sweep, in order. Of more than limit, it returns any.
func (s *Store) Values(ctx context.Context, sweep string, p Parameter, limit int) ([]string, error) {
	return collect(ctx, s, pgx.RowTo[string], fmt.Sprintf(`
		SELECT text FROM (SELECT %s AS value, min(%s) AS text FROM results WHERE sweep = $1 AND %[1]s IS NOT NULL GROUP BY 1 LIMIT $2) found
		ORDER BY value`, p.value(), p.text()), sweep, limit)
}

// texts returns an array of some parameters as text, with "" for none.
func texts(of []Parameter, text func(Parameter) string) string {
	list := make([]string, len(of))
	for i, p := range of {
		list[i] = "coalesce(" + text(p) + ", '')"
	}
	return "ARRAY[" + strings.Join(list, ", ") + "]::text[]"
}

// Combinations returns some of those that the parameters have among the rows of a filter.
func (s *Store) Combinations(ctx context.Context, f Filter, of []Parameter, limit int) ([][]string, error) {
	from, args := f.from(limit)
	return collect(ctx, s, pgx.RowTo[[]string], `SELECT DISTINCT `+texts(of, Parameter.text)+from+` LIMIT $2`, args...)
}
