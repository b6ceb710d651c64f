package reader

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// The first rows of a table decide its layout, and all others must then fit it.
const (
	sampleRows  = 64
	sampleBytes = 1 << 20
)

// layout is the shape of a table: any title, count and header, and then the data.
type layout struct {
	separator byte
	columns   []column
	first     row // of the data

	count, countLine      int
	headerLine, widthLine int // 0 for no header; a row of the usual width

	sample      [][]string // the first rows of the data
	sampleLines []int
}

func (r *Reading) findLayout() (*layout, error) {
	skip, errSkip := r.Selector.Count("skip")
	separator, errSeparator := r.Selector.Choice("separator", slices.Sorted(maps.Keys(separators))...)
	header, errHeader := r.Selector.Choice("header", "yes", "no")
	if err := cmp.Or(errSkip, errSeparator, errHeader); err != nil {
		return nil, err
	}
	rows := firstRows(r.Text, skip)
	if len(rows) == 0 {
		return nil, errors.New("it has no points, only comments and blank lines")
	}
	l := &layout{separator: separators[separator]}
	if separator == "" {
		l.separator = guessSeparator(rows)
	}
	table := make([][]string, len(rows))
	for i, row := range rows {
		table[i] = split(nil, row.text, l.separator)
	}
	width, usual := usualWidth(table)
	start, err := findData(rows, table, width, header)
	if err != nil {
		return nil, err
	}
	l.first, l.sample, l.widthLine = rows[start], table[start:], rows[usual].line
	for _, row := range rows[start:] {
		l.sampleLines = append(l.sampleLines, row.line)
	}
	names := l.readPreamble(rows[:start], table[:start], width, header)
	if len(names) == 1 && width == 2 && l.separator == ',' && separator == "" {
		return nil, errorAt(l.first.line, "this may be two numbers or one with a decimal comma; add #separator=comma or #separator=semicolon")
	}
	l.describe(names, width)
	return l, nil
}

func firstRows(text string, skip int) (rows []row) {
	l := lines{rest: text}
	for ; skip > 0 && l.rest != ""; skip-- {
		l.next()
	}
	for size := 0; len(rows) < sampleRows && (size < sampleBytes || len(rows) < 3); {
		row, found := nextRow(&l)
		if !found {
			break
		}
		if len(rows) > 0 || !strings.HasPrefix(strings.Trim(row.text, `"`), "sep=") { // Excel's hint
			rows, size = append(rows, row), size+len(row.text)
		}
	}
	return rows
}

func countNumbers(fields []string) (count int) {
	for _, field := range fields {
		if looksNumeric(field) {
			count++
		}
	}
	return count
}

// startsAsNumbers reports whether a row has several words that each begin like a number, whatever
// separates them. Such a row is never taken for a title or a header.
func startsAsNumbers(text string) bool {
	text, _, _ = strings.Cut(text, " # ")
	words := strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune(" \t,;|\"", c) })
	return len(words) > 1 && !slices.ContainsFunc(words, func(word string) bool {
		word = strings.TrimLeft(word, "+-.\u2212")
		return word == "" || word[0] < '0' || word[0] > '9'
	})
}

// guessSeparator takes the separator under which the largest share of the fields are numbers.
func guessSeparator(rows []row) byte {
	best, bestShare, first := byte(blanks), 0.0, slices.IndexFunc(rows, func(r row) bool { return startsAsNumbers(r.text) })
	if first < 0 || first > len(rows)/2 {
		first = len(rows) / 2 // past any preamble
	}
	for _, separator := range [...]byte{'\t', ';', '|', ',', blanks} {
		var fields []string
		numbers, total, cut := 0, 0, 0
		for _, row := range rows[first:] {
			fields = split(fields, row.text, separator)
			numbers, total, cut = numbers+countNumbers(fields), total+filled(fields), cut+min(1, max(0, len(fields)-1))
		}
		if share := float64(numbers) / float64(total); share > bestShare && 2*cut >= len(rows)-first {
			best, bestShare = separator, share
		}
	}
	if bestShare == 0 && strings.Contains(rows[0].text, ",") && !looksNumeric(rows[0].text) {
		return ','
	}
	return best
}

// usualWidth returns the commonest number of fields among the rows with numbers, and such a row.
// A lone number on top is a count unless the others are alone too.
func usualWidth(table [][]string) (width, example int) {
	votes, first := map[int]int{}, map[int]int{}
	for i, fields := range slices.Backward(table) {
		if w := filled(fields); countNumbers(fields) > 0 && (w > 1 || i > 0 || len(votes) == 0) {
			if votes[w], first[w] = votes[w]+1, i; votes[w] >= votes[width] {
				width = w
			}
		}
	}
	return width, first[width]
}

