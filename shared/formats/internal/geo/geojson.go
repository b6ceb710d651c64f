package geo

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

var geometryTypes = []string{"Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon"}

func isType(name string, types ...string) bool {
	return slices.ContainsFunc(types, func(t string) bool { return strings.EqualFold(t, name) })
}

// IsGeoJSON reports whether a value is GeoJSON, or a list of it. Plain JSON may well have a member named coordinates.
func IsGeoJSON(o *scan.Outline) bool {
	switch kind := o.Get("type").Text; {
	case o.Kind == '[':
		return o.First().Kind == '{' && IsGeoJSON(o.First())
	case isType(kind, geometryTypes...):
		return o.Has("coordinates")
	case isType(kind, "Feature", "FeatureCollection", "GeometryCollection"):
		return true
	}
	return o.Get("geometry").Has("coordinates") || o.Get("geometry").Has("geometries") || o.Get("features").First().Has("geometry")
}

// GeoJSON adds all of a text: one object, a list of them, or a sequence.
func (p *Parser) GeoJSON(j *scan.JSON) error {
	for err := p.Features(j); err == nil && j.Another(); err = j.Err() {
		p.features(j)
	}
	return j.Err()
}

// Features adds the next object, or list of them.
func (p *Parser) Features(j *scan.JSON) error {
	p.reading.Format = "geojson"
	p.reading.SetGeographic(true)
	p.features(j)
	return j.Err()
}

func (p *Parser) features(j *scan.JSON) {
	if j.Kind() != '[' {
		p.object(j)
		p.shapes.End()
		return
	}
	for more := j.Open('['); more; more = j.Next('[') {
		p.features(j)
	}
}

// object reads any object. Its members come in any order, so its type is known only at its end.
func (p *Parser) object(j *scan.JSON) {
	if j.Kind() == 'n' && j.Text() == "" {
		return
	}
	kind, lists, has := "", 0, false
	for more := j.Open('{'); more; more = j.Next('{') {
		switch key := j.Key(); {
		case key == "type":
			kind = j.Text()
		case key == "coordinates" && j.Kind() == '[':
			has = true
			p.coordinates(j, nil, &lists)
		case key == "geometry":
			p.object(j)
		case key == "properties" && j.Kind() == '{':
			for more := j.Open('{'); more; more = j.Next('{') {
				p.shapes.Property(j.Key(), j.Text())
			}
		case key == "geometries" && j.Kind() == '[':
			for more := j.Open('['); more; more = j.Next('[') {
				p.object(j)
			}
		case key == "features":
			p.shapes.End() // the collection's own name is not its first feature's
			p.features(j)
		case key == "crs":
			p.crs(j)
		default:
			p.shapes.Property(key, j.Text())
		}
	}
	if has && kind != "" && !isType(kind, geometryTypes...) {
		j.Failf("a geometry of the type %.40q is no GeoJSON (valid: %s)", kind, strings.Join(geometryTypes, ", "))
	} else if lists > 0 && isType(kind, "Point", "MultiPoint") {
		p.shapes.Loosen()
	}
}

func (p *Parser) crs(j *scan.JSON) {
	o := j.Outline()
	properties := o.Get("properties")
	if name := cmp.Or(properties.Get("name").Text, properties.Get("code").Text, properties.Get("href").Text, o.Text); name != "" {
		if err := p.System(name); err != nil {
			j.Failf("%w", err)
		}
	}
}

// coordinates reads a position, or lists of them at any depth. A list of positions is a line, which its first begins.
func (p *Parser) coordinates(j *scan.JSON, begun *bool, lists *int) {
	more := j.Open('[')
	if !more || j.Nests() {
		for own := false; more; more = j.Next('[') {
			p.coordinates(j, &own, lists)
		}
		return
	}
	line, n, at := j.Line(), 0, [4]float64{2: math.NaN()}
	for ; more; more, n = j.Next('['), n+1 {
		at[min(n, len(at)-1)] = j.Number()
	}
	if n < 2 {
		j.Failf("a position needs 2 numbers, and this has 1")
	}
	if begun == nil {
		p.shapes.Begin(false)
	} else if !*begun {
		*begun, *lists = true, *lists+1
		p.shapes.Begin(true)
	}
	p.shapes.Position(line, at[0], at[1], at[2])
}
