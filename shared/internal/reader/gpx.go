package reader

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

// gpxKinds are the elements that are points, in the order in which they are preferred.
var gpxKinds = []string{"trkpt", "rtept", "wpt"}

// gpxFile holds the shapes of each kind. A track is one curve, whatever its segments.
type gpxFile struct {
	shapes  map[string][]shape
	counts  map[string]int
	heights bool
}

func readGPX(r *Reading) error {
	kind, err := r.Selector.Choice("kind", gpxKinds...)
	if err != nil {
		return err
	}
	f := gpxFile{shapes: map[string][]shape{"wpt": {{stride: 2}}}, counts: map[string]int{}}
	if err := f.parse(r.Text); err != nil {
		return err
	}
	for _, other := range gpxKinds {
		if kind == "" && f.counts[other] > 0 {
			kind = other
		} else if f.counts[other] > 0 && r.Selector.Peek("kind") == "" {
			r.note("took the %s and left out %d %s; #kind=%s takes those", kind, f.counts[other], other, other)
		}
	}
	if f.heights {
		r.note("left out the heights")
	}
	r.geographic(true)
	return r.takeShapes(f.shapes[kind], 2)
}

func (f *gpxFile) parse(text string) error {
	decoder := xml.NewDecoder(strings.NewReader(strings.TrimLeft(text, " \t")))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil } // it is decoded already
	for path := []string{""}; ; {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		switch element := token.(type) {
		case xml.StartElement:
			if len(path) == 1 && element.Name.Local != "gpx" {
				return errorAt(line, "it is XML with the root <%.40s>; the only XML that tcpsm reads is GPX", element.Name.Local)
			}
			err = f.start(element, path[len(path)-1], line)
			path = append(path, element.Name.Local)
		case xml.EndElement:
			path = path[:len(path)-1]
		case xml.CharData:
			if len(path) == 4 && path[3] == "name" && gpxMember[path[2]] != "" {
				shapes := f.shapes[gpxMember[path[2]]]
				shapes[len(shapes)-1].name = strings.TrimSpace(string(element))
			}
		}
		if syntax, is := errors.AsType[*xml.SyntaxError](err); is {
			return errorAt(syntax.Line, "%s", syntax.Msg)
		} else if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

var (
	gpxMember = map[string]string{"trk": "trkpt", "rte": "rtept"}
	gpxParent = map[string]string{"trkpt": "trkseg", "rtept": "rte", "wpt": "gpx"}
)

func (f *gpxFile) start(element xml.StartElement, parent string, line int) error {
	name := element.Name.Local
	f.heights = f.heights || name == "ele"
	if member := gpxMember[name]; member != "" && parent == "gpx" {
		f.shapes[member] = append(f.shapes[member], shape{isLine: true, stride: 2})
	}
	shapes := f.shapes[name]
	if len(shapes) == 0 || parent != gpxParent[name] {
		return nil
	}
	attributes := map[string]string{}
	for _, a := range element.Attr {
		attributes[a.Name.Local] = a.Value
	}
	var point [2]float64
	if parseNumbers(point[:], line, attributes["lon"], attributes["lat"]) != nil {
		return errorAt(line, "<%s> needs numbers for lon and lat, not %.40q and %.40q", name, attributes["lon"], attributes["lat"])
	}
	last := &shapes[len(shapes)-1]
	last.coords, last.lines = append(last.coords, point[:]...), append(last.lines, line)
	f.counts[name]++
	return nil
}