// findData returns the first row of the data. A row that has a number and the usual width, or only
// numbers, is data however wrong the rest of it is, so that a faulty first row is never skipped.
func findData(rows []row, table [][]string, width int, header string) (int, error) {
	start := map[string]int{"yes": 1, "no": 0}[header]
	for sawNumbers := false; header == "" && start < len(table); start++ {
		fields := table[start]
		numbers, w := countNumbers(fields), filled(fields)
		_, notCount := strconv.Atoi(fields[0])
		isCount := w == 1 && width > 1 && notCount == nil && !sawNumbers
		isTitle := numbers < w && slices.ContainsFunc(table[start+1:min(start+4, len(table))], isHeader(width))
		if sawNumbers = sawNumbers || isCount; !isCount && !isTitle && (numbers > 0 && (w == width || looksNumeric(fields[0])) || startsAsNumbers(rows[start].text)) {
			break
		}
	}
	if header == "" && start < len(table)-1 && isPandasHeader(table[start]) {
		if table[start][0] == "" {
			start++
		} else if len(table)-start > 5 && allFractions(table[start+1:]) {
			return 0, errorAt(rows[start].line, "this row may be a point, or the column numbers that pandas writes; add #header=no or #header=yes")
		}
	}
	if start >= len(table) {
		return 0, errorAt(rows[len(rows)-1].line, "no row of numbers up to here; #skip=N passes over the first N lines")
	}
	return start, nil
}

func isHeader(width int) func([]string) bool {
	return func(fields []string) bool {
		known, _ := knownColumns(namedOnly(fields))
		return filled(fields) == width && countNumbers(fields) == 0 && known != nil
	}
}

func namedOnly(names []string) []column {
	columns := make([]column, len(names))
	for i, name := range names {
		columns[i].name = name
	}
	return columns
}

// isPandasHeader matches 0,1,2 with or without the empty name of the index before it.
func isPandasHeader(fields []string) bool {
	if fields[0] == "" {
		fields = fields[1:]
	}
	return len(fields) > 1 && countsFrom(0, fields)
}

func countsFrom(first int, fields []string) bool {
	for i, field := range fields {
		if field != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

func allFractions(table [][]string) bool {
	return !slices.ContainsFunc(slices.Concat(table...), func(field string) bool { return !strings.ContainsAny(field, ".,") })
}

// readPreamble finds the count and the names among the rows above the data.
func (l *layout) readPreamble(rows []row, table [][]string, width int, header string) (names []string) {
	for i, fields := range table {
		count, notCount := strconv.Atoi(fields[0])
		known, _ := knownColumns(namedOnly(fields))
		switch w := filled(fields); {
		case w == 1 && width > 1 && notCount == nil && header == "":
			l.count, l.countLine = count, rows[i].line
		case known != nil || header == "yes" || w == 1 && plainName(fields[0]) == "x":
			names, l.headerLine = fields[:w], rows[i].line
		case (w == width || w == width-1 && strings.HasPrefix(l.first.text, `"`) && strings.HasPrefix(rows[i].text, `"`) || w > width && len(l.sample[0]) >= w) && (names == nil || !isHeader(width)(names)) && l.countLine == 0:
			names, l.headerLine = fields[:w], rows[i].line // a row of units leaves known names alone
		}
	}
	if names == nil && header == "" && l.first.comment != "" { // as numpy.savetxt writes a header
		for _, separator := range [...]byte{l.separator, blanks, ','} {
			if fields := split(nil, l.first.comment, separator); isHeader(width)(fields) {
				return fields
			}
		}
	}
	return names
}

// describe sets the columns from the names and the sample.
func (l *layout) describe(names []string, width int) {
	if len(names) == width-1 && len(names) > 0 && strings.HasPrefix(l.first.text, `"`) {
		names = slices.Concat([]string{""}, names) // R leaves the row names out of the header
	}
	if names == nil {
		names = make([]string, width)
	}
	l.columns = namedOnly(names)
	for at := range l.columns {
		var values []string
		for _, fields := range l.sample {
			if at < len(fields) {
				values = append(values, fields[at])
			}
		}
		l.columns[at].numeric = slices.ContainsFunc(values, looksNumeric)
		l.columns[at].counts = len(values) >= 10 && (countsFrom(0, values) || countsFrom(1, values)) && l.headerLine > 0
	}
}
