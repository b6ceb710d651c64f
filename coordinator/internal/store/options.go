package store

import (
	"github.com/tcpsm/tcpsm/internal/option"
	"github.com/tcpsm/tcpsm/shared/solver"
)

var options = option.Table[solver.Options]()

// optionColumns are those of the table of instances that hold the options.
var optionColumns = func() (columns []string) {
	for i := range options {
		columns = append(columns, options[i].Columns()...)
	}
	return columns
}()

// appendOptions appends a pointer for each of those columns, to write from or to scan into.
func appendOptions(row []any, of *solver.Options) []any {
	for i := range options {
		row = options[i].AppendFields(row, of)
	}
	return row
}
