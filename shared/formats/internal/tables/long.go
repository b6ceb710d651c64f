package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// A row of longRow bytes has more numbers than a point may. Its first shownOfRow show how they are written.
const longRow, shownOfRow = 64 << 10, 4 << 10

// longRows is a table with a row for each axis, and too many columns to describe each.
type longRows struct {
	separator byte
	notation  rows.Notation
	labelled  bool
}

// findLongRows returns nil for any other table, and if the selector asks for more than that.
func findLongRows(r *reading.Reading, separator byte) *longRows {
	for _, key := range [...]string{"columns", "header", "skip", "decimal", "footer", "comments"} {
		if r.Selector.Peek(key) != "" || r.Selects() {
			return nil
		}
	}
	first, found, head := row{isComment: true}, true, rowReader{Lines: scan.String(r.Head(2*longRow), 1).Lines()}
	for found && first.isComment {
		first, found = head.next()
	}
	if len(first.text) < longRow {
		return nil
	}
	l := &longRows{separator: cmp.Or(separator, guessSeparator([]row{{text: first.text[:shownOfRow]}}))}
	fields := split(nil, first.text[:shownOfRow], l.separator)
	if fields = fields[:max(0, len(fields)-1)]; len(fields) < 2 || countValues(fields[1:]) < len(fields)-1 || rows.CountsFrom(0, fields[1:]) {
		return nil
	}
	var unclear string
	if l.notation, unclear = rows.GuessNotation(fields[1:], l.separator); unclear != "" {
		return nil
	}
	l.labelled = countValues(fields[:1]) == 0
	return l
}

func (l *longRows) read(r *reading.Reading) (err error) {
	var axis []float64
	lines := rowReader{Lines: r.Text().Lines()}
	for row, found := lines.next(); found && r.Err() == nil; row, found = lines.next() {
		if row.isComment {
			continue
		}
		if r.Len() == 3 && r.Selector.Peek("transpose") == "" {
			return lines.Errorf("its rows have %d numbers, and a point may have %d; add #transpose=yes if each row is an axis", len(axis), reading.MaxDimension)
		}
		if axis, err = l.parse(axis[:0], row.text); err != nil {
			return lines.Errorf("%w", err)
		}
		r.Add(row.line, axis...)
	}
	r.Transposed, err = rows.Turn(r, rows.Extent{Rows: r.Len()}, len(axis))
	return cmp.Or(lines.Err(), err)
}

func (l *longRows) parse(axis []float64, text string) ([]float64, error) {
	if text = strings.TrimRight(text, " \t"+string(l.separator)); l.separator == blanks {
		text = strings.ReplaceAll(text, "\t", " ")
	}
	// Growing by steps would leave several times its size behind.
	axis = slices.Grow(axis, min(strings.Count(text, string(l.separator))+1, len(text)/2+1, reading.MaxPoints))
	for column, more := 1, true; more && len(axis) <= reading.MaxPoints; column++ {
		var field string
		if field, text, more = cutField(text, l.separator); column == 1 && l.labelled {
			continue
		}
		x, isNumber := l.notation.Value(strings.TrimSpace(field))
		if !isNumber {
			return nil, &rows.NotANumber{Cell: field, Column: fmt.Sprint(column)}
		}
		axis = append(axis, x)
	}
	return axis, nil
}
