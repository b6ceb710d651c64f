package tables

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// layout is the shape of a table: any title, count and header, and then the data.
type layout struct {
	separator byte
	names     []string // nil without a header
	width     int
	preamble  int // its last line

	count, countLine      int
	headerLine, widthLine int // 0 for no header; a row of the usual width

	data  []row // the first rows
	cells [][]string
}

func findLayout(sample, comments []row, separator byte, header string) (*layout, error) {
	if len(sample) == 0 {
		return nil, errors.New("it has no points, only comments and blank lines")
	}
	l := &layout{separator: separator}
	if separator == 0 {
		l.separator = guessSeparator(sample)
	}
	table := make([][]string, len(sample))
	for i, r := range sample {
		table[i] = split(nil, r.text, l.separator)
	}
	width, usual := usualWidth(table)
	start, err := findData(sample, table, width, header)
	if err != nil {
		return nil, err
	}
	l.data, l.cells, l.width, l.widthLine = sample[start:], table[start:], width, sample[usual].line
	if l.readPreamble(sample[:start], table[:start], header); l.names == nil && header == "" {
		l.names = l.commentedNames(comments)
	}
	if len(l.names) == 1 && width == 2 && l.separator == ',' && separator == 0 {
		return nil, scan.ErrorAt(l.data[0].line, "this may be two numbers or one with a decimal comma; add #separator=comma or #separator=semicolon")
	}
	if len(l.names) == width-1 && len(l.names) > 0 && strings.HasPrefix(l.data[0].text, `"`) {
		l.names = slices.Concat([]string{""}, l.names) // R leaves the row names out of the header
	}
	l.width = cmp.Or(len(l.names), width)
	return l, nil
}

// usualWidth returns the commonest number of fields among the rows with numbers, and such a row.
// A lone number on top is a count unless the others are alone too.
func usualWidth(table [][]string) (width, example int) {
	votes, first := map[int]int{}, map[int]int{}
	for i, fields := range slices.Backward(table) {
		if w := filled(fields); countValues(fields) > 0 && (w > 1 || i > 0 || len(votes) == 0) {
			if votes[w], first[w] = votes[w]+1, i; votes[w] > votes[width] || votes[w] == votes[width] && (w > 1 || width == 0) {
				width = w
			}
		}
	}
	if last := table[len(table)-1]; width == 0 && isHeader(filled(last))(table[0]) { // over angles like 05:34:32
		return filled(last), 0
	}
	return width, first[width]
}

// findData returns the first row of the data. A row that has a number and the usual width, or only
// numbers, is data however wrong the rest of it is, so that a faulty first row is never skipped.
func findData(sample []row, table [][]string, width int, header string) (int, error) {
	start := map[string]int{"yes": 1, "no": 0}[header]
	for sawNumbers := false; header == "" && start < len(table); start++ {
		fields := table[start]
		numbers, w := countValues(fields), filled(fields)
		_, notCount := strconv.Atoi(fields[0])
		isCount := w == 1 && width > 1 && notCount == nil && !sawNumbers
		isTitle := numbers < w && slices.ContainsFunc(table[start+1:min(start+4, len(table))], isHeader(width))
		isData := numbers > 0 && (w == width || countValues(fields[:1]) > 0) || startsAsNumbers(sample[start].text) ||
			start > 0 && len(fields) == len(table[start-1]) && isHeader(len(fields))(table[start-1]) && (numbers > 0 || !isUnits(fields))
		if sawNumbers = sawNumbers || isCount; !isCount && !isTitle && isData {
			break
		}
	}
	if header == "" && start < len(table)-1 && isPandasHeader(table[start]) {
		if table[start][0] == "" {
			start++
		} else if len(table)-start > 5 && len(table[start]) > 1 && allFractions(table[start+1:]) {
			return 0, scan.ErrorAt(sample[start].line, "this row may be a point, or the column numbers that pandas writes; add #header=no or #header=yes")
		}
	}
	if start >= len(table) {
		return 0, scan.ErrorAt(sample[len(sample)-1].line, "no row of numbers up to here; #skip=N passes over the first N lines")
	}
	return start, nil
}

func isHeader(width int) func([]string) bool {
	return func(fields []string) bool {
		return filled(fields) == width && countValues(fields) == 0 && rows.NameAxes(fields)
	}
}

// isUnits matches a row below a header in which no field begins like a number.
func isUnits(fields []string) bool {
	return !slices.ContainsFunc(fields, func(field string) bool { return startsAsNumbers(field+" 0") && field != "" })
}

// isPandasHeader matches 0,1,2 with or without the empty name of the index before it.
func isPandasHeader(fields []string) bool {
	if fields[0] == "" && len(fields) > 2 {
		fields = fields[1:]
	}
	return rows.CountsFrom(0, fields)
}

func allFractions(table [][]string) bool {
	return !slices.ContainsFunc(slices.Concat(table...), func(field string) bool { return !strings.ContainsAny(field, ".,") })
}

// columns describes the columns by the names and the sample.
func (l *layout) columns() []rows.Column {
	columns, values := make([]rows.Column, l.width), make([]string, 0, l.width*len(l.cells))
	for at := range columns {
		name, from := "", len(values)
		if l.names != nil {
			name = l.names[at]
		}
		for _, fields := range l.cells {
			if at < len(fields) {
				values = append(values, fields[at])
			}
		}
		columns[at] = rows.TextColumn(name, values[from:])
	}
	return columns
}

// extent tells a table of a few long rows, and one whose rows are labelled x, y and z.
func (l *layout) extent(all bool) (e rows.Extent) {
	if !all {
		return e
	}
	labels := ""
	for _, fields := range l.cells {
		labels += strings.ToLower(fields[0]) + " "
	}
	return rows.Extent{Rows: len(l.cells), ByAxis: labels == "x y " || labels == "x y z "}
}
