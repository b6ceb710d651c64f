package tables

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/formats/internal/geo"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// JSON is points in JSON or JSON Lines, in any of the usual layouts. It hands GeoJSON on.
var JSON = reading.Format{Name: "json", Extensions: []string{".json", ".jsonl", ".ndjson"}, Matches: startsAsJSON, Read: readJSON}

// startsAsJSON is false for a table whose header is like "[m],[m]" or whose first cell is GeoJSON.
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

func isNumbered(o *scan.Outline) bool {
	return !slices.ContainsFunc(o.Items, func(m *scan.Outline) bool { return strings.Trim(m.Key, "0123456789") != "" })
}

func keys(members []*scan.Outline) (keys []string) {
	for _, m := range members {
		keys = append(keys, m.Key)
	}
	return keys
}

func membersOf(o *scan.Outline, is func(*scan.Outline) bool) []*scan.Outline {
	return slices.DeleteFunc(slices.Clone(o.Items), func(m *scan.Outline) bool { return !is(m) })
}

// object finds the points in an object: its columns, its records, or one of its members.
func (f *jsonFile) object(o *scan.Outline) error {
	nested := membersOf(o, func(m *scan.Outline) bool { return m.Kind != 0 })
	if name := f.Selector.Peek("member"); name != "" {
		if f.Selector.Spend("member"); !o.Has(name) {
			return invalid.Choice("member", name, keys(nested[:min(len(nested), 50)]))
		}
		return f.value(o.Get(name), true)
	}
	if name := f.Selector.Peek("columns"); o.Get(name).Kind == '[' {
		f.Selector.Spend("columns")
		return f.value(o.Get(name), true)
	}
	arrays := membersOf(o, func(m *scan.Outline) bool { return m.Kind == '[' && isFlat(m) })
	deep := membersOf(o, func(m *scan.Outline) bool { return len(m.Nesting()) > 1 && m.Kind == '[' })
	objects := membersOf(o, func(m *scan.Outline) bool { return m.Kind == '{' })
	switch {
	case o.Get("columns").Kind == '[' && o.Get("data").Kind == '[': // pandas' split
		var names []string
		for it := f.items(o.Get("columns")); it.next() && len(names) <= maxFields; {
			names = append(names, it.Text())
		}
		return f.list(f.items(o.Get("data")), o.Get("data").First(), names, 0)
	case len(arrays) > 1 && (len(deep) == 0 || rows.NameAxes(keys(arrays)) || f.Selector.Peek("columns") != ""):
		slices.SortStableFunc(arrays, func(a, b *scan.Outline) int { return strings.Compare(a.Key, b.Key) })
		return f.columns(arrays)
	case len(objects) == len(o.Items) && len(objects) > 1 && !slices.ContainsFunc(objects, func(m *scan.Outline) bool { return m.Len == 0 }) && isFlat(o.First()):
		return f.frame(o)
	case len(nested) == 0 || len(deep) == 0 && rows.NameAxes(keys(o.Items)):
		return readRecords(f.Reading, &items{JSON: f.open(o), one: true}, '{', nil, 0)
	}
	for _, candidates := range [][]*scan.Outline{deep, arrays, objects} {
		if len(candidates) > 0 {
			return f.member(candidates)
		}
	}
	return nil
}

// frame reads what pandas writes by columns, as it does by default, or by index.
func (f *jsonFile) frame(o *scan.Outline) error {
	inner := o.First()
	byIndex := rows.NameAxes(keys(inner.Items)) || !rows.NameAxes(keys(o.Items)) && (isNumbered(o) == isNumbered(inner) && o.Len > inner.Len || isNumbered(o) && !isNumbered(inner))
	if byIndex {
		return readRecords(f.Reading, f.items(o), '{', nil, 0)
	}
	return f.columns(o.Items)
}

func (f *jsonFile) member(candidates []*scan.Outline) error {
	at, err := chooseMember(f.Reading, keys(candidates))
	if err != nil {
		return err
	}
	return f.value(candidates[at], true)
}

// chooseMember takes the only one of some arrays, or the one that is named for what is wanted.
func chooseMember(r *reading.Reading, names []string) (int, error) {
	if len(names) == 1 {
		return 0, nil
	}
	wanted := []string{"points", "vertices", "coordinates", "coords", "positions", "xyz", "xy"}
	if r.AsCurve {
		wanted = slices.Concat([]string{"curve", "path", "trajectory"}, wanted)
	}
	for _, name := range wanted {
		if at := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }); at >= 0 {
			r.Note("took %s of %s; #member= chooses another", names[at], reading.Listed(names))
			return at, nil
		}
	}
	return 0, fmt.Errorf("it has the arrays %s; choose one, like #member=%.60s", reading.Listed(names), names[0])
}

// columns reads members that are each a column, side by side.
func (f *jsonFile) columns(members []*scan.Outline) error {
	columns := make([]rows.Column, len(members))
	for at, m := range members {
		var sample []string
		for _, item := range m.Items[:min(len(m.Items), sampleRows)] {
			sample = append(sample, item.Text)
		}
		columns[at] = rows.TextColumn(m.Key, sample)
		columns[at].Numeric = columns[at].Numeric || m.First().Text == ""
	}
	t, err := rows.Begin(f.Reading, columns, rows.Extent{})
	if err != nil {
		return err
	}
	needs, row := t.Needs(), &rows.Texts{Cells: make([]string, len(members))}
	streams, first := make([]*items, len(needs)), members[needs[0]]
	for i, at := range needs {
		if streams[i] = f.items(members[at]); members[at].Len != first.Len || len(needs) > reading.MaxDimension {
			return scan.ErrorAt(members[at].Line, "the members %s are not equally long arrays of numbers; #columns= or #member= chooses", reading.Listed(keys(members)))
		}
	}
	for n := 0; n < first.Len && err == nil; n++ {
		for i, it := range streams {
			if it.next(); it.key != streams[0].key {
				return scan.ErrorAt(it.Line(), "%.60s has the row %.40q where %.60s has %.40q", members[needs[i]].Key, it.key, first.Key, streams[0].key)
			}
			row.Cells[needs[i]], err = it.Text(), cmp.Or(err, it.Err())
		}
		err = cmp.Or(err, t.Add(0, row))
	}
	return err
}
