package maps

import (
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/geo"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// GeoJSON is RFC 7946, with the crs of its forerunner, and sequences of it.
var GeoJSON = reading.Format{
	Name: "geojson", Extensions: []string{".geojson", ".geojsonl", ".geojsons"},
	Matches: func(s reading.Start) bool {
		j := scan.String(s.Head, 1).JSON()
		return j.Nests() && geo.IsGeoJSON(j.Outline()) && (j.Err() != nil || !j.Another() || j.Nests())
	},
	Read: func(r *reading.Reading) error { return geo.New(r).GeoJSON(r.Text().JSON()) },
}

// WKT is geometries in well-known text, one after the other, each on as many lines as it needs.
var WKT = reading.Format{Name: "wkt", Extensions: []string{".wkt", ".ewkt"}, Matches: startsAsWKT, Read: func(r *reading.Reading) error {
	c, p := r.Text(), geo.New(r)
	for passComments(c) {
		p.WKT(c)
		c.Take(';')
		r.Shapes().End()
	}
	return c.Err()
}}

// startsAsWKT is false for a table whose first column is WKT.
func startsAsWKT(s reading.Start) bool {
	c := scan.String(s.Head, 1)
	if !passComments(c) || !geo.IsWKT(c.Ahead(0)) {
		return false
	}
	first, _ := c.Lines().Next()
	end := strings.LastIndexByte(first, ')') + 1
	return strings.Count(first, "(") > strings.Count(first, ")") || end == 0 || strings.Trim(first[end:], "; \t") == "" || geo.IsWKT(first[end:])
}

// passComments reports whether anything follows them.
func passComments(c *scan.Cursor) bool {
	for c.Peek() == '#' {
		c.Word(&scan.Stops{'\n': true, '\r': true})
	}
	return c.Peek() != 0
}
