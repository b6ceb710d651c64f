package tables

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
)

// readPreamble finds the count and the names among the rows above the data.
func (l *layout) readPreamble(above []row, table [][]string, header string) {
	for i, fields := range table {
		count, notCount := strconv.Atoi(fields[0])
		quoted := strings.HasPrefix(l.data[0].text, `"`) && strings.HasPrefix(above[i].text, `"`)
		switch w := filled(fields); {
		case w == 1 && l.width > 1 && notCount == nil && header == "":
			l.count, l.countLine = count, above[i].line
		case rows.NameAxes(fields) || header == "yes" || w == 1 && strings.EqualFold(fields[0], "x"):
			l.names, l.headerLine = fields[:w], above[i].line
		case (w == l.width || w == l.width-1 && quoted || w > l.width && len(l.cells[0]) >= w) && !rows.NameAxes(l.names) && l.countLine == 0:
			l.names, l.headerLine = fields[:w], above[i].line // a row of units leaves known names alone
		}
		l.preamble = above[i].line
	}
	if l.separator == blanks {
		l.names = withUnits(l.names, l.width)
	}
}

// withUnits joins each unit in brackets to its name, where blanks have parted them.
func withUnits(names []string, width int) (joined []string) {
	for _, name := range names {
		if len(names) > width && len(joined) > 0 && strings.IndexAny(name, "([") == 0 {
			joined[len(joined)-1] += " " + name
		} else {
			joined = append(joined, name)
		}
	}
	return joined
}

// commentedNames finds a header among the comments above the data: one line, as NumPy and CloudCompare
// write it, or a line for each column, as SExtractor does.
func (l *layout) commentedNames(comments []row) []string {
	comments = slices.DeleteFunc(slices.Clone(comments), func(r row) bool { return r.line >= l.data[0].line })
	isProse := func(word string) bool { return slices.Contains([]string{"and", "of", "the", "in", "for", "vs"}, word) }
	for _, c := range slices.Backward(comments) {
		text, _ := uncommented(c.text)
		_, listed, _ := strings.Cut(text, ":") // as in "columns: x y"
		for _, text := range [...]string{listed, text} {
			for _, separator := range [...]byte{l.separator, blanks, ','} {
				names := withUnits(split(nil, strings.TrimLeft(text, " "), separator), l.width)
				isList := separator != blanks && separator == l.separator && len(names) == l.width && countValues(names) == 0 && rows.NameOthers(names)
				if (isList || isHeader(l.width)(names)) && !slices.ContainsFunc(names, isProse) {
					return names[:l.width]
				}
			}
		}
	}
	names, next := make([]string, l.width), 1
	for _, c := range comments {
		text, _ := uncommented(c.text)
		if words := strings.Fields(text); len(words) > 1 {
			if n, _ := strconv.Atoi(words[0]); n >= next && n <= l.width {
				names[n-1], next = words[1], n+1
			}
		}
	}
	if !rows.NameAxes(names) {
		return nil
	}
	return names
}
