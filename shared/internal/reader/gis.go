package reader

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/geojson"
	"github.com/twpayne/go-geom/encoding/wkt"
)

// geoObject is any GeoJSON object.
type geoObject struct {
	Type        string
	Coordinates json.RawMessage
	Geometry    *geoObject
	Geometries  []*geoObject
	Features    []*geoObject
	Properties  map[string]any
	CRS         *struct{ Properties struct{ Name string } }
}

func readGeoJSON(r *Reading) error {
	var root geoObject
	if err := json.Unmarshal([]byte(r.Text), &root); err != nil {
		return jsonError(r.Text, err)
	}
	if root.Type == "" { // plain JSON that happens to have a member named coordinates
		r.Format = "json"
		return r.readJSONMembers()
	}
	projected := root.CRS != nil && !strings.HasSuffix(root.CRS.Properties.Name, "CRS84") && !strings.HasSuffix(root.CRS.Properties.Name, ":4326")
	if r.geographic(!projected); projected && !r.Geographic {
		r.note("its crs is %.60q, so the coordinates are taken as planar; #frame=geographic overrides that", root.CRS.Properties.Name)
	}
	shapes, err := root.shapes(nil, "")
	if err != nil {
		return err
	}
	return r.takeGeometry(shapes)
}

func (o *geoObject) shapes(out []shape, name string) (_ []shape, err error) {
	if o == nil {
		return out, nil
	}
	for _, key := range [...]string{"Name", "name"} {
		if text, is := o.Properties[key].(string); is {
			name = text
		}
	}
	if o.Coordinates != nil {
		if strings.Contains(string(o.Coordinates), "null") { // the decoder would read it as 0
			return nil, fmt.Errorf("a %.40s has null among its coordinates", o.Type)
		}
		g, err := (&geojson.Geometry{Type: o.Type, Coordinates: &o.Coordinates}).Decode()
		if err != nil {
			return nil, fmt.Errorf("a %.40s: %w", o.Type, err)
		}
		return appendGeometry(out, g, name), nil
	}
	for i, child := range append(append(o.Features, o.Geometries...), o.Geometry) {
		if out, err = child.shapes(out, name); err != nil && len(o.Features) > 0 {
			return nil, fmt.Errorf("feature %d: %w", i+1, err)
		} else if err != nil {
			return nil, err
		}
	}
	return out, nil
}

func appendGeometry(out []shape, g geom.T, name string) []shape {
	if collection, is := g.(*geom.GeometryCollection); is {
		for _, member := range collection.Geoms() {
			out = appendGeometry(out, member, name)
		}
		return out
	}
	coords, stride, ends := g.FlatCoords(), g.Stride(), g.Ends()
	for _, more := range g.Endss() {
		ends = append(ends, more...)
	}
	_, isPoint := g.(*geom.Point)
	_, isPoints := g.(*geom.MultiPoint)
	if len(ends) == 0 || isPoints {
		ends = []int{len(coords)}
	}
	start := 0
	for _, end := range ends {
		out = append(out, shape{name: name, isLine: !isPoint && !isPoints, coords: coords[start:end], stride: stride, hasZ: g.Layout().ZIndex() >= 0})
		start = end
	}
	return out
}

// takeGeometry keeps heights if the coordinates are planar and all have one.
func (r *Reading) takeGeometry(shapes []shape) error {
	all, some := true, false
	for _, s := range shapes {
		all, some = all && (s.hasZ || len(s.coords) == 0), some || s.hasZ
	}
	if all && !r.Geographic {
		return r.takeShapes(shapes, 3)
	}
	if some {
		r.note("left out the heights")
	}
	return r.takeShapes(shapes, 2)
}

// readWKT reads geometries one after the other, each on as many lines as it needs.
func readWKT(r *Reading) error {
	var shapes []shape
	srid, line := regexp.MustCompile(`(?i)^SRID=(\d+);`), 1
	for rest := r.Text; strings.TrimSpace(rest) != ""; {
		text := rest[:wktEnd(rest)]
		rest = rest[len(text):]
		trimmed := strings.TrimLeft(text, " \t\n")
		line += strings.Count(text[:len(text)-len(trimmed)], "\n")
		if match := srid.FindStringSubmatch(trimmed); match != nil {
			r.geographic(match[1] == "4326")
			trimmed = trimmed[len(match[0]):]
		}
		g, err := wkt.Unmarshal(trimmed)
		if err != nil {
			first, _, _ := strings.Cut(err.Error(), "\n")
			return errorAt(line, "in the geometry that begins here: %.200s", first)
		}
		shapes, line = appendGeometry(shapes, g, ""), line+strings.Count(trimmed, "\n")
	}
	return r.takeGeometry(shapes)
}

// wktEnd returns the length of the first geometry.
func wktEnd(text string) int {
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case '(':
			depth++
		case ')':
			if depth--; depth <= 0 {
				return i + 1
			}
		case 'Y', 'y':
			if depth == 0 && i >= 4 && strings.EqualFold(text[i-4:i+1], "EMPTY") {
				return i + 1
			}
		}
	}
	return len(text)
}
