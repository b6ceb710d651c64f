package reader

import (
	"strconv"
	"strings"
)

// readOBJ takes the vertices. As a curve it follows the line elements, if there are any.
func readOBJ(r *Reading) error {
	vertices := shape{stride: 3}
	var curves []shape
	var fields []string
	l := lines{rest: r.Text}
	for line, found := l.next(); found; line, found = l.next() {
		line, _, _ = strings.Cut(line, "#")
		switch fields = splitBlanks(fields, line); {
		case len(fields) == 0:
		case fields[0] == "v" && len(fields) < 4:
			return errorAt(l.number, "a vertex needs 3 coordinates, not %d", len(fields)-1)
		case fields[0] == "v":
			var point [3]float64
			if err := parseNumbers(point[:], l.number, fields[1:4]...); err != nil {
				return err
			}
			vertices.coords, vertices.lines = append(vertices.coords, point[:]...), append(vertices.lines, l.number)
		case fields[0] == "l" && r.AsCurve:
			var err error
			if curves, err = appendOBJLine(curves, &vertices, fields[1:], l.number); err != nil {
				return err
			}
		}
	}
	if curves == nil {
		curves = []shape{vertices}
	}
	return r.takeShapes(curves, 3)
}

// appendOBJLine continues the last curve if the line starts where that ends, since modellers write
// a curve as one element for each segment.
func appendOBJLine(curves []shape, vertices *shape, references []string, line int) ([]shape, error) {
	for n, reference := range references {
		reference, _, _ = strings.Cut(reference, "/")
		i, _ := strconv.Atoi(reference) // 0 is no vertex either
		if i < 0 {
			i += len(vertices.lines) + 1
		}
		if i < 1 || i > len(vertices.lines) {
			return nil, errorAt(line, "there is no vertex %.20s", reference)
		}
		if n == 0 {
			if last := len(curves) - 1; last >= 0 && curves[last].lines[len(curves[last].lines)-1] == vertices.lines[i-1] {
				continue
			}
			curves = append(curves, shape{isLine: true, stride: 3})
		}
		c := &curves[len(curves)-1]
		c.coords, c.lines = append(c.coords, vertices.coords[3*i-3:3*i]...), append(c.lines, vertices.lines[i-1])
	}
	return curves, nil
}
