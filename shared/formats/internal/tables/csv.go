// Package tables reads rows of numbers: text, JSON, NumPy, workbooks and Parquet.
package tables

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// Text is any table in plain text. It is what a text of no other format is taken for.
var Text = reading.Format{Name: "table", Read: func(r *reading.Reading) error {
	separator, err := r.Selector.Choice("separator", slices.Sorted(maps.Keys(separators))...)
	if err != nil {
		return err
	}
	if long := findLongRows(r, separators[separator]); long != nil {
		r.Format = textFormat(r, long.separator)
		return long.read(r)
	}
	t, err := beginText(r, r.Text().Lines(), separators[separator])
	if err != nil {
		return err
	}
	r.Format = textFormat(r, t.separator)
	return t.read()
}}

func textFormat(r *reading.Reading, separator byte) string {
	if separator != blanks {
		return "csv"
	}
	return map[bool]string{true: "xyz", false: "table"}[r.Ext() == ".xyz"]
}

// textTable is a table in text on its way in.
type textTable struct {
	*layout
	reading *reading.Reading
	lines   rowReader
	table   *rows.Table
	row     rows.Texts
	footer  *footer

	comments string // as the selector gives it
	named    bool   // the first column is names
	passed   tally  // comments that would fit as rows
	taken    tally  // and those that were taken as such
	rows     int    // since the last count
}

// tally counts some lines.
type tally struct{ count, first int }

func (t *tally) add(line int) { t.count, t.first = t.count+1, cmp.Or(t.first, line) }

func beginText(r *reading.Reading, lines *scan.Lines, separator byte) (*textTable, error) {
	skip, errSkip := r.Selector.Count("skip")
	header, errHeader := r.Selector.Choice("header", "yes", "no")
	comments, errComments := r.Selector.Choice("comments", "yes", "no")
	if err := cmp.Or(errSkip, errHeader, errComments); err != nil {
		return nil, err
	}
	for found := true; skip > 0 && found; skip-- {
		_, found = lines.Next()
	}
	t := &textTable{reading: r, lines: rowReader{lines, comments == "no"}, comments: comments}
	s := takeSample(t.lines)
	var err error
	if t.layout, err = findLayout(s.plain, s.comments, separator, header); err != nil && len(s.marked) > len(s.plain) && comments == "" {
		t.layout, err = findLayout(s.marked, s.comments, separator, header) // every name begins with #
	}
	if err = cmp.Or(lines.Err(), err); err != nil {
		return nil, err
	}
	columns := t.columns()
	if t.table, err = rows.Begin(r, columns, t.extent(s.all)); err != nil {
		return nil, scan.ErrorAt(cmp.Or(t.headerLine, t.data[0].line), "%w", err)
	}
	t.named = !columns[0].Numeric && !columns[0].Geometry
	if first := t.cells[0]; header == "" && t.names == nil && len(t.cells) > 2 && isPandasHeader(first) && (len(first) > 1 || allFractions(t.cells[1:])) {
		r.Note("took line %d as a point, though pandas numbers its columns so; #header=yes takes it as a header", t.data[0].line)
	}
	if t.footer, err = newFooter(t, columns); err != nil {
		return nil, err
	}
	return t, t.findNotation()
}

func (t *textTable) findNotation() error {
	mark, err := t.reading.Selector.Choice("decimal", "point", "comma")
	if mark != "" || err != nil {
		t.row.Notation = rows.Notation{Decimal: map[string]byte{"point": '.', "comma": ','}[mark], Grouped: true}
		return err
	}
	var numbers []string
	for _, fields := range t.cells {
		for _, at := range t.table.Axes[:min(len(t.table.Axes), reading.MaxDimension)] {
			if at < len(fields) {
				numbers = append(numbers, fields[at])
			}
		}
	}
	var unclear string
	if t.row.Notation, unclear = rows.GuessNotation(numbers, t.separator); unclear != "" {
		at := slices.IndexFunc(t.cells, func(fields []string) bool { return slices.Contains(fields, unclear) })
		return scan.ErrorAt(t.data[at].line, "the comma in %q may mark decimals or thousands; add #decimal=comma or #decimal=point", unclear)
	}
	return nil
}

