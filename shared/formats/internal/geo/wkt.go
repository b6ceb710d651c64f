package geo

import (
	"math"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

var wktStops = scan.Blanks("(),;")

// wktKinds tells of each kind of geometry whether its positions make lines.
var wktKinds = map[string]bool{
	"POINT": false, "MULTIPOINT": false, "LINESTRING": true, "MULTILINESTRING": true, "LINEARRING": true, "POLYGON": true,
	"MULTIPOLYGON": true, "TRIANGLE": true, "TIN": true, "POLYHEDRALSURFACE": true, "GEOMETRYCOLLECTION": false,
}

// tag is what comes before the brackets of a geometry.
type tag struct {
	kind, system  string
	axes          string // "", "Z", "M" or "ZM"
	isLine, empty bool
	known         bool
}

func readTag(c *scan.Cursor) (t tag) {
	word := func() string {
		c.Peek()
		return strings.ToUpper(c.Word(wktStops))
	}
	if t.kind = word(); strings.HasPrefix(t.kind, "SRID=") && c.Take(';') {
		t.system, t.kind = t.kind, word()
	}
	if t.isLine, t.known = wktKinds[t.kind]; !t.known { // as in POINTZM
		bare := strings.TrimSuffix(strings.TrimSuffix(t.kind, "M"), "Z")
		if t.isLine, t.known = wktKinds[bare]; t.known {
			t.kind, t.axes = bare, t.kind[len(bare):]
		}
	}
	for t.known && !t.empty && c.Peek() != '(' {
		switch next := word(); next {
		case "Z", "M", "ZM":
			t.axes = next
		default:
			t.empty, t.known = true, next == "EMPTY"
		}
	}
	return t
}

// IsWKT reports whether a text begins as a geometry does.
func IsWKT(text string) bool { return readTag(scan.String(text[:min(len(text), 100)], 0)).known }

// WKT adds the next geometry of a text.
func (p *Parser) WKT(c *scan.Cursor) { p.wkt(c, 0) }

// maxNesting bounds the collections and brackets within a geometry.
const maxNesting = 32

func (p *Parser) wkt(c *scan.Cursor, depth int) {
	t := readTag(c)
	if t.system != "" && t.system != "SRID=0" {
		if err := p.System(t.system); err != nil {
			c.Failf("%w", err)
		}
	}
	switch {
	case strings.Contains(t.kind, "CURVE") || t.kind == "CIRCULARSTRING" || t.kind == "MULTISURFACE":
		c.Failf("a %.40s has arcs; ogr2ogr -nlt CONVERT_TO_LINEAR turns them into lines", t.kind)
	case !t.known:
		c.Failf("expected a geometry like POINT (1 2) or LINESTRING (1 2, 3 4), not %.40q", t.kind)
	case !t.empty:
		p.brackets(c, t, depth)
	}
}

// brackets reads a list of geometries, of lists or of positions.
func (p *Parser) brackets(c *scan.Cursor, t tag, depth int) {
	if c.Take('('); depth > maxNesting {
		c.Failf("the geometry is nested more than the limit of %d deep", maxNesting)
	}
	for begun, more := false, true; more; more = c.Take(',') {
		switch b := c.Peek(); {
		case t.kind == "GEOMETRYCOLLECTION":
			p.wkt(c, depth+1)
		case b == '(':
			p.brackets(c, t, depth+1)
		case b|0x20 == 'e' && strings.EqualFold(c.Word(wktStops), "EMPTY"):
		default:
			if !begun {
				p.shapes.Begin(t.isLine)
			}
			begun = true
			p.wktPosition(c, t)
		}
	}
	if !c.Take(')') {
		c.Failf("in the geometry, expected a comma or ), not %s", c.Found())
	}
}

func (p *Parser) wktPosition(c *scan.Cursor, t tag) {
	line, n, at := c.Line(), 0, [4]float64{2: math.NaN()}
	for ; c.Peek() != 0 && !wktStops[c.Peek()]; n++ {
		word := c.Word(wktStops)
		x, isNumber := scan.Number(word)
		if !isNumber {
			c.Failf("in the geometry, %.40q is not a number", word)
		}
		at[min(n, len(at)-1)] = x
	}
	if n < 2 || n > len(at) || t.axes != "" && n != 2+len(t.axes) {
		c.Failf("in the geometry, a position has %d numbers, and not %d", n, 2+len(t.axes))
	}
	if t.axes == "M" {
		at[2] = math.NaN()
	}
	p.shapes.Position(line, at[0], at[1], at[2])
}
