package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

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
			return reading.UnknownMember(name, keys(nested))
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
