package reader

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// blanks is the separator that stands for any run of spaces and tabs.
const blanks = ' '

var summaryWords = []string{"total", "sum", "mean", "average"}

var separators = map[string]byte{"tab": '\t', "semicolon": ';', "pipe": '|', "comma": ',', "space": blanks}

// row is a line of a table that is neither blank nor a comment.
type row struct {
	text    string
	line    int
	comment string // the comment just above it
	after   lines  // the rest of the file
}

// nextRow also joins the lines of a quoted field.
func nextRow(l *lines) (r row, found bool) {
	for {
		before := l.rest
		if r.text, found = l.next(); !found {
			return r, false
		}
		r.line = l.number
		switch text := strings.TrimLeftFunc(r.text, isFiller); {
		case text == "":
			continue
		case isComment(strings.TrimLeft(r.text, " \t")):
			r.comment = strings.TrimLeft(text, "#%/ \t")
			continue
		}
		for ahead, more := *l, strings.Count(r.text, `"`)%2 == 1; more && ahead.number < r.line+20; {
			var line string
			if line, more = ahead.next(); strings.Count(line, `"`)%2 == 1 {
				r.text, *l, more = strings.TrimSuffix(before[:len(before)-len(ahead.rest)], "\n"), ahead, false
			}
		}
		r.after = *l
		return r, true
	}
}

// isFiller matches what an empty row of a spreadsheet is made of.
func isFiller(c rune) bool {
	return c <= ' ' || c == ',' || c == ';' || c == '|' || c == '"' || c == '\u00a0'
}

func isComment(text string) bool {
	return (text[0] == '#' || text[0] == '%' || strings.HasPrefix(text, "//")) && !spreadsheetError().MatchString(text)
}

// spreadsheetError matches a row that starts with a cell like #DIV/0! or #N/A, in any language.
var spreadsheetError = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^#([\p{Lu}¡¿][\p{Lu}/.0]*[!?]|N/?[ABDV])([,;\t|]|$| +[-+.\d])|^##+[,;\t|][-+.\d]`)
})

// split returns the trimmed fields of a row, without a comment at its end.
func split(fields []string, text string, separator byte) []string {
	if at := strings.Index(text, " # "); at > 0 && strings.TrimLeftFunc(text[:at], isFiller) != "" && (separator == blanks || !strings.ContainsAny(text[at:], `"`+string(separator))) {
		text = text[:at]
	}
	switch {
	case strings.Contains(text, `"`):
		fields = splitQuoted(fields, text, separator)
	case separator == blanks:
		return splitBlanks(fields, text)
	default:
		fields = fields[:0]
		for at := strings.IndexByte(text, separator); at >= 0; at = strings.IndexByte(text, separator) {
			fields, text = append(fields, text[:at]), text[at+1:]
		}
		fields = append(fields, text)
	}
	for i, field := range fields {
		fields[i] = strings.TrimSpace(field)
	}
	return fields
}

func splitQuoted(fields []string, text string, separator byte) []string {
	if separator == blanks {
		text = strings.TrimSpace(strings.ReplaceAll(text, "\t", " "))
	}
	quoted := csv.NewReader(bufio.NewReaderSize(strings.NewReader(text), 16))
	quoted.Comma, quoted.LazyQuotes, quoted.TrimLeadingSpace = rune(separator), true, separator != '\t'
	record, err := quoted.Read()
	if err != nil {
		return append(fields[:0], text)
	}
	return record
}

// filled returns the number of fields up to the last that is not empty.
func filled(fields []string) int {
	n := len(fields)
	for n > 0 && fields[n-1] == "" {
		n--
	}
	return n
}

func readTable(r *Reading) error {
	l, err := r.findLayout()
	if err != nil {
		return err
	}
	chosen, err := r.chooseColumns(l.columns)
	if err != nil {
		return errorAt(cmp.Or(l.headerLine, l.first.line), "%w", err)
	}
	n, err := r.findNotation(l, chosen)
	if err != nil {
		return err
	}
	if err := r.expect(r.countRows(l), len(chosen)); err != nil {
		return err
	}
	var fields []string
	point, rest, rows := make([]float64, len(chosen)), l.first.after, 0
	for row, found := l.first, true; found; row, found = nextRow(&rest) {
		fields, rows = split(fields, row.text, l.separator), rows+1
		if len(fields) < len(l.columns) || filled(fields) > len(l.columns) {
			return errorAt(row.line, "the row has %d fields, but line %d has %d", filled(fields), cmp.Or(l.headerLine, l.widthLine), len(l.columns))
		}
		for d, at := range chosen {
			if point[d], found = n.value(fields[at]); !found {
				return notANumber(row.line, fields[at], label(l.columns, at), rows == 1 && l.headerLine == 0)
			}
		}
		if err := r.add(row.line, point...); err != nil {
			return err
		}
	}
	if at := slices.IndexFunc(fields, func(field string) bool { return slices.Contains(summaryWords, strings.ToLower(field)) }); at >= 0 {
		r.note("took the last row as a point, though it says %q; remove it if it sums up the others", fields[at])
	}
	if l.countLine > 0 && l.count != rows {
		return errorAt(l.countLine, "this line announces %d points, but %d follow; #skip=%d ignores it", l.count, rows, l.countLine)
	}
	if r.Format = "csv"; l.separator == blanks {
		r.Format = map[bool]string{true: "xyz", false: "table"}[r.Ext == ".xyz"]
	}
	return r.transposed()
}

// countRows bounds the rows by the lines, and counts them properly only near the limit.
func (r *Reading) countRows(l *layout) int {
	count := 2 + strings.Count(l.first.after.rest, "\n")
	if count <= MaxPoints && count*len(l.columns) <= MaxCoordinates {
		return count
	}
	count = 1
	for rest := l.first.after; ; count++ {
		if _, found := nextRow(&rest); !found {
			return count
		}
	}
}

func notANumber(line int, field, column string, mayBeHeader bool) error {
	switch {
	case looksNumeric(field):
		return errorAt(line, "%.40q in column %s does not fit the decimal mark of the other numbers; #decimal=point or #decimal=comma says which it is", field, column)
	case mayBeHeader:
		return errorAt(line, "%.40q in column %s is not a number; if this line is a header, add #header=yes, and if a title, #skip=%d", field, column, line)
	}
	return errorAt(line, "%.40q in column %s is not a number", field, column)
}

func (r *Reading) findNotation(l *layout, chosen []int) (*notation, error) {
	mark, err := r.Selector.Choice("decimal", "point", "comma")
	if mark != "" || err != nil {
		return &notation{map[string]byte{"point": '.', "comma": ','}[mark], true}, err
	}
	var numbers []string
	for _, fields := range l.sample {
		for _, at := range chosen {
			if at < len(fields) {
				numbers = append(numbers, fields[at])
			}
		}
	}
	n, unclear := guessNotation(numbers, l.separator)
	if unclear != "" {
		at := slices.IndexFunc(l.sample, func(fields []string) bool { return slices.Contains(fields, unclear) })
		return nil, errorAt(l.sampleLines[at], "the comma in %q may mark decimals or thousands; add #decimal=comma or #decimal=point", unclear)
	}
	return &n, nil
}
