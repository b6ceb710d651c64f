package tables

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// items steps through the values of an array or an object, or for bracket 0 through those of the text.
type items struct {
	*scan.JSON
	bracket byte
	one     bool // there is just the next value
	started bool
	key     string
}

func (it *items) next() (more bool) {
	switch {
	case it.bracket == 0:
		more = it.Another() && (!it.one || !it.started)
	case it.started:
		more = it.Next(it.bracket)
	default:
		more = it.Open(it.bracket)
	}
	if it.started = true; more && it.bracket == '{' {
		it.key = it.Key()
	}
	return more
}

const (
	maxFields = 10_000 // of an object
	maxNested = 6
)

// field is a place in a record. The first records show which there are.
type field struct {
	name   string
	column int  // -1 unless it has had a plain value
	plain  bool // it is not nested, and has had a value without quotes
	keys   map[string]*field
	items  []*field
}

// record holds the cells of one record after the other.
type record struct {
	rows.Texts
	root     field
	kind     byte // of the first, as an outline has it
	learning bool
	fields   []*field // of each column
	length   int      // of the last record, if it was an array
}

// fits reports whether a record begins as the first did. A null is a point that is missing.
func (r *record) fits(kind byte) bool {
	return kind == r.kind || kind == 'n' || r.kind == 0 && kind != '[' && kind != '{'
}

// read takes the value of a field, whose name is a path like position.x.
func (r *record) read(j *scan.JSON, f *field, depth int) {
	switch kind := j.Kind(); {
	case f == nil || depth > maxNested || depth == 0 && (kind == 'n' && r.kind != 0 || !r.fits(kind)):
		j.Skip()
	case kind == '{':
		if f.keys == nil {
			f.keys = map[string]*field{}
		}
		for more := j.Open('{'); more; more = j.Next('{') {
			key := j.Key()
			if r.learning && f.keys[key] == nil && len(r.fields) < maxFields {
				f.keys[key] = f.child(key)
			}
			r.read(j, f.keys[key], depth+1)
		}
	case kind == '[':
		r.readArray(j, f, depth)
	case f.column < 0 && r.learning:
		f.column, f.plain, r.fields = len(r.fields), depth <= 1 && kind != '"', append(r.fields, f)
		r.Cells = append(r.Cells, j.Text())
	case f.column < 0:
		j.Skip()
	default:
		r.Cells[f.column], f.plain = j.Text(), f.plain || depth <= 1 && kind != '"'
	}
}

func (r *record) readArray(j *scan.JSON, f *field, depth int) {
	n := 0
	for more := j.Open('['); more; more, n = j.Next('['), n+1 {
		if r.learning && n == len(f.items) && (depth == 0 || len(r.fields) < maxFields) {
			if f.items = append(f.items, f.child(strconv.Itoa(n))); f.name == "" {
				f.items[n].name = ""
			}
		}
		if n < len(f.items) {
			r.read(j, f.items[n], depth+1)
		} else {
			j.Skip()
		}
	}
	r.length = n
}

func (f *field) child(key string) *field {
	if f.name != "" {
		key = f.name + "." + key
	}
	return &field{name: key, column: -1}
}

// learn reads the first records from a copy of the text, and returns their cells.
func (r *record) learn(it *items) (sample [][]string) {
	for size := outlined; ; size *= 4 {
		text := it.Ahead(size)
		ahead := &items{JSON: scan.String(text, 1).JSON(), bracket: it.bracket, one: it.one}
		for len(sample) < sampleRows && ahead.next() {
			clear(r.Cells)
			if r.read(ahead.JSON, &r.root, 0); ahead.Err() == nil {
				sample = append(sample, slices.Clone(r.Cells))
			}
			if len(sample) == 1 && r.root.items != nil {
				r.learning = false // any longer array is an error
			}
		}
		if len(sample) > 0 || len(text) < size {
			return sample
		}
	}
}

// columns describes the fields. The members of an object have no order, so they are sorted by name.
func (r *record) columns(sample [][]string, names []string) []rows.Column {
	columns, plain := make([]rows.Column, len(r.fields)), 0
	sorted := slices.SortedStableFunc(slices.Values(r.fields), func(a, b *field) int { return compareNames(a.name, b.name) })
	all := make([]string, len(sorted))
	for at, f := range sorted {
		var values []string
		for _, cells := range sample {
			if f.column < len(cells) {
				values = append(values, cells[f.column])
			}
		}
		if all[at] = f.name; at < len(names) {
			all[at] = names[at]
		}
		columns[at], f.column = rows.TextColumn(all[at], values), at
		if columns[at].Numeric = columns[at].Numeric || f.name == "" && cmp.Or(values...) == ""; columns[at].Numeric && f.plain {
			plain++
		}
	}
	if plain >= 2 && !rows.NameAxes(all) { // beside plain numbers, a nested or quoted one needs a name to count
		for at := range columns {
			columns[at].Numeric = columns[at].Numeric && sorted[at].plain
		}
	}
	return columns
}

// compareNames leaves the items of one array in their order.
func compareNames(a, b string) int {
	stem := func(name string) string {
		if at := strings.LastIndexByte(name, '.'); at >= 0 && strings.Trim(name[at+1:], "0123456789") == "" {
			return name[:at]
		}
		return name
	}
	return strings.Compare(stem(a), stem(b))
}

// readRecords reads one point from each item: a number, an array or an object. Their count is 0 if unknown.
func readRecords(r *reading.Reading, it *items, kind byte, names []string, count int) error {
	rec := &record{root: field{column: -1}, kind: kind, learning: true}
	sample := rec.learn(it)
	if rec.learning = false; len(sample) == 0 {
		for it.next() { // to the fault, if there is one
			it.Skip()
		}
		return it.Err()
	}
	if names == nil && len(sample) > 1 && rec.root.items != nil && countValues(sample[0]) == 0 && cmp.Or(sample[0]...) != "" && it.next() {
		names, sample = sample[0], sample[1:] // a header, as a spreadsheet has
		it.Skip()
	}
	t, err := rows.Begin(r, rec.columns(sample, names), rows.Extent{Rows: count})
	if err != nil {
		return scan.ErrorAt(it.Line(), "%w", err)
	}
	for err == nil && it.next() {
		kind, line := it.Kind(), it.Line()
		clear(rec.Cells)
		switch rec.read(it.JSON, &rec.root, 0); {
		case it.Err() != nil:
		case !rec.fits(kind):
			err = scan.ErrorAt(line, "this is not a point like the first")
		case kind == '[' && rec.length != len(rec.root.items):
			err = scan.ErrorAt(line, "the point has %d coordinates, but the first has %d", rec.length, len(rec.root.items))
		default:
			err = t.Add(line, &rec.Texts)
		}
	}
	return cmp.Or(err, it.Err())
}
