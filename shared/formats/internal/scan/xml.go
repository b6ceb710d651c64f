package scan

import (
	"html"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/internal/text"
)

// XML reads elements. It ignores namespaces, takes a bare & or < as text, and never expands an entity
// that the file defines.
type XML struct {
	*Cursor
	Name string // of the element that was entered last
	At   int    // its line

	path       []string
	attributes []string // its names and values, in turn
	empty      bool     // it closes itself
}

var nameStops, valueStops = Blanks("/>=<"), Blanks(">")

// XML reads on as XML.
func (c *Cursor) XML() *XML { return &XML{Cursor: c} }

// Root returns the name of the first element of a text, or "" if that is no XML.
func Root(head string) string {
	if x := String(head, 1).XML(); x.Peek() == '<' {
		x.Next(0)
		return x.Name
	}
	return ""
}

// Depth returns the number of open elements.
func (x *XML) Depth() int { return len(x.path) }

// Parent returns the name of the element around the one that was just entered.
func (x *XML) Parent() string {
	if len(x.path) < 2 {
		return ""
	}
	return x.path[len(x.path)-2]
}

// Within reports whether an element of a name is open.
func (x *XML) Within(name string) bool { return slices.Contains(x.path, name) }

// Next enters the next element, at any level within the one that is open at a depth. It returns false
// when that one has closed:
//
//	for depth := x.Depth(); x.Next(depth); {
func (x *XML) Next(depth int) bool {
	if x.empty {
		x.path, x.empty = x.path[:len(x.path)-1], false
	}
	for len(x.path) >= depth && x.passOver("<") {
		switch ahead := x.Ahead(len("![CDATA[")); {
		case strings.HasPrefix(ahead, "/"):
			x.leave()
		case strings.HasPrefix(ahead, "!--"):
			x.passOver("-->")
		case strings.HasPrefix(ahead, "![CDATA["):
			x.passOver("]]>")
		case startsName(ahead):
			x.enter()
			return x.err == nil
		} // Of a declaration, nothing is left that looks like an element.
	}
	if len(x.path) >= max(depth, 1) {
		x.Failf("it ends inside <%.40s>: it is cut short", x.path[len(x.path)-1])
	}
	return false
}

// Skip passes over all that is in the element that was just entered.
func (x *XML) Skip() {
	for depth := x.Depth(); x.Next(depth); {
		continue
	}
}

func startsName(s string) bool {
	return s != "" && (s[0]|0x20 >= 'a' && s[0]|0x20 <= 'z' || s[0] == '_' || s[0] >= 0x80)
}

func local(name string) string { return name[strings.IndexByte(name, ':')+1:] }

func (x *XML) enter() {
	x.At, x.attributes = x.Line(), x.attributes[:0]
	x.Name = local(x.Word(nameStops))
	if x.path = append(x.path, x.Name); len(x.path) > maxDepth {
		x.Failf("it is nested more than the limit of %d deep", maxDepth)
	}
	for b := x.Peek(); b != '>'; b = x.Peek() {
		if x.empty = b == '/'; x.empty {
			x.pos++
			continue
		}
		name := x.Word(nameStops)
		if name == "" || !x.Take('=') || len(x.attributes) > 1<<12 {
			x.Fail(ErrorAt(x.At, "the tag <%.40s> is cut short or damaged", x.Name))
			return
		}
		x.attributes = append(x.attributes, name, x.value())
	}
	x.pos++
}

func (x *XML) value() string {
	quote := x.Peek()
	if quote != '"' && quote != '\'' {
		return x.Word(valueStops)
	}
	x.pos++
	value, _ := x.until(quote)
	x.Pass(1)
	return value
}

func (x *XML) leave() {
	x.pos++
	switch name, last := local(x.Word(nameStops)), len(x.path)-1; {
	case last < 0:
		x.Failf("</%.40s> closes nothing", name)
	case !x.Take('>'):
		x.Failf("the tag </%.40s> is cut short or damaged", name)
	case name != x.path[last]:
		x.Failf("</%.40s> comes where <%.40s> is still open", name, x.path[last])
	default:
		x.path = x.path[:last]
	}
}

// Attribute returns one of the element that was just entered, or "".
func (x *XML) Attribute(name string) string {
	for i := 0; i < len(x.attributes); i += 2 {
		if local(x.attributes[i]) == name {
			return strings.TrimSpace(unescape(x.attributes[i+1]))
		}
	}
	return ""
}

func unescape(s string) string {
	if s = text.Mend(s); strings.Contains(s, ";") { // or "a&copy=1" would lose a word
		return html.UnescapeString(s)
	}
	return s
}

// Text returns what the element that was just entered has before any other, with its blanks trimmed.
func (x *XML) Text() string { return strings.TrimSpace(x.RawText()) }

// RawText is Text with the blanks.
func (x *XML) RawText() (s string) {
	for parts := 0; !x.empty && parts < 1000; parts++ {
		part, found := x.until('<')
		s += unescape(part)
		switch ahead := x.Ahead(len("<![CDATA[")); {
		case !found:
			return s
		case strings.HasPrefix(ahead, "<![CDATA["):
			x.pos += len("<![CDATA[")
			s += x.cdata()
		case strings.HasPrefix(ahead, "<!--"):
			x.passOver("-->")
		case strings.HasPrefix(ahead, "</") || startsName(ahead[1:]):
			return s
		default:
			s, x.pos = s+"<", x.pos+1
		}
	}
	return s
}

func (x *XML) cdata() string {
	for n := blockSize; ; n *= 2 {
		if inside, _, found := strings.Cut(x.Ahead(0), "]]>"); found {
			x.pos += len(inside) + len("]]>")
			return text.Mend(inside)
		} else if have := len(x.Ahead(0)); len(x.Ahead(have+n)) == have {
			return ""
		}
	}
}

// InText passes blanks and comments, and reports whether the text of the element that was just entered
// goes on. It is for a text that is too long to be held.
func (x *XML) InText() bool {
	for !x.empty {
		switch b := x.Peek(); {
		case b != '<' && b != ']' && b != '&':
			return b != 0
		case strings.HasPrefix(x.Ahead(len("<![CDATA[")), "<![CDATA["):
			x.pos += len("<![CDATA[")
		case strings.HasPrefix(x.Ahead(0), "<!--"):
			x.passOver("-->")
		case strings.HasPrefix(x.Ahead(0), "]]>"):
			x.pos += len("]]>")
		case strings.HasPrefix(x.Ahead(0), "&#"): // a line end, as some writers spell it
			x.passOver(";")
		default:
			return b != '<'
		}
	}
	return false
}
