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

// hasAxisLists matches a record like {"x": [1, 3], "y": [2, 4]}.
func hasAxisLists(record *scan.Outline) bool {
	return record.Kind == '{' && rows.NameAxes(keys(membersOf(record, func(m *scan.Outline) bool { return m.Kind == '[' })))
}

// strokes reads curves that are nested lists.
type strokes struct {
	*items
	reading *reading.Reading
	shapes  *reading.Shapes
	byAxis  bool     // a stroke is a list for each axis, as in Quick, Draw!
	members []string // the axes of a point that is an object
	columns []int    // or of one that is a list, of a width
	width   int
	lists   [3][]float64
	count   int // the strokes of the current curve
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
	stroke, point := curve, curve
	for point.Kind != 0 && !isFlat(point) && !rows.NameAxes(keys(point.Items)) {
		if stroke, point = point, point.First(); stroke.Kind == '{' { // a stroke that is a record
			point = stroke.Get(cmp.Or(strokesOf(stroke), point.Key))
		}
	}
	choice, err := s.reading.Selector.Choice("transpose", "yes", "no")
	s.byAxis = choice == "yes" || choice == "" && (stroke.Len == 2 || stroke.Len == 3) && (point.Len > 3 || curve.Key == "drawing")
	switch {
	case err != nil || point.Len == 0:
		return err
	case point.Kind == '{':
		t, err := rows.BeginCloud(s.reading, keys(point.Items))
		for i := 0; err == nil && i < len(t.Axes); i++ {
			s.members = append(s.members, point.Items[t.Axes[i]].Key)
		}
		s.byAxis = false
		return err
	case s.byAxis && choice == "":
		s.reading.Note("took each stroke as a list of x and one of y; #transpose=no takes it as a list of points")
	case !s.byAxis:
		t, err := rows.Begin(s.reading, rows.Named(make([]string, min(point.Len, maxFields))), rows.Extent{})
		if err != nil {
			return err
		}
		if s.width, s.columns = point.Len, t.Axes; len(t.Axes) == 3 && isDrawing(curve) && s.reading.Selector.Peek("columns") == "" {
			s.reading.Note("took three coordinates; if the third is a time or a pressure, #columns=1,2 leaves it out")
		}
	}
	return nil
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
	kind := s.Kind()
	line := s.Line()
	switch {
	case kind == '{':
		return s.object(line)
	case !s.holdsLists():
		return s.listedPoint(line)
	}
	more, isStroke := s.Open('['), false
	if more && s.byAxis && !s.holdsLists() {
		s.axisLists(line)
		return false
	}
	for ; more; more = s.Next('[') {
		isStroke = s.nested() || isStroke
	}
	if isStroke {
		s.count++
	}
	return false
}

// holdsLists reports whether the list that comes next begins with another, or with an object.
func (s *strokes) holdsLists() bool {
	return strings.IndexAny(strings.TrimLeft(strings.TrimPrefix(s.Ahead(200), "["), " \t\r\n"), "[{") == 0
}

// numbers reads a list of them, or a single one, into a slice that is used again.
func (s *strokes) numbers(list []float64) []float64 {
	if list = list[:0]; s.Kind() != '[' {
		return append(list, s.Number())
	}
	for more := s.Open('['); more; more = s.Next('[') {
		if list = append(list, s.Number()); len(list) > reading.MaxPoints {
			s.Failf("a list has more than the limit of %d numbers", reading.MaxPoints)
		}
	}
	return list
}

func (s *strokes) listedPoint(line int) (isPoint bool) {
	if s.lists[0] = s.numbers(s.lists[0]); len(s.lists[0]) == 0 {
		return false // an empty stroke
	} else if len(s.lists[0]) != s.width {
		s.Fail(scan.ErrorAt(line, "the point has %d coordinates, but the first has %d", len(s.lists[0]), s.width))
		return false
	}
	s.point = s.point[:0]
	for _, at := range s.columns {
		s.point = append(s.point, s.lists[0][at])
	}
	s.shapes.Add(line, s.point...)
	return true
}

// object reads a point, or a stroke that has a list for each axis or its points in a member.
func (s *strokes) object(line int) (isPoint bool) {
	found, inner := 0, false
	for more := s.Open('{'); more; more = s.Next('{') {
		key := s.Key()
		switch d := slices.Index(s.members, key); {
		case d >= 0 && d < len(s.lists):
			s.lists[d], found = s.numbers(s.lists[d]), found|1<<d
		case s.Kind() == '[' && found == 0 && s.holdsLists():
			inner = true
			s.nested()
		default:
			s.shapes.Property(key, s.Text())
		}
	}
	if inner {
		return false
	} else if found == 0 || found != 1<<len(s.members)-1 {
		s.Fail(scan.ErrorAt(line, "this is not a point like the first"))
		return false
	}
	return s.addLists(line, len(s.members)) == 1
}

// axisLists reads the rest of a stroke of lists. A third is times in a drawing.
func (s *strokes) axisLists(line int) {
	s.lists[1] = s.lists[1][:0]
	for d, more := 0, true; more; d, more = d+1, s.Next('[') {
		if d < 2 {
			s.lists[d] = s.numbers(s.lists[d])
		} else {
			s.reading.Note("left out the third list of each stroke, as times")
			s.Skip()
		}
	}
	if s.addLists(line, 2) == 1 {
		s.count++
	}
}

// addLists adds the points of a list for each axis, and returns their number. Several are a stroke.
func (s *strokes) addLists(line, dim int) int {
	count := len(s.lists[0])
	if slices.ContainsFunc(s.lists[:dim], func(list []float64) bool { return len(list) != count }) {
		s.Fail(scan.ErrorAt(line, "the lists of a stroke differ in length"))
		return 0
	}
	for i := range count {
		s.point = s.point[:0]
		for _, list := range s.lists[:dim] {
			s.point = append(s.point, list[i])
		}
		s.shapes.Add(line, s.point...)
	}
	if count > 1 {
		s.count++
	}
	return count
}
