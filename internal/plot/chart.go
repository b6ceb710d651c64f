package plot

import (
	"io"
	"math"
	"slices"
	"strconv"
)

// Chart shows how a quantity depends on a parameter: its median, with a bar over the middle half.
type Chart struct {
	Title     string
	Labels    []string  // the parameter's values
	Positions []float64 // the same as numbers, or nil if they are names
	Series    []Series
}

// Series is one line of a chart.
type Series struct {
	Name   string
	Values []Quartiles
}

// Quartiles summarise the quantity at one value of the parameter.
type Quartiles struct {
	At                int // an index into Labels
	Low, Median, High float64
}

// axis maps values to pixels. It is logarithmic for positive values that span a wide range.
type axis struct {
	lo, hi, from, to float64
	logarithmic      bool
}

// leastPad keeps the steps of an axis among the normal numbers.
const leastPad = 1e-300

func newAxis(values []float64, from, to float64, fromZero bool) axis {
	a := axis{slices.Min(values), slices.Max(values), from, to, false}
	if a.logarithmic = a.lo > leastPad && a.hi > 15*a.lo; a.logarithmic {
		a.lo, a.hi = math.Log10(a.lo), math.Log10(a.hi)
	} else if fromZero {
		a.lo = 0
	}
	pad := (a.hi - a.lo) / 16
	if !(pad > max(leastPad, math.Abs(a.hi)*0x1p-50)) { // the values cannot be told apart
		pad = max(1, math.Abs(a.hi)/16)
	}
	a.lo, a.hi = a.lo-pad, a.hi+pad
	return a
}

func (a axis) pixel(value float64) float64 {
	if a.logarithmic {
		value = math.Log10(value)
	}
	return a.from + (value-a.lo)/(a.hi-a.lo)*(a.to-a.from)
}

func (a axis) ticks() (out []tick) {
	if !a.logarithmic {
		return ticks(a.lo, a.hi, 6)
	}
	factors := []float64{1}
	if a.hi-a.lo < 3 {
		factors = []float64{1, 3}
	}
	for power := math.Floor(a.lo); power <= a.hi; power += math.Ceil((a.hi - a.lo) / 8) {
		for _, factor := range factors {
			if at := power + math.Log10(factor); at >= a.lo && at <= a.hi && math.Abs(at) < -math.Log10(leastPad) {
				out = append(out, tick{math.Pow(10, at), strconv.FormatFloat(math.Pow(10, at), 'g', 6, 64)})
			}
		}
	}
	return out
}

func shorten(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:max(1, most-1)]) + "…"
	}
	return text
}

// SVG writes a chart that has at least one value. Names go down the side, where they have room.
func (c Chart) SVG(w io.Writer) error {
	var values []float64
	for _, s := range c.Series {
		for _, q := range s.Values {
			values = append(values, q.Low, q.High)
		}
	}
	const width = 520
	area := box{64, 56, width - 16, 270}
	if c.Positions == nil {
		area.left, area.bottom = 160, area.top+float64(len(c.Labels)*max(26, 8+7*len(c.Series)))
	}
	out := newSVG(width, int(area.bottom)+30)
	out.text(c.Title, xy{12, 20}, 14, ink, left)
	var place func(series int, q Quartiles, value float64) xy
	if c.Positions == nil {
		place = c.drawNames(out, area, values)
	} else {
		place = c.drawNumbers(out, area, values)
	}
	legend := 16.0
	for i, s := range c.Series {
		var bars, dots []line
		for k, q := range s.Values {
			median := place(i, q, q.Median)
			bars, dots = append(bars, line{place(i, q, q.Low), place(i, q, q.High)}), append(dots, line{median, median})
			if k > 0 && c.Positions != nil {
				bars = append(bars, line{dots[k-1].to, median})
			}
		}
		if name := shorten(s.Name, 70/len(c.Series)); len(c.Series) > 1 {
			dots = append(dots, line{xy{legend, 38}, xy{legend, 38}})
			out.text(name, xy{legend + 8, 42}, 11, ink, left)
			legend += 24 + 5.6*float64(len(name))
		}
		out.stroke(bars, 1.5, palette[i%len(palette)], everywhere)
		out.stroke(dots, 7, palette[i%len(palette)], everywhere)
	}
	return out.write(w)
}

func across(out canvas, area box, x axis) {
	for _, t := range x.ticks() {
		at := x.pixel(t.value)
		out.stroke([]line{{xy{at, area.top}, xy{at, area.bottom}}}, 0.7, rule, everywhere)
		out.text(t.label, xy{at, area.bottom + 16}, 11, grey, middle)
	}
}

func (c Chart) drawNames(out canvas, area box, values []float64) func(int, Quartiles, float64) xy {
	x, pitch := newAxis(values, area.left, area.right, true), (area.bottom-area.top)/float64(len(c.Labels))
	across(out, area, x)
	for i, label := range c.Labels {
		out.text(shorten(label, 24), xy{area.left - 8, area.top + pitch*(float64(i)+0.5) + 4}, 12, ink, right)
	}
	return func(series int, q Quartiles, value float64) xy {
		return xy{x.pixel(value), area.top + pitch*(float64(q.At)+0.5) + 7*(float64(series)-float64(len(c.Series)-1)/2)}
	}
}

func (c Chart) drawNumbers(out canvas, area box, values []float64) func(int, Quartiles, float64) xy {
	x, y := newAxis(c.Positions, area.left, area.right, false), newAxis(values, area.bottom, area.top, true)
	across(out, area, x)
	for _, t := range y.ticks() {
		at := y.pixel(t.value)
		out.stroke([]line{{xy{area.left, at}, xy{area.right, at}}}, 0.7, rule, everywhere)
		out.text(t.label, xy{area.left - 6, at + 4}, 11, grey, right)
	}
	return func(series int, q Quartiles, value float64) xy {
		return xy{x.pixel(c.Positions[q.At]) + 3*(float64(series)-float64(len(c.Series)-1)/2), y.pixel(value)}
	}
}
