// Package plot draws matches and charts, as SVG or PNG.
package plot

import (
	"image/color"
	"io"
	"math"
	"strconv"
)

// The colours are from Okabe and Ito's set, which all kinds of colour vision can tell apart.
var (
	white     = color.RGBA{0xff, 0xff, 0xff, 0xff}
	ink       = color.RGBA{0x22, 0x22, 0x22, 0xff}
	grey      = color.RGBA{0x66, 0x66, 0x66, 0xff}
	cloud     = color.RGBA{0x99, 0x99, 0x99, 0xff}
	rule      = color.RGBA{0xdd, 0xdd, 0xdd, 0xff}
	blue      = color.RGBA{0x00, 0x72, 0xb2, 0xff}
	paleBlue  = color.RGBA{0xcf, 0xe8, 0xf8, 0xff}
	vermilion = color.RGBA{0xd5, 0x5e, 0x00, 0xff}
	peach     = color.RGBA{0xf0, 0xc3, 0xa0, 0xff}
	purple    = color.RGBA{0xcc, 0x79, 0xa7, 0xff}
	palette   = []color.RGBA{blue, vermilion, {0x00, 0x9e, 0x73, 0xff}, purple, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, ink}
)

// xy is a position in pixels, from the top left.
type xy struct{ x, y float64 }

// line is a segment with round ends. One of no length is a dot.
type line struct{ from, to xy }

func (l line) length() float64 { return math.Hypot(l.to.x-l.from.x, l.to.y-l.from.y) }

// at returns the position that is a share of the way along.
func (l line) at(share float64) xy {
	return xy{l.from.x + share*(l.to.x-l.from.x), l.from.y + share*(l.to.y-l.from.y)}
}

type box struct{ left, top, right, bottom float64 }

func (b box) edges() []line {
	a, c := xy{b.left, b.top}, xy{b.right, b.bottom}
	return []line{{a, xy{c.x, a.y}}, {xy{c.x, a.y}, c}, {c, xy{a.x, c.y}}, {xy{a.x, c.y}, a}}
}

func (b box) grown(by float64) box { return box{b.left - by, b.top - by, b.right + by, b.bottom + by} }

// cut returns the part of a line inside the box, so that a close-up has no huge coordinates.
func (b box) cut(l line) (line, bool) {
	dx, dy, first, last := l.to.x-l.from.x, l.to.y-l.from.y, 0.0, 1.0
	for _, side := range [4][2]float64{{-dx, l.from.x - b.left}, {dx, b.right - l.from.x}, {-dy, l.from.y - b.top}, {dy, b.bottom - l.from.y}} {
		switch speed, room := side[0], side[1]; {
		case speed < 0:
			first = max(first, room/speed)
		case speed > 0:
			last = min(last, room/speed)
		case room < 0:
			return l, false
		}
	}
	return line{xy{l.from.x + first*dx, l.from.y + first*dy}, xy{l.from.x + last*dx, l.from.y + last*dy}}, first <= last
}

// align is the part of a text's width that lies left of its position.
type align float64

const (
	left   align = 0
	middle align = 0.5
	right  align = 1
)

// canvas is all that a picture needs: strokes inside a box, and text on a baseline.
type canvas interface {
	stroke(lines []line, width float64, colour color.RGBA, inside box)
	text(text string, at xy, size float64, colour color.RGBA, a align)
	write(w io.Writer) error
}

var everywhere = box{0, 0, 4000, 4000}

func ring(centre xy, radius float64) (lines []line) {
	const sides = 24
	at := func(i int) xy {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		return xy{centre.x + radius*cos, centre.y + radius*sin}
	}
	for i := range sides {
		lines = append(lines, line{at(i), at(i + 1)})
	}
	return lines
}

// tick is a round value on an axis.
type tick struct {
	value float64
	label string
}

// ticks returns about count round values from lo to hi.
func ticks(lo, hi float64, count int) (out []tick) {
	step := math.Pow(10, math.Floor(math.Log10((hi-lo)/float64(count))))
	for _, factor := range [...]float64{2, 2.5, 2} {
		if (hi-lo)/step > float64(count) {
			step *= factor
		}
	}
	for i, first := 0.0, math.Ceil(lo/step); i <= float64(count) && (first+i)*step <= hi; i++ {
		value := (first+i)*step + 0
		label := strconv.FormatFloat(value, 'f', int(max(0, -math.Floor(math.Log10(step)+1e-9))), 64)
		if len(label) > 11 {
			label = strconv.FormatFloat(value, 'g', 6, 64)
		}
		out = append(out, tick{value, label})
	}
	return out
}
