// Package option gives the rest of the program the table of the solver's options, without making it public.
//
// Package solver declares the table beside its Options. Flags, completions, sweep files, keys, stored
// columns and exported commands all come from it.
package option

import (
	"strings"
	"time"
)

// Option is one row of the table for the options O.
type Option[O any] struct {
	Name string // in sweep files; a flag has - for _
	// Kind stands for the value in the help. An option without one is a switch.
	Kind    string
	Usage   string   // the help, which the choices follow
	Choices []string // if it takes one of a few names
	// Default is the text of the value that a zero field stands for. Options that are added must do without,
	// since all that was stored before them lacks their fields.
	Default string
	// Field points to a string, bool, int, float64, *float64, []float64 or time.Duration, or is a Range.
	Field func(*O) any
	// Check is given options with their defaults. It may be nil.
	Check func(*O) error
	// Idle says why the option has no effect beside the others, which have their defaults, or returns "". It may be nil.
	Idle func(*O) string
	// PointsOnly marks an option that means nothing for two curves, and CurvesOnly one that is for those alone.
	PointsOnly, CurvesOnly bool

	// Stored names the fields in the table of instances, and Shown the option in the view results, where
	// those differ from Name.
	Stored []string
	Shown  string
}

// Range is the field of an option of the form MIN:MAX.
type Range struct{ Min, Max *float64 }

var declared any

// Declare makes a table the one that Table returns.
func Declare[O any](table []Option[O]) []Option[O] {
	declared = table
	return table
}

// Table returns the table of solver.Options, which is declared wherever that type can be named.
func Table[O any]() []Option[O] { return declared.([]Option[O]) }

// Flag returns the name of the option's flag.
func (o *Option[O]) Flag() string { return strings.ReplaceAll(o.Name, "_", "-") }

// Columns returns the names of the option's fields in the table of instances.
func (o *Option[O]) Columns() []string {
	if o.Stored == nil {
		return []string{o.Name}
	}
	return o.Stored
}

// AppendFields appends a pointer for each of the option's columns, of a type that a database driver knows.
func (o *Option[O]) AppendFields(fields []any, options *O) []any {
	switch field := o.Field(options).(type) {
	case Range:
		return append(fields, field.Min, field.Max)
	case *time.Duration:
		return append(fields, (*int64)(field))
	default:
		return append(fields, field)
	}
}

// Numeric reports that the option is one number, which may have a unit.
func (o *Option[O]) Numeric() bool {
	switch o.Field(new(O)).(type) {
	case *int, *float64, **float64, *time.Duration:
		return true
	}
	return false
}
