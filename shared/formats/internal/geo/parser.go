// Package geo reads geometries as maps and tables embed them: WKT, WKB and GeoJSON, with their reference systems.
package geo

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// Parser adds the geometries of one file to its shapes.
type Parser struct {
	reading *reading.Reading
	shapes  *reading.Shapes
	system  string // the reference system that the file has named
}

// New returns the parser of a file.
func New(r *reading.Reading) *Parser {
	r.Unlocated = true
	return &Parser{reading: r, shapes: r.Shapes()}
}

// System takes the name of the reference system, which must be the same throughout a file.
func (p *Parser) System(name string) error {
	switch {
	case name == p.system || name == "":
	case p.system == "":
		p.system = strings.Clone(name)
		SetSystem(p.reading, name)
	case code(name) != code(p.system) || code(name) == 0:
		return fmt.Errorf("the reference system is %.60q here, and was %.60q before", name, p.system)
	}
	return nil
}

// SetSystem tells from a reference system whether coordinates are degrees. It may be a code in any of its
// spellings, or WKT.
func SetSystem(r *reading.Reading, system string) {
	number, name := code(system), system
	geographic := isGeographic(number)
	if _, rest, isWKT := strings.Cut(system, `["`); isWKT {
		name, _, _ = strings.Cut(rest, `"`)
		kind := strings.ToUpper(system)
		number = code(name)
		geographic = strings.Contains(kind, "GEOG") && !strings.Contains(kind, "PROJCS[") && !strings.Contains(kind, "PROJCRS[") && !strings.Contains(kind, `["GRAD`)
	}
	r.Unlocated = false
	r.SetGeographic(geographic)
	switch isWGS84 := number == wgs84 || number == wgs84WithHeight || strings.Contains(name, "WGS"); {
	case r.Frame != "":
	case !geographic:
		r.Note("its crs is %.60q, so the coordinates are taken as planar; #frame=geographic overrides that", name)
	case !isWGS84:
		r.Note("its crs is %.60q, whose degrees are taken as those of WGS 84, with no shift of the datum", name)
	}
}

const wgs84, wgs84WithHeight, nad83, nad27 = 4326, 4979, 4269, 4267

// code returns the number at the end of a name like urn:ogc:def:crs:EPSG::4258, or 0.
func code(name string) int {
	name = strings.ToUpper(strings.TrimSpace(name))
	for ending, number := range map[string]int{"CRS84": wgs84, "CRS84H": wgs84, "CRS:84": wgs84, "WGS84": wgs84, "WGS 84": wgs84, "CRS83": nad83, "CRS27": nad27} {
		if strings.HasSuffix(name, ending) && !strings.Contains(name, "+PROJ") {
			return number
		}
	}
	if strings.Contains(name, "+PROJ=LONGLAT") {
		return wgs84
	}
	number, _ := strconv.Atoi(name[strings.LastIndexAny(name, ":/#=")+1:])
	return number
}

func isGeographic(code int) bool {
	for span := range strings.FieldsSeq(geographicCodes) {
		from, to, _ := strings.Cut(span, "-")
		first, _ := strconv.Atoi(from)
		if last, _ := strconv.Atoi(to); first <= code && code <= max(first, last) {
			return true
		}
	}
	return false
}

// IsCell reports whether the cell of a table is a whole geometry: WKT, GeoJSON, or WKB in hexadecimal as
// PostGIS prints it.
func IsCell(cell string) bool {
	switch {
	case strings.HasSuffix(cell, "}"):
		return cell[0] == '{' && strings.Contains(cell, "coordinates")
	case strings.HasSuffix(cell, ")") || strings.HasSuffix(cell, "EMPTY"):
		return IsWKT(cell)
	}
	return isHexadecimal(cell)
}

func isHexadecimal(cell string) bool {
	const point = 2 * (1 + 4 + 2*8)
	if cell = strings.TrimPrefix(cell, `\x`); len(cell) < point || strings.Trim(cell, "0123456789abcdefABCDEF") != "" {
		return false
	}
	start, _ := hex.DecodeString(cell[:point])
	_, valid := (&wkb{data: start}).header()
	return valid
}

// Cell adds the geometry of a cell on a line. An empty cell has none.
func (p *Parser) Cell(line int, cell string) error {
	c := scan.String(cell, line)
	switch b := c.Peek(); {
	case b == 0 || cell == "NA" || cell == "NULL" || cell == "None":
		return nil
	case b == '{':
		if p.system == "" {
			p.reading.SetGeographic(true)
		}
		p.object(c.JSON())
	case b == '0' || b == '\\':
		data, err := hex.DecodeString(strings.TrimPrefix(cell, `\x`))
		if err != nil {
			return scan.ErrorAt(line, "%.40q is not a geometry", cell)
		}
		return p.WKB(line, data)
	default:
		p.WKT(c)
	}
	if c.Peek() != 0 {
		c.Failf("%s follows the geometry", c.Found())
	}
	return c.Err()
}
