package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// strokesOf returns the member of a record that holds a whole curve, or "".
func strokesOf(record *scan.Outline) string {
	if record.Kind != '{' || rows.NameAxes(keys(record.Items)) {
		return ""
	}
	at := slices.IndexFunc(record.Items, func(m *scan.Outline) bool { return m.Kind == '[' && len(m.Nesting()) > 1 })
	if known := slices.IndexFunc(record.Items, isDrawing); known >= 0 {
		at = known
	}
	if at < 0 {
		return ""
	}
	return record.Items[at].Key
}

// isDrawing matches a member that holds the strokes of a pen.
func isDrawing(m *scan.Outline) bool {
	return m.Kind == '[' && slices.Contains([]string{"drawing", "strokes", "ink"}, m.Key)
}

// strokes reads curves that are nested lists.
type strokes struct {
	*items
	reading *reading.Reading
	shapes  *reading.Shapes
	byAxis  bool     // a stroke is a list for each axis, as in Quick, Draw!
	axes    []string // the members of a point that is an object
	count   int      // the strokes of the current curve
	point   []float64
}

// readStrokes reads a curve from each item: a list of points or of strokes, or a record that has such a member.
func readStrokes(r *reading.Reading, it *items, first *scan.Outline) error {
	s, member := &strokes{items: it, reading: r, shapes: r.Shapes()}, strokesOf(first)
	if member != "" {
		first = first.Get(member)
	}
	if err := s.learn(first); err != nil {
		return scan.ErrorAt(first.Line, "%w", err)
	}
	// A list for each axis is no curve of its own, but one stroke of a drawing. OpenCV wraps each point in a list.
	whole := member == "" && first.Nesting() == "[[" && (s.byAxis || first.Len == 1)
	if whole {
		s.shapes.Begin(true)
	}
	for it.next() {
		switch {
		case whole:
			s.nested()
			continue
		case member == "":
			s.curve()
		default:
			for more := it.Open('{'); more; more = it.Next('{') {
				if key := it.Key(); key == member && it.Nests() {
					s.curve()
				} else {
					s.shapes.Property(key, it.Text())
				}
			}
		}
		s.shapes.End()
	}
	s.shapes.End()
	return it.Err()
}

// learn finds the form of the points from the first curve.
func (s *strokes) learn(curve *scan.Outline) error {
	stroke, point := curve, curve.First()
	for point.Kind != 0 && !isFlat(point) {
		if stroke, point = point, point.First(); stroke.Kind == '{' { // a stroke that is a record
			point = stroke.Get(cmp.Or(strokesOf(stroke), point.Key))
		}
	}
	choice, err := s.reading.Selector.Choice("transpose", "yes", "no")
	few := stroke.Len == 2 || stroke.Len == 3
	switch {
	case point.Kind == '{':
		t, err := rows.BeginCloud(s.reading, keys(point.Items))
		for i := 0; err == nil && i < len(t.Axes); i++ {
			s.axes = append(s.axes, point.Items[t.Axes[i]].Key)
		}
		return err
	case choice != "":
		s.byAxis = choice == "yes"
	case few && (point.Len > 3 || curve.Key == "drawing"):
		s.byAxis = true
		s.reading.Note("took each stroke as a list of x and one of y; #transpose=no takes it as a list of points")
	}
	return err
}

func (s *strokes) curve() {
	s.shapes.Begin(true)
	s.count = 0
	if s.nested(); s.count > 1 && s.reading.AsCurve {
		s.reading.Note("joined the strokes of a drawing in their order")
	}
}

// nested reads a point, a stroke, or lists of those. It reports whether that was a point.
func (s *strokes) nested() (isPoint bool) {
	line := s.Line()
	if s.Kind() == '{' {
		return s.object(line)
	}
	more := s.Open('[')
	if more && !s.Nests() {
		for s.point = s.point[:0]; more && len(s.point) <= reading.MaxDimension; more = s.Next('[') {
			s.point = append(s.point, s.Number())
		}
		if s.Err() == nil {
			s.shapes.Add(line, s.point...)
		}
		return true
	}
	if more && s.byAxis && !s.holdsLists() {
		s.axisLists(line)
		return false
	}
	isStroke := false
	for ; more; more = s.Next('[') {
		isStroke = s.nested() || isStroke
	}
	if isStroke {
		s.count++
	}
	return false
}

// object reads a point, or a stroke that has its points in a member.
func (s *strokes) object(line int) (isPoint bool) {
	var point [3]float64
	found := 0
	for more := s.Open('{'); more; more = s.Next('{') {
		if d := slices.Index(s.axes, s.Key()); d >= 0 && d < len(point) {
			point[d], found = s.Number(), found+1
		} else if s.Kind() == '[' && found == 0 && s.holdsLists() {
			s.nested()
			found = -1
		} else {
			s.Skip()
		}
	}
	if found >= 0 && (found != len(s.axes) || found == 0) {
		s.Fail(scan.ErrorAt(line, "the point lacks one of the members %s", reading.Listed(s.axes)))
	} else if found > 0 {
		s.shapes.Add(line, point[:found]...)
	}
	return found > 0
}

// holdsLists reports whether the list that comes next begins with another, or with an object.
func (s *strokes) holdsLists() bool {
	return strings.IndexAny(strings.TrimLeft(strings.TrimPrefix(s.Ahead(200), "["), " \t\r\n"), "[{") == 0
}

// axisLists reads the rest of a stroke of lists. A third is times in a drawing.
func (s *strokes) axisLists(line int) {
	var axes [2][]float64
	for d, more := 0, true; more; d, more = d+1, s.Next('[') {
		if d >= len(axes) {
			s.reading.Note("left out the third list of each stroke, as times")
			s.Skip()
			continue
		}
		for more := s.Open('['); more && len(axes[d]) <= reading.MaxPoints; more = s.Next('[') {
			axes[d] = append(axes[d], s.Number())
		}
	}
	if s.count++; len(axes[0]) != len(axes[1]) {
		s.Fail(scan.ErrorAt(line, "a stroke has %d values of x and %d of y", len(axes[0]), len(axes[1])))
		return
	}
	for i, x := range axes[0] {
		s.shapes.Add(line, x, axes[1][i])
	}
}
