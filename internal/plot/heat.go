package plot

import (
	"image/color"
	"io"
	"math"
	"strconv"
)

// HeatMap shows a table of distances as colours.
type HeatMap struct {
	Title, Note   string
	Quantity      string
	Rows, Columns []string
	Cells         []Heat // a pair without any stays blank
}

// Heat is one cell.
type Heat struct {
	Row, Column int
	Value       float64
	Sure        bool // else it is only a bound, and is grey
	Marked      bool
}

// viridis is every eighth of van der Walt and Smith's scale, which is even in lightness. The least values get its bright end.
var viridis = [][3]float64{
	{253, 231, 37}, {173, 220, 48}, {94, 201, 98}, {40, 174, 128}, {33, 145, 140}, {44, 114, 142}, {59, 82, 139}, {71, 45, 123}, {68, 1, 84},
}

const shades = 64

func shade(number int) color.RGBA {
	whole, part := math.Modf(float64(number*(len(viridis)-1)) / shades)
	mix := func(d int) uint8 { return uint8(viridis[int(whole)][d]*(1-part) + viridis[int(whole)+1][d]*part) }
	return color.RGBA{mix(0), mix(1), mix(2), 0xff}
}

// The sides of a cell, in pixels. From numberedFrom on it has room for its value.
const leastCell, numberedFrom, mostCell = 10, 30, 44

// SVG writes a map that has at least one row and one column.
func (h HeatMap) SVG(w io.Writer) error {
	const longestName, scaleRoom = 130, 70
	widest := func(names []string, size float64) (width float64) {
		for _, name := range names {
			width = max(width, min(textWidth(name, size), longestName))
		}
		return width
	}
	free := chartWidth - widest(h.Rows, smallSize) - 3*inset
	cell := math.Floor(min(max(free/float64(len(h.Columns)), leastCell), mostCell, max(leastCell, 900/float64(len(h.Rows)))))
	size := min(cell-1, smallSize)
	upright, above := widest(h.Columns, size) > cell-2, float64(linePitch)
	if upright {
		above = widest(h.Columns, size) + size
	}
	area := box{left: widest(h.Rows, size) + 2*inset}
	area.right = area.left + cell*float64(len(h.Columns))
	width := max(chartWidth, area.right+inset)
	head := newHeading(h.Title, h.Note, width)
	area.top = head.bottom() + above + inset
	area.bottom = area.top + cell*float64(len(h.Rows))

	out := blankSVG(int(width), int(area.bottom+scaleRoom))
	head.draw(out)
	for i, name := range h.Rows {
		out.text(shorten(name, size, longestName), xy{area.left - 6, area.top + cell*(float64(i)+0.5) + size/3}, size, ink, right)
	}
	for j, name := range h.Columns {
		if x := area.left + cell*(float64(j)+0.5); upright {
			out.upright(shorten(name, size, longestName), xy{x + size/3, area.top - 6}, size, ink, left)
		} else {
			out.text(name, xy{x, area.top - 6}, size, ink, middle)
		}
	}
	h.paint(out, area, cell)
	return out.write(w)
}

// paint draws the cells, and their scale below them.
func (h HeatMap) paint(out *svg, area box, cell float64) {
	most := 0.0
	for _, c := range h.Cells {
		if c.Sure {
			most = max(most, c.Value)
		}
	}
	if most < leastPad {
		most = 1
	}
	bar := box{2 * inset, area.bottom + 18, 2*inset + 4*shades, area.bottom + 28}
	scale := axis{0, most, bar.left, bar.right, false}
	shadeOf := func(c Heat) int { return min(int(c.Value/scale.hi*shades), shades-1) }
	placeOf := func(c Heat) box {
		x, y := area.left+cell*float64(c.Column), area.top+cell*float64(c.Row)
		return box{x, y, x + cell, y + cell}
	}
	var boxes [shades][]box
	var unsure []box
	var marks []line
	for _, c := range h.Cells {
		if c.Sure {
			boxes[shadeOf(c)] = append(boxes[shadeOf(c)], placeOf(c))
		} else {
			unsure = append(unsure, placeOf(c))
		}
		if c.Marked {
			marks = append(marks, placeOf(c).grown(-1).edges()...)
		}
	}
	for k := range boxes {
		out.fill(append(boxes[k], box{bar.left + 4*float64(k), bar.top, bar.left + 4*float64(k+1), bar.bottom}), shade(k))
	}
	if unsure != nil {
		out.fill(append(unsure, box{bar.right + 30, bar.top, bar.right + 40, bar.bottom}), rule)
		out.text("not proven", xy{bar.right + 46, bar.bottom - 1}, smallSize, ink, left)
	}
	out.stroke(marks, 2, vermilion, everywhere)
	for i := 0; i < len(h.Cells) && cell >= numberedFrom; i++ {
		c := h.Cells[i]
		text, colour := brief(c.Value), ink
		if !c.Sure {
			text = "≤" + text
		} else if shadeOf(c) >= shades*2/5 {
			colour = white
		}
		out.text(text, xy{placeOf(c).left + cell/2, placeOf(c).top + cell/2 + 3}, min(10, (cell-4)/textWidth(text, 1)), colour, middle)
	}
	for _, t := range ticks(0, scale.hi, 5) {
		out.text(t.label, xy{scale.pixel(t.value), bar.bottom + 14}, smallSize, grey, middle)
	}
	out.text(h.Quantity, xy{(bar.left + bar.right) / 2, bar.bottom + 32}, labelSize, ink, middle)
}

// brief writes three digits, or a whole number of up to six.
func brief(x float64) string {
	if x >= 999.5 && x < 1e6 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}
