package plot

import (
	"image/color"
	"io"
	"slices"
)

// Chart shows how a quantity depends on a parameter. What is sure is a dot with a bar, and what is only a bound is a
// ring. If not all instances have finished, a strip shows the share that has.
type Chart struct {
	Title, Note         string
	Parameter, Quantity string
	IsShare             bool      // the quantity is from 0 to 1
	Bounds              string    // what the rings stand for
	Labels              []string  // the parameter's values
	Positions           []float64 // the same as numbers, or nil if they are names
	Series              []Series
}

// Series is one colour of a chart.
type Series struct {
	Name   string
	Points []Point
}

// Point is the quantity at one value of the parameter.
type Point struct {
	At          int     // an index into Labels
	Sure, Bound *Spread // nil if there is none
	Finished    float64 // the share
}

// Spread is a value in its range.
type Spread struct{ Low, Middle, High float64 }

// MostSeries is the number of colours.
const MostSeries = 7

// The layout of a chart, in pixels.
const chartWidth, chartHeight, stripSize, dotWidth = 540, 220, 56, 7

// figure is a chart on its way out. Numbers go along the bottom, and names down the side, where they have room.
type figure struct {
	Chart
	*svg
	area, strip      box
	quantity, shares axis
	parameter        axis // for numbers
}

// SVG writes a chart that has at least one point.
func (c Chart) SVG(w io.Writer) error {
	values, unfinished := c.survey()
	head, key := newHeading(c.Title, c.Note, chartWidth), c.key()
	top := head.bottom() + 12
	if len(key) > 0 {
		top += key[len(key)-1].at.y + 8
	}
	f := figure{Chart: c}
	height := f.layOut(top, values, unfinished)
	f.svg = blankSVG(chartWidth, int(height))
	head.draw(f.svg)
	for _, entry := range key {
		at := xy{entry.at.x, entry.at.y + head.bottom()}
		f.marks([]xy{at}, entry.colour, entry.hollow)
		f.text(entry.name, xy{at.x + 8, at.y + 4}, smallSize, ink, left)
	}
	if unfinished {
		f.fill([]box{f.strip}, color.RGBA{0xf3, 0xf4, 0xf6, 0xff})
	}
	if c.Positions == nil {
		f.frameNames(unfinished)
	} else {
		f.frameNumbers(unfinished)
	}
	for i := range c.Series {
		f.series(i, unfinished)
	}
	return f.write(w)
}

// survey returns what the axis of the quantity must hold, and whether any instance is unfinished.
func (c Chart) survey() (values []float64, unfinished bool) {
	for _, s := range c.Series {
		for _, p := range s.Points {
			if unfinished = unfinished || p.Finished < 1; p.Sure != nil {
				values = append(values, p.Sure.Low, p.Sure.High)
			}
			if p.Bound != nil {
				values = append(values, p.Bound.Middle)
			}
		}
	}
	if c.IsShare || values == nil {
		values = []float64{0, 1}
	}
	return values, unfinished
}

type keyEntry struct {
	name   string
	colour color.RGBA
	hollow bool
	at     xy
}

// key returns the legend, in as many rows as it takes.
func (c Chart) key() (entries []keyEntry) {
	bounds := false
	for i, s := range c.Series {
		if len(c.Series) > 1 {
			entries = append(entries, keyEntry{name: s.Name, colour: palette[i%len(palette)]})
		}
		bounds = bounds || slices.ContainsFunc(s.Points, func(p Point) bool { return p.Bound != nil })
	}
	if bounds {
		entries = append(entries, keyEntry{name: c.Bounds, colour: grey, hollow: true})
	}
	at := xy{inset + 4, 10}
	for i := range entries {
		e := &entries[i]
		e.name = shorten(e.name, smallSize, chartWidth-4*inset)
		if i > 0 && at.x+textWidth(e.name, smallSize) > chartWidth-inset {
			at = xy{inset + 4, at.y + linePitch}
		}
		e.at, at.x = at, at.x+24+textWidth(e.name, smallSize)
	}
	return entries
}

// layOut returns the height.
func (f *figure) layOut(top float64, values []float64, unfinished bool) float64 {
	const gap, below = 24, 42
	if f.Positions != nil {
		f.area = box{76, top, chartWidth - 16, top + chartHeight}
		if f.strip = f.area; unfinished {
			f.strip.top, f.strip.bottom = f.area.bottom+gap, f.area.bottom+gap+stripSize
		}
		f.parameter = newAxis(f.Positions, f.area.left, f.area.right, false, isGeometric(f.Positions))
		f.quantity, f.shares = newAxis(values, f.area.bottom, f.area.top, true, true), newAxis([]float64{0, 1}, f.strip.bottom, f.strip.top, true, false)
		return f.strip.bottom + below
	}
	const mostNames = 190
	names := 0.0
	for _, label := range f.Labels {
		names = max(names, min(textWidth(label, labelSize), mostNames))
	}
	f.area = box{names + 2*inset, top, chartWidth - 16, top + float64(len(f.Labels)*(9+dotWidth*len(f.Series)))}
	if f.strip = f.area; unfinished {
		f.strip.left, f.area.right = f.area.right-stripSize, f.area.right-stripSize-gap
	}
	f.quantity, f.shares = newAxis(values, f.area.left, f.area.right, true, true), newAxis([]float64{0, 1}, f.strip.left, f.strip.right, true, false)
	return f.area.bottom + below
}

