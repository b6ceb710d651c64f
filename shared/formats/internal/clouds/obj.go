package clouds

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// OBJ is Wavefront's format.
var OBJ = reading.Format{Name: "obj", Extensions: []string{".obj"}, Matches: startsAsOBJ, Read: readOBJ}

// startsAsOBJ is false for a table in which one row is labelled v.
func startsAsOBJ(s reading.Start) bool {
	vertices, others, lines := 0, 0, s.Lines()
	for _, line := range lines {
		switch words := scan.SplitBlanks(nil, line); {
		case len(words) > 3 && words[0] == "v":
			vertices++
		case len(words) > 0 && words[0][0] != '#' && !slices.Contains([]string{"v", "vn", "vt", "vp", "f", "l", "p", "o", "g", "s", "mtllib", "usemtl"}, words[0]):
			others++
		}
	}
	return vertices > 0 && others <= vertices/4
}

// polyline is the vertices of a line element, or of several that continue each other.
type polyline struct {
	name     string
	vertices []int32
}

// readOBJ takes the vertices. As a curve it follows the line elements, if there are any.
func readOBJ(r *reading.Reading) (err error) {
	var curves []polyline
	var words []string
	l, name, point, references := r.Text().Lines(), "", make([]float64, 3), 0
	for words = statement(l, words); len(words) > 0 && err == nil; words = statement(l, words) {
		switch {
		case words[0] == "v" && len(words) < 4:
			return l.Errorf("a vertex needs 3 coordinates, not %d", len(words)-1)
		case words[0] == "v":
			err = l.Numbers(point, words[1:4]...)
			r.Add(l.Number, point...)
		case words[0] == "o" || words[0] == "g":
			name = strings.Clone(strings.Join(words[1:], " "))
		case words[0] == "l" && (r.AsCurve || r.Selects()):
			if references += len(words); references > 2*reading.MaxPoints {
				return l.Errorf("its lines have more than the limit of %d points", reading.MaxPoints)
			}
			curves, err = appendLine(curves, name, words[1:], r.Len(), l)
		}
	}
	if err = cmp.Or(err, l.Err()); err != nil || curves == nil && !r.Selects() {
		return err
	}
	vertex, lost := r.TakePoints()
	if lost {
		return scan.ErrorAt(0, "its lines refer to vertices by number, so #missing=skip cannot leave any out")
	}
	shapes := r.Shapes()
	for _, c := range curves {
		shapes.Begin(true)
		for _, i := range c.vertices {
			line, point := vertex(int(i))
			shapes.Add(line, point...)
		}
		shapes.Property("name", c.name)
		shapes.End()
	}
	return nil
}

// statement returns the words of a line, and of those that a backslash joins to it.
func statement(l *scan.Lines, words []string) []string {
	words = l.Words(words, "#")
	for len(words) > 0 && strings.HasSuffix(words[len(words)-1], `\`) && words[0] != "mtllib" && len(words) < 1<<22 {
		last := len(words) - 1
		if words[last] = strings.TrimSuffix(words[last], `\`); words[last] == "" {
			words = words[:last]
		}
		words = append(words, l.Words(nil, "#")...)
	}
	return words
}

// appendLine continues the last curve if the line starts where that ends, since modellers write
// a curve as one element for each segment.
func appendLine(curves []polyline, name string, references []string, vertices int, l *scan.Lines) ([]polyline, error) {
	for n, reference := range references {
		reference, _, _ = strings.Cut(reference, "/")
		i, _ := strconv.Atoi(reference) // 0 is no vertex either
		if i < 0 {
			i += vertices + 1
		}
		if i < 1 || i > vertices {
			return nil, l.Errorf("there is no vertex %.20s", reference)
		}
		if n == 0 {
			if last := len(curves) - 1; last >= 0 && curves[last].vertices[len(curves[last].vertices)-1] == int32(i-1) {
				continue
			}
			curves = append(curves, polyline{name: name})
		}
		c := &curves[len(curves)-1]
		c.vertices = append(c.vertices, int32(i-1))
	}
	return curves, nil
}
