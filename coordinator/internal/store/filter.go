package store

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"
)

// Filter selects some of a sweep's rows. An empty field selects all.
type Filter struct {
	Sweep  string
	Input  string // any part of the name
	Status string
	Equal  map[Parameter]string
}

// Check refuses what no row can have.
func (f Filter) Check() error {
	return checkText(strings.Join(append(slices.Collect(maps.Values(f.Equal)), f.Sweep, f.Input, f.Status), " "))
}

// from returns the clauses FROM and WHERE, and the arguments of a query: the sweep, some of its own, and more. That is
// planned anew each time, for the size of its sweep.
func (f Filter) from(own ...any) (clauses string, args []any) {
	args = append([]any{pgx.QueryExecModeDescribeExec, f.Sweep}, own...)
	next := func(value any) string {
		args = append(args, value)
		return "$" + strconv.Itoa(len(args)-1)
	}
	clauses = ` FROM results WHERE sweep = $1`
	if f.Input != "" {
		clauses += ` AND strpos(input, ` + next(f.Input) + `) > 0`
	}
	if f.Status != "" {
		clauses += ` AND status = ` + next(f.Status)
	}
	for p, text := range f.Equal {
		switch number, notANumber := strconv.ParseFloat(text, 64); {
		case p.Name == "requested_method":
			clauses += ` AND ` + next(text) + ` IN (method, requested_method)`
		case p.Numeric && notANumber == nil:
			clauses += ` AND ` + p.value() + ` = ` + next(number) + `::float8`
		default:
			clauses += ` AND ` + p.text() + ` = ` + next(text)
		}
	}
	return clauses, args
}