func (t *textTable) read() error {
	var fields []string
	for r, found := t.lines.next(); found; r, found = t.lines.next() {
		if r.line <= t.preamble || r.line < t.data[0].line && !r.isComment {
			continue
		}
		if fields = split(fields, r.text, t.separator); r.isComment && !t.takesComment(r, fields) {
			continue
		}
		if err := t.footer.pass(r.line, fields); err != nil {
			return err
		}
	}
	if err := cmp.Or(t.lines.Err(), t.footer.end()); err != nil {
		return err
	}
	if t.taken.count > 0 {
		t.reading.Note("took %s whose name begins like a comment, from line %d on; #comments=yes passes over such", reading.Count(t.taken.count, "row"), t.taken.first)
	}
	if t.passed.count > 0 && t.comments == "" {
		t.reading.Note("passed over %s that would fit as a row, from line %d on; #comments=no takes such", reading.Count(t.passed.count, "comment"), t.passed.first)
	}
	return t.checkCount()
}

// takesComment tells a row whose name begins with # from one that was put out of use.
func (t *textTable) takesComment(r row, fields []string) bool {
	if !t.fits(fields) || slices.Contains(t.table.Axes, 0) {
		return false
	}
	if point, parses := t.point(fields); !parses || point == nil && !strings.ContainsAny(fields[t.table.Axes[0]], "0123456789") {
		return false
	}
	if _, apart := uncommented(r.text); apart || !t.named || t.comments != "" {
		t.passed.add(r.line)
		return false
	}
	t.taken.add(r.line)
	return true
}

func (t *textTable) fits(fields []string) bool {
	return len(fields) >= t.width && filled(fields) <= t.width
}

// point tries a row. The point is nil for a geometry.
func (t *textTable) point(fields []string) (_ []float64, parses bool) {
	if !t.fits(fields) || t.table.Geo != nil {
		return nil, t.fits(fields)
	}
	point, err := t.table.Point(&rows.Texts{Cells: fields, Notation: t.row.Notation})
	return point, err == nil
}

func (t *textTable) checkCount() error {
	if t.countLine > 0 && t.count != t.rows {
		return scan.ErrorAt(t.countLine, "this line announces %d points, but %d follow; #skip=%d ignores it", t.count, t.rows, t.countLine)
	}
	return nil
}

func (t *textTable) add(line int, fields []string) error {
	if !t.fits(fields) {
		return t.misfit(line, fields)
	}
	t.row.Cells = fields
	err := t.table.Add(line, &t.row)
	if err == nil {
		t.rows++
		return nil
	}
	bad, is := errors.AsType[*rows.NotANumber](err)
	switch {
	case is && t.names != nil && slices.Equal(fields[:t.width], t.names):
		t.reading.Note("passed over the header where it comes again, as in files that were joined")
		return nil
	case is && rows.LooksNumeric(bad.Cell):
		return scan.ErrorAt(line, "%.40q in column %s does not fit the decimal mark of the other numbers; #decimal=point or #decimal=comma says which it is", bad.Cell, bad.Column)
	case is && t.rows == 0 && t.headerLine == 0:
		return scan.ErrorAt(line, "%w; if this line is a header, add #header=yes, and if a title, #skip=%d", bad, line)
	}
	return err
}

// misfit takes the count of a further scan, as in a PTS file. Any other row of another width is an error.
func (t *textTable) misfit(line int, fields []string) error {
	if count, err := strconv.Atoi(fields[0]); err == nil && filled(fields) == 1 && t.countLine > 0 && t.reading.Ext() == ".pts" {
		err = t.checkCount()
		t.count, t.countLine, t.rows = count, line, 0
		return err
	}
	hint := ""
	if t.rows > 0 && countValues(fields) == 0 {
		hint = "; if the table ends above it, #footer=N passes over the last N rows"
	}
	return scan.ErrorAt(line, "the row has %d fields, but line %d has %d%s", filled(fields), cmp.Or(t.headerLine, t.widthLine), t.width, hint)
}
