package scan

import (
	"encoding/json"
	"math"
	"strings"

	"github.com/tcpsm/tcpsm/internal/text"
)

// JSON reads values one after the other. It also takes what Python and people write: NaN, None, single
// quotes, comments, and a comma before a closing bracket.
type JSON struct {
	*Cursor
	depth int
}

var jsonStops = Blanks(`,:[]{}"/`)

// JSON reads on as JSON.
func (c *Cursor) JSON() *JSON { return &JSON{Cursor: c} }

// Kind returns the first byte of what comes next, or 0 at the end.
func (j *JSON) Kind() byte {
	for {
		switch b := j.Peek(); {
		case b != '/':
			return b
		case strings.HasPrefix(j.Ahead(2), "//"):
			j.passOver(j.newline)
		case strings.HasPrefix(j.Ahead(2), "/*"):
			j.passOver("*/")
		default:
			return b
		}
	}
}

// Nests reports whether an array or an object comes next.
func (j *JSON) Nests() bool { return j.Kind() == '[' || j.Kind() == '{' }

// Expected fails, and says what there is instead.
func (j *JSON) Expected(what string) {
	if j.Kind() == 0 {
		j.Failf("it ends where %s should follow: it is cut short", what)
	}
	j.Failf("expected %s, not %s", what, j.Found())
}

// Open enters an array or an object, and reports whether it has anything:
//
//	for more := j.Open('['); more; more = j.Next('[') {
func (j *JSON) Open(bracket byte) bool {
	if j.Kind() != bracket {
		j.Expected(map[byte]string{'[': "a list in [ ]", '{': "an object in { }"}[bracket])
		return false
	}
	j.pos++
	if j.depth++; j.depth > maxDepth {
		j.Failf("it is nested more than the limit of %d deep", maxDepth)
	}
	return !j.closes(bracket)
}

// Next moves on to the next item or member, or leaves the array or object.
func (j *JSON) Next(bracket byte) bool {
	if j.Kind() == ',' {
		j.pos++
		return !j.closes(bracket)
	}
	if !j.closes(bracket) {
		j.Expected("a comma or " + string(bracket+2))
	}
	return false
}

func (j *JSON) closes(bracket byte) bool {
	if j.Kind() != bracket+2 { // in ASCII, each closing bracket is two after its opening one
		return j.err != nil
	}
	j.pos++
	j.depth--
	return true
}

// Key returns the name of a member, and moves on to its value.
func (j *JSON) Key() string {
	if b := j.Kind(); b != '"' && b != '\'' {
		j.Expected("a name in quotes")
	}
	key := j.quoted()
	if j.Kind() != ':' {
		j.Expected("a colon")
	}
	j.Pass(1)
	return key
}

func (j *JSON) quoted() string {
	if j.err != nil {
		return ""
	}
	quote := j.buf[j.pos]
	j.pos++
	line := j.Line()
	s, found := j.until(quote)
	if found && strings.IndexByte(s, '\\') >= 0 {
		s, found = j.escaped(s, quote)
	}
	if !found || strings.IndexByte(s, '\n') >= 0 && j.Line() > line {
		j.Fail(ErrorAt(line, "a text in quotes begins here, and does not end on this line"))
	}
	j.Pass(1)
	return text.Mend(s)
}

// escaped reads the rest of a string whose start has a backslash. What JSON forbids stays as it is.
func (j *JSON) escaped(part string, quote byte) (_ string, found bool) {
	var whole strings.Builder
	for found = true; found && (len(part)-len(strings.TrimRight(part, `\`)))%2 == 1; part, found = j.until(quote) {
		whole.WriteString(part + string(quote))
		if j.Pass(1); j.room != nil && whole.Len() > j.room() {
			return "", false
		}
	}
	s := text.Mend(whole.String() + part)
	_ = json.Unmarshal([]byte(`"`+s+`"`), &s)
	return s, found
}

// Text returns a string, or a number or a truth value as it is written. It returns "" for null, and for
// an array or an object, which it passes over.
func (j *JSON) Text() string {
	switch b := j.Kind(); b {
	case '"', '\'':
		return j.quoted()
	case '[', '{':
		for more := j.Open(b); more; more = j.Next(b) {
			if b == '{' {
				j.Key()
			}
			j.Text()
		}
		return ""
	}
	switch word := j.Word(jsonStops); word {
	case "":
		j.Expected("a value")
	case "null", "None":
	default:
		return word
	}
	return ""
}

// Skip passes over a value.
func (j *JSON) Skip() { j.Text() }

// Number returns a number, which may be in quotes. It returns NaN for null.
func (j *JSON) Number() float64 {
	if j.Nests() {
		j.Expected("a number")
	}
	word := j.Text()
	if word == "" {
		return math.NaN()
	}
	x, isNumber := Number(strings.TrimSpace(word))
	if !isNumber {
		j.Failf("expected a number, not %.40q", word)
	}
	return x
}

// Another moves on to the next value at the top, as in JSON Lines, and reports whether there is one.
func (j *JSON) Another() bool {
	if j.Kind() == ',' {
		j.pos++
	}
	return j.Kind() != 0
}
