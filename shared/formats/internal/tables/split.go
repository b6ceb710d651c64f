package tables

import (
	"regexp"
	"strings"
	"sync"

	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// blanks is the separator that stands for any run of spaces and tabs.
const blanks = ' '

// row is a line of a text that is not blank, or the lines that a quoted field joins.
type row struct {
	text      string
	line      int
	isComment bool
}

// rowReader reads rows.
type rowReader struct {
	*scan.Lines
	noComments bool
}

func (l rowReader) next() (r row, found bool) {
	for strings.TrimLeftFunc(r.text, isFiller) == "" {
		if r.text, found = l.Next(); !found {
			return r, false
		}
	}
	r.line, r.isComment = l.Number, !l.noComments && isComment(strings.TrimLeft(r.text, " \t"))
	if !r.isComment && opensQuote(r.text) {
		r.text = l.quoted(r.text)
	}
	return r, true
}

// quoted adds the lines up to that which closes a quote, if one does so soon.
func (l rowReader) quoted(text string) string {
	const mostLines, mostBytes = 200, 64 << 10
	ahead, _ := l.Ahead(mostBytes)
	for whole, lines := text, 1; lines <= mostLines; lines++ {
		line, found := ahead.Next()
		if !found {
			break
		}
		if whole += "\n" + line; strings.Contains(line, `"`) && !opensQuote(whole) {
			for range lines {
				l.Next()
			}
			return whole
		}
	}
	return text
}

// opensQuote reports whether a field begins with a quote that does not close. One within a field is inches or seconds.
func opensQuote(text string) (open bool) {
	for at := 0; ; at++ {
		next := strings.IndexByte(text[at:], '"')
		if next < 0 {
			return open
		}
		if at += next; open && strings.HasPrefix(text[at:], `""`) {
			at++
		} else {
			open = !open && (at == 0 || strings.IndexByte(",;|\t ", text[at-1]) >= 0)
		}
	}
}

// isFiller matches what an empty row of a spreadsheet is made of.
func isFiller(c rune) bool {
	return c <= ' ' || c == ',' || c == ';' || c == '|' || c == '"' || c == '\u00a0'
}

func isComment(text string) bool {
	return (text[0] == '#' || text[0] == '%' || strings.HasPrefix(text, "//")) && !spreadsheetError().MatchString(text)
}

// uncommented returns a comment without its marks, and reports whether a blank followed those.
func uncommented(text string) (_ string, apart bool) {
	text = strings.TrimLeft(strings.TrimLeft(text, " \t"), "#%/")
	return strings.TrimLeft(text, " "), strings.HasPrefix(text, " ")
}

// spreadsheetError matches a row that starts with a cell like #DIV/0! or #N/A, in any language.
var spreadsheetError = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^#([\p{Lu}¡¿][\p{Lu}/.0]*[!?]|N/?[ABDV])([,;\t|]|$| +[-+.\d])|^##+[,;\t|][-+.\d]`)
})

// split returns the trimmed fields of a row, without a comment at its end, in a slice that is used again.
func split(fields []string, text string, separator byte) []string {
	if at := strings.IndexByte(text, '#'); at > 0 {
		text = withoutComment(text, separator)
	}
	if separator == blanks {
		if strings.IndexByte(text, '"') < 0 {
			return scan.SplitBlanks(fields, text)
		}
		text = strings.TrimSpace(strings.ReplaceAll(text, "\t", " "))
	}
	fields = fields[:0]
	for more := true; more; {
		var field string
		field, text, more = cutField(text, separator)
		fields = append(fields, strings.TrimSpace(field))
	}
	return fields
}

func withoutComment(text string, separator byte) string {
	at := strings.Index(text, " # ")
	if at > 0 && strings.TrimLeftFunc(text[:at], isFiller) != "" && !opensQuote(text[:at]) && (separator == blanks || !strings.ContainsAny(text[at:], `"`+string(separator))) {
		return text[:at]
	}
	return text
}

// cutField cuts off the first field. A quote closes it only before a separator or the end.
func cutField(text string, separator byte) (field, rest string, more bool) {
	for text != "" && text[0] == ' ' {
		text = text[1:]
	}
	for at := 1; text != "" && text[0] == '"'; at++ {
		next := strings.IndexByte(text[at:], '"')
		if next < 0 {
			break
		}
		at += next
		if rest = text[at+1:]; separator != blanks {
			rest = strings.TrimLeft(rest, " ")
		}
		if rest == "" || rest[0] == separator {
			return strings.ReplaceAll(text[1:at], `""`, `"`), rest[min(1, len(rest)):], rest != ""
		} else if text[at+1] == '"' {
			at++
		}
	}
	if at := strings.IndexByte(text, separator); at >= 0 {
		return text[:at], text[at+1:], true
	}
	return text, "", false
}

// filled returns the number of fields up to the last that is not empty.
func filled(fields []string) int {
	n := len(fields)
	for n > 0 && fields[n-1] == "" {
		n--
	}
	return n
}