var shareTicks = []tick{{0, "0%"}, {0.25, "25%"}, {0.5, "50%"}, {0.75, "75%"}, {1, "100%"}}

func (f *figure) quantityTicks() []tick {
	if f.IsShare {
		return shareTicks
	}
	return f.quantity.ticks()
}

// across draws an axis along the bottom of a box.
func (f *figure) across(b box, x axis, ticks []tick, name string) {
	for _, t := range ticks {
		at := x.pixel(t.value)
		f.stroke([]line{{xy{at, b.top}, xy{at, b.bottom}}}, 0.7, rule, everywhere)
		f.text(t.label, xy{at, b.bottom + 16}, smallSize, grey, middle)
	}
	f.text(shorten(name, labelSize, b.right-b.left+2*inset), xy{(b.left + b.right) / 2, b.bottom + 34}, labelSize, ink, middle)
}

// up draws an axis up the side of a box.
func (f *figure) up(b box, y axis, ticks []tick, name string) {
	for _, t := range ticks {
		at := y.pixel(t.value)
		f.stroke([]line{{xy{b.left, at}, xy{b.right, at}}}, 0.7, rule, everywhere)
		f.text(t.label, xy{b.left - 6, at + 4}, smallSize, grey, right)
	}
	f.upright(name, xy{18, (b.top + b.bottom) / 2}, labelSize, ink, middle)
}

func (f *figure) frameNumbers(unfinished bool) {
	f.across(box{f.area.left, f.area.top, f.area.right, f.strip.bottom}, f.parameter, f.parameter.ticksAt(f.Positions), f.Parameter)
	if f.up(f.area, f.quantity, f.quantityTicks(), f.Quantity); unfinished {
		f.up(f.strip, f.shares, []tick{shareTicks[0], shareTicks[2], shareTicks[4]}, "finished")
	}
}

func (f *figure) frameNames(unfinished bool) {
	if f.across(f.area, f.quantity, f.quantityTicks(), f.Quantity); unfinished {
		f.across(f.strip, f.shares, []tick{shareTicks[0], shareTicks[4]}, "finished")
	}
	for i, label := range f.Labels {
		f.text(shorten(label, labelSize, f.area.left-2*inset+1), xy{f.area.left - 8, f.row(i) + 4}, labelSize, ink, right)
	}
}

func (f *figure) row(at int) float64 {
	return f.area.top + (f.area.bottom-f.area.top)*(float64(at)+0.5)/float64(len(f.Labels))
}

func (f *figure) series(i int, unfinished bool) {
	aside := float64(i) - float64(len(f.Series)-1)/2 // so that no series hides another
	place := func(p Point, scale axis, value float64) xy {
		if f.Positions == nil {
			return xy{scale.pixel(value), f.row(p.At) + dotWidth*aside}
		}
		return xy{f.parameter.pixel(f.Positions[p.At]) + 3*aside, scale.pixel(value)}
	}
	var lines []line
	var dots, rings, shares []xy
	points := f.Series[i].Points
	for k, p := range points {
		joined := k > 0 && f.Positions != nil
		if p.Sure != nil {
			dots = append(dots, place(p, f.quantity, p.Sure.Middle))
			if lines = append(lines, line{place(p, f.quantity, p.Sure.Low), place(p, f.quantity, p.Sure.High)}); joined && points[k-1].Sure != nil {
				lines = append(lines, line{dots[len(dots)-2], dots[len(dots)-1]})
			}
		}
		if p.Bound != nil {
			rings = append(rings, place(p, f.quantity, p.Bound.Middle))
		}
		if shares = append(shares, place(p, f.shares, p.Finished)); unfinished && joined {
			lines = append(lines, line{shares[k-1], shares[k]})
		}
	}
	if unfinished {
		dots = append(dots, shares...)
	}
	colour := palette[i%len(palette)]
	f.stroke(lines, 1.5, colour, everywhere)
	f.marks(rings, colour, true)
	f.marks(dots, colour, false)
}

func (f *figure) marks(at []xy, colour color.RGBA, hollow bool) {
	var dots []line
	for _, p := range at {
		dots = append(dots, line{p, p})
	}
	if !hollow {
		f.stroke(dots, dotWidth, colour, everywhere)
	} else if dots != nil {
		f.stroke(dots, dotWidth+2, colour, everywhere)
		f.stroke(dots, dotWidth-1, white, everywhere)
	}
}
