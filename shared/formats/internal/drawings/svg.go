// Package drawings reads vector graphics.
package drawings

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// SVG is the paths and basic shapes of SVG 1.1, in the units of the outermost viewBox.
var SVG = reading.Format{Name: "svg", Extensions: []string{".svg", ".svgz"}, Matches: reading.Rooted("svg"), Read: readSVG}

// By default a flattened curve stays within this share of the drawing's longer side.
const defaultTolerance = 1e-3

// undrawn are the elements whose content is not drawn where it stands.
var undrawn = []string{"defs", "clipPath", "mask", "marker", "pattern", "symbol", "metadata", "foreignObject", "font"}

type svgFile struct {
	*scan.XML
	pen    *pen
	unread int // texts, images and copies
}

func readSVG(r *reading.Reading) error {
	f := &svgFile{XML: r.Text().XML(), pen: &pen{reading: r, shapes: r.Shapes()}}
	if !f.Next(0) || f.Name != "svg" {
		return cmp.Or(f.Err(), errors.New("it does not begin with <svg>"))
	}
	size := numbers(f.Attribute("viewBox"))
	if len(size) != 4 {
		width, _ := length(f.Attribute("width"))
		height, _ := length(f.Attribute("height"))
		size = []float64{0, 0, cmp.Or(width, 100), height}
	}
	f.pen.tolerance = defaultTolerance * max(size[2], size[3])
	if given := r.Selector.Text("tolerance"); given != "" {
		f.pen.tolerance, _ = scan.Number(given)
	}
	if !(f.pen.tolerance > 0) {
		return errors.New("#tolerance= must be a number above 0, in the drawing's units, as must the size of its viewBox")
	}
	f.children(identity, "")
	if f.pen.flattened {
		r.Note("flattened its curves to within %.3g of its units; #tolerance= sets that", f.pen.tolerance)
	}
	if f.unread > 0 {
		r.Note("left out %s that are text, images or copies made with <use>; an editor can turn them into paths", reading.Count(f.unread, "element"))
	}
	if r.Selector.Peek("flip") == "" {
		r.Note("y points down in SVG, so this is the mirror image of what one sees; #flip=y turns it up")
	}
	return f.Err()
}

// children reads what is in the element that was just entered. A shape without a name has that of its group.
func (f *svgFile) children(outer affine, group string) {
	for depth := f.Depth(); f.Next(depth); {
		m, valid := parseTransform(f.Attribute("transform"))
		if !valid {
			f.Failf("the transform %.60q is damaged", f.Attribute("transform"))
		}
		m, id := outer.after(m), cmp.Or(f.Attribute("id"), group)
		switch hidden := f.Attribute("display") == "none" || strings.Contains(strings.ReplaceAll(f.Attribute("style"), " ", ""), "display:none"); {
		case hidden || slices.Contains(undrawn, f.Name):
		case f.Name == "svg":
			f.children(m.after(f.viewport()), id)
			continue
		case f.Name == "g" || f.Name == "a" || f.Name == "switch":
			f.children(m, id)
			continue
		case f.Name == "text" || f.Name == "image" || f.Name == "use":
			f.unread++
		default:
			f.shape(m, id)
		}
		f.Skip()
	}
}

// viewport maps the viewBox of an inner <svg> into its place, as preserveAspectRatio says.
func (f *svgFile) viewport() affine {
	x, y, box := f.length("x"), f.length("y"), numbers(f.Attribute("viewBox"))
	if len(box) != 4 || f.Attribute("width") == "" || f.Attribute("height") == "" {
		return affine{1, 0, 0, 1, x, y}
	}
	width, height, rule := f.length("width"), f.length("height"), f.Attribute("preserveAspectRatio")
	sx, sy := width/box[2], height/box[3]
	if strings.Contains(rule, "slice") {
		sx, sy = max(sx, sy), max(sx, sy)
	} else if !strings.Contains(rule, "none") {
		sx, sy = min(sx, sy), min(sx, sy)
	}
	share := func(axis string) float64 {
		if strings.Contains(rule, axis+"Min") {
			return 0
		} else if strings.Contains(rule, axis+"Max") {
			return 1
		}
		return 0.5
	}
	return affine{sx, 0, 0, sy, x - sx*box[0] + share("x")*(width-sx*box[2]), y - sy*box[1] + share("Y")*(height-sy*box[3])}
}

// pixels has the size of each absolute unit of CSS.
var pixels = map[string]float64{"": 1, "px": 1, "in": 96, "pt": 96.0 / 72, "pc": 16, "cm": 96 / 2.54, "mm": 96 / 25.4}

func length(text string) (x float64, valid bool) {
	digits := strings.TrimRight(text, "abcdefghijklmnopqrstuvwxyz%")
	x, valid = scan.Number(cmp.Or(digits, "0"))
	unit := pixels[text[len(digits):]]
	return x * unit, valid && unit != 0
}

func (f *svgFile) length(attribute string) float64 {
	x, valid := length(f.Attribute(attribute))
	if !valid {
		f.Fail(scan.ErrorAt(f.At, "%s=%.40q is no length in absolute units", attribute, f.Attribute(attribute)))
	}
	return x
}

func (f *svgFile) shape(m affine, id string) {
	p := f.pen
	p.transform, p.line = m, f.At
	var err error
	switch f.Name {
	case "path":
		err = p.path(f.Attribute("d"))
	case "polyline", "polygon":
		if points := f.Attribute("points"); points != "" {
			err = p.path("M" + points + map[string]string{"polygon": "Z"}[f.Name])
		}
	case "line":
		p.move(complex(f.length("x1"), f.length("y1")))
		p.lineTo(complex(f.length("x2"), f.length("y2")))
	case "circle":
		p.ellipse(complex(f.length("cx"), f.length("cy")), f.length("r"), f.length("r"))
	case "ellipse":
		p.ellipse(complex(f.length("cx"), f.length("cy")), f.length("rx"), f.length("ry"))
	case "rect":
		f.rectangle()
	default:
		return
	}
	if err != nil {
		f.Fail(scan.ErrorAt(p.line, "in the <%s> that begins here: %w", f.Name, err))
	}
	p.shapes.Property("id", id)
	for _, key := range [...]string{"label", "class", "stroke", "fill"} {
		p.shapes.Property(key, f.Attribute(key))
	}
	p.shapes.End()
}

func (f *svgFile) rectangle() {
	if strings.HasSuffix(f.Attribute("width"), "%") { // a background
		return
	}
	p, corner, w, h := f.pen, complex(f.length("x"), f.length("y")), f.length("width"), f.length("height")
	rx, ry := min(cmp.Or(f.length("rx"), f.length("ry")), w/2), min(cmp.Or(f.length("ry"), f.length("rx")), h/2)
	if !(w > 0 && h > 0) {
		return
	}
	p.move(corner + complex(rx, 0))
	ends := [][2]complex128{
		{complex(w-rx, 0), complex(w, ry)}, {complex(w, h-ry), complex(w-rx, h)}, {complex(rx, h), complex(0, h-ry)}, {complex(0, ry), complex(rx, 0)},
	}
	for _, end := range ends { // of a side, and of the corner after it
		p.lineTo(corner + end[0])
		p.arc(math.Abs(rx), math.Abs(ry), 0, false, true, corner+end[1])
	}
}
