package reader

import (
	"encoding/json"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// readJSON reads an array of numbers, of arrays or of objects; or an object of columns, or with one such array.
func readJSON(r *Reading) error {
	if !json.Valid([]byte(r.Text)) {
		return jsonError(r.Text, json.Unmarshal([]byte(r.Text), new(struct{})))
	}
	start := len(r.Text) - len(strings.TrimLeft(r.Text, " \t\n"))
	if r.Text[start] == '{' {
		return r.readJSONObject()
	}
	return r.readJSONArray(start)
}

// jsonError adds the line to an error of the JSON decoder.
func jsonError(text string, err error) error {
	if syntax, is := errors.AsType[*json.SyntaxError](err); is {
		return errorAt(lineAt(text, int(syntax.Offset)-1), "%w", err)
	}
	return err
}

func (r *Reading) readJSONArray(start int) error {
	rest := strings.TrimLeft(r.Text[start+1:], " \t\n")
	switch {
	case r.Text[start] != '[':
		return errors.New("expected an array of points")
	case rest[0] == '{':
		return r.readJSONRecords(start)
	}
	if err := r.scanJSONNumbers(start); err != nil {
		return err
	}
	return r.transposed()
}

// scanJSONNumbers walks valid JSON by hand: decoding would read null as 0, lose the line, and take
// several times as long.
func (r *Reading) scanJSONNumbers(at int) (err error) {
	var point []float64
	var chosen []int
	line, depth, width := lineAt(r.Text, at), 0, 0
	emit := func() error {
		if chosen == nil && len(point) > 0 {
			width = len(point)
			if chosen, err = r.chooseColumns(slices.Repeat([]column{{numeric: true}}, width)); err != nil {
				return err
			}
		}
		if len(point) != width || width == 0 {
			return errorAt(line, "the point has %d coordinates, but the first has %d", len(point), width)
		}
		for _, at := range chosen {
			point = append(point, point[at])
		}
		err, point = r.add(line, point[width:]...), point[:0]
		return err
	}
	for ; err == nil; at++ {
		switch c := r.Text[at]; {
		case c == '\n':
			line++
		case c == ' ' || c == '\t' || c == ',':
		case c == '[' && depth < 2:
			depth++
		case c == ']' && depth == 1:
			return nil
		case c == ']':
			depth, err = 1, emit()
		case c == '[' || c == '{' || c == '"' || c == 't' || c == 'f':
			return errorAt(line, "expected a number, not %.20q", r.Text[at:min(at+20, len(r.Text))])
		default:
			length := strings.IndexAny(r.Text[at:], ",] \t\n")
			point, at = append(point, jsonNumber(r.Text[at:at+length])), at+length-1
			if depth == 1 {
				err = emit()
			}
		}
	}
	return err
}

// jsonNumber returns NaN for anything but a number.
func jsonNumber(text string) float64 {
	if x, err := strconv.ParseFloat(text, 64); err == nil || errors.Is(err, strconv.ErrRange) {
		return x
	}
	return math.NaN()
}

func (r *Reading) readJSONRecords(start int) error {
	decoder := json.NewDecoder(strings.NewReader(r.Text[start:]))
	_, err := decoder.Token()
	var names []string
	var point []float64
	record := map[string]json.RawMessage{}
	for line, counted := 1, 0; err == nil && decoder.More(); clear(record) {
		err = decoder.Decode(&record)
		end := start + int(decoder.InputOffset())
		line, counted = line+strings.Count(r.Text[counted:end], "\n"), end
		if err != nil {
			return errorAt(line, "expected an object, like the first")
		}
		if names == nil {
			if names, err = r.chooseKeys(record, func(value string) bool { return !math.IsNaN(jsonNumber(value)) }); err != nil {
				return errorAt(line, "%w", err)
			}
		}
		point = point[:0]
		for _, name := range names {
			point = append(point, jsonNumber(strings.Trim(string(record[name]), `"`)))
		}
		err = r.add(line, point...)
	}
	return err
}

// chooseKeys is chooseColumns for the members of an object, whose order means nothing.
func (r *Reading) chooseKeys(object map[string]json.RawMessage, numeric func(string) bool) (names []string, err error) {
	columns := namedOnly(slices.Sorted(maps.Keys(object)))
	for i := range columns {
		columns[i].numeric = numeric(string(object[columns[i].name]))
	}
	chosen, err := r.chooseColumns(columns)
	for _, at := range chosen {
		names = append(names, columns[at].name)
	}
	return names, err
}

func (r *Reading) readJSONObject() error {
	var geo struct{ Features, Geometry, Coordinates json.RawMessage }
	if json.Unmarshal([]byte(r.Text), &geo) == nil && len(geo.Features)+len(geo.Geometry)+len(geo.Coordinates) > 0 {
		r.Format = "geojson"
		return readGeoJSON(r)
	}
	return r.readJSONMembers()
}

func (r *Reading) readJSONMembers() error {
	var object map[string]json.RawMessage
	if err := json.Unmarshal([]byte(r.Text), &object); err != nil {
		return err
	}
	names, err := r.chooseKeys(object, func(value string) bool { return value[0] == '[' })
	if err != nil {
		return err
	}
	if len(names) == 1 {
		r.Columns = nil
		delete(r.Selector.values, "columns") // it named the member
		return r.readJSONArray(strings.Index(r.Text, string(object[names[0]])))
	}
	columns := make([][]*float64, len(names))
	for d, name := range names {
		if json.Unmarshal(object[name], &columns[d]) != nil || len(columns[d]) != len(columns[0]) {
			return errorAt(0, "the members %s are not equally long arrays of numbers; #columns=NAME chooses one", listed(names))
		}
	}
	point := make([]float64, len(names))
	for i := 0; i < len(columns[0]) && err == nil; i++ {
		for d := range point {
			if point[d] = math.NaN(); columns[d][i] != nil {
				point[d] = *columns[d][i]
			}
		}
		err = r.add(0, point...)
	}
	return err
}
