package tables

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/geo"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// JSON is points in JSON or JSON Lines, in any of the usual layouts. It hands GeoJSON on.
var JSON = reading.Format{Name: "json", Extensions: []string{".json", ".jsonl", ".ndjson"}, Matches: startsAsJSON, Read: readJSON}

// startsAsJSON is false for a table whose header is like "[m],[m]".
func startsAsJSON(s reading.Start) bool {
	j := scan.String(s.Head, 1).JSON()
	switch j.Kind() {
	case '{':
		return j.Open('{') && (j.Kind() == '"' || j.Kind() == '\'')
	case '[':
		return !j.Open('[') || strings.IndexByte(`-0123456789[{`, j.Kind()) >= 0
	}
	return false
}

// jsonFile is a JSON file that can be read from any of its values on.
type jsonFile struct {
	*reading.Reading
	whole *io.SectionReader // nil while the start of the file is enough to go by
}

// outlined is how much of a file decides its layout, unless it is one large object.
const outlined = 256 << 10

func readJSON(r *reading.Reading) (err error) {
	f, head := &jsonFile{Reading: r}, r.Head(outlined)
	j := scan.String(head, 1).JSON()
	root := j.Outline()
	isWide := root.Nesting() == "[[" && root.First().Len > reading.MaxDimension
	if j.Err() != nil && len(head) < outlined {
		return j.Err()
	} else if !geo.IsGeoJSON(root) && (root.Kind == '{' && (j.Err() != nil || !j.Another()) || isWide) {
		if f.whole, err = r.Whole(); err != nil {
			return err
		}
		j = f.open(&scan.Outline{Line: 1})
		if root = j.Outline(); j.Err() != nil {
			return j.Err()
		}
	}
	switch {
	case root.Get("type").Text == "Topology":
		return errors.New("it is TopoJSON, which tcpsm does not read; ogr2ogr converts it to GeoJSON")
	case geo.IsGeoJSON(root):
		return geo.New(r).GeoJSON(f.open(&scan.Outline{Line: 1}))
	case j.Another() || slices.ContainsFunc(root.Items, isDrawing) && f.Selector.Peek("member") == "":
		return f.list(&items{JSON: f.open(&scan.Outline{Line: 1})}, root, nil, 0)
	}
	return f.value(root, j.Err() == nil)
}

func (f *jsonFile) open(o *scan.Outline) *scan.JSON {
	if f.whole == nil {
		return f.Text().JSON()
	}
	return scan.New(io.NewSectionReader(f.whole, o.Offset, f.whole.Size()-o.Offset), o.Line, f.Room).JSON()
}

func (f *jsonFile) items(o *scan.Outline) *items { return &items{JSON: f.open(o), bracket: o.Kind} }

// value reads an array or an object. Its lengths are true if it is counted.
func (f *jsonFile) value(o *scan.Outline, counted bool) error {
	switch {
	case o.Kind == 0:
		return scan.ErrorAt(o.Line, "expected a list of points, not %.40q", o.Text)
	case geo.IsGeoJSON(o):
		return geo.New(f.Reading).Features(f.open(o))
	case o.Kind == '{':
		return f.object(o)
	case !counted:
		it := f.items(o)
		if err := f.list(it, o.First(), nil, 0); err != nil || !it.Another() {
			return err
		}
		return scan.ErrorAt(it.Line(), "%s follows the list", it.Found())
	case f.whole != nil && o.Nesting() == "[[" && o.Len == len(o.Items) && o.First().Len > reading.MaxDimension && f.Selector.Peek("columns") == "":
		if turned, err := rows.Turn(f.Reading, rows.Extent{Rows: o.Len}, o.First().Len); err != nil {
			return err
		} else if turned {
			return f.columns(o.Items)
		}
	}
	return f.list(f.items(o), o.First(), nil, o.Len)
}

// list reads points or curves, of which the first shows the form. Their count is 0 if unknown.
func (f *jsonFile) list(it *items, first *scan.Outline, names []string, count int) error {
	if nesting := first.Nesting(); strokesOf(first) != "" || hasAxisLists(first) || len(nesting) > 1 && nesting[0] == '[' {
		return readStrokes(f.Reading, it, first)
	}
	return readRecords(f.Reading, it, first.Kind, names, count)
}

func isFlat(o *scan.Outline) bool { return len(o.Nesting()) == 1 }
