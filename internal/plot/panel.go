package plot

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// region is a box in the input's coordinates.
type region struct{ lo, hi []float64 }

func regionOf(pad float64, all ...geometry.Points) region {
	corners := geometry.Points{Dim: all[0].Dim}
	for _, p := range all {
		lo, hi := p.Bounds()
		corners.Coords = append(append(corners.Coords, lo...), hi...)
	}
	lo, hi := corners.Bounds()
	for d := range lo {
		lo[d], hi[d] = lo[d]-pad, hi[d]+pad
	}
	return region{lo, hi}
}

// size is the longest side among the first three.
func (r region) size() (longest float64) {
	for d := range min(3, len(r.lo)) {
		longest = max(longest, r.hi[d]-r.lo[d])
	}
	return longest
}

func (r region) holds(p []float64) bool {
	for d, x := range p[:min(3, len(p))] {
		if x < r.lo[d] || x > r.hi[d] {
			return false
		}
	}
	return true
}

// panel shows two axes of a region, at one scale. A second axis that the input lacks is 0.
type panel struct {
	box
	axes   [2]int
	centre xy
	scale  float64 // pixels for each unit
}

func coordinate(p []float64, axis int) float64 {
	if axis >= len(p) {
		return 0
	}
	return p[axis]
}

func newPanel(b box, axes [2]int, r region) panel {
	p := panel{box: b, axes: axes}
	lo, hi := p.project(r.lo), p.project(r.hi)
	p.centre = xy{(lo.x + hi.x) / 2, (lo.y + hi.y) / 2}
	width, height := hi.x-lo.x, hi.y-lo.y
	if len(r.lo) > 2 { // the three projections share their scale
		width, height = r.size(), r.size()
	}
	if least := 1e-12 * max(math.Abs(p.centre.x), math.Abs(p.centre.y)); max(width, height) <= least {
		width = max(1, least)
	}
	p.scale = 0.92 * min((b.right-b.left)/width, (b.bottom-b.top)/height)
	return p
}

func (p panel) project(point []float64) xy {
	return xy{coordinate(point, p.axes[0]), coordinate(point, p.axes[1])}
}

func (p panel) pixel(at xy) xy {
	return xy{(p.left+p.right)/2 + (at.x-p.centre.x)*p.scale, (p.top+p.bottom)/2 - (at.y-p.centre.y)*p.scale}
}

func (p panel) at(point []float64) xy { return p.pixel(p.project(point)) }

// maxDrawn bounds the lines of a curve that are drawn.
const maxDrawn = 4000

// trace returns a curve's segments around the panel, or with joined unset its vertices. If those are too many, it leaves
// out vertices within some pixels of the last.
func (p panel) trace(curve geometry.Points, joined bool) (lines []line) {
	around := p.grown(p.right - p.left)
	for least := 0.0; ; least = max(0.5, 2*least) {
		previous := p.at(curve.At(0))
		lines = lines[:0]
		for i := 0; i < curve.Len() && len(lines) <= maxDrawn; i++ {
			l := line{previous, p.at(curve.At(i))}
			if i > 0 && i < curve.Len()-1 && l.length() < least {
				continue
			}
			if previous = l.to; !joined {
				l.from = l.to
			}
			if _, shown := around.cut(l); shown {
				lines = append(lines, l)
			}
		}
		if len(lines) <= maxDrawn {
			return lines
		}
	}
}

// scatter returns a dot for each point that is shown, and their width. Past a few thousand it
// returns the runs of occupied cells of a fine grid instead, whose number the panel's size bounds.
func (p panel) scatter(points geometry.Points, shown func([]float64) bool) (dots []line, width float64) {
	const cell, exact = 2.0, 3000
	columns, rows := int((p.right-p.left)/cell), int((p.bottom-p.top)/cell)
	occupied := make([]bool, rows*(columns+1))
	for i := range points.Len() {
		at := p.at(points.At(i))
		column, row := (at.x-p.left)/cell, (at.y-p.top)/cell
		if column < 0 || row < 0 || column >= float64(columns) || row >= float64(rows) || !shown(points.At(i)) {
			continue
		}
		if occupied[int(row)*(columns+1)+int(column)] = true; len(dots) <= exact {
			dots = append(dots, line{at, at})
		}
	}
	if len(dots) <= exact {
		return dots, max(2.4, min(6, 60/math.Sqrt(float64(len(dots)))))
	}
	dots = dots[:0]
	for i, is := range occupied {
		at := xy{p.left + cell*float64(i%(columns+1)) + 1, p.top + cell*float64(i/(columns+1)) + 1}
		if is && i > 0 && occupied[i-1] {
			dots[len(dots)-1].to = at
		} else if is {
			dots = append(dots, line{at, at})
		}
	}
	return dots, cell
}

// frame draws the border and the ticks.
func (p panel) frame(c canvas, flat bool) {
	halfWidth, halfHeight := (p.right-p.left)/2/p.scale, (p.bottom-p.top)/2/p.scale
	marks := p.edges()
	for _, t := range ticks(p.centre.x-halfWidth, p.centre.x+halfWidth, int(p.right-p.left)/70) {
		x := p.pixel(xy{x: t.value}).x
		marks = append(marks, line{xy{x, p.bottom}, xy{x, p.bottom + 4}})
		c.text(t.label, xy{x, p.bottom + 17}, 11, grey, middle)
	}
	for _, t := range ticks(p.centre.y-halfHeight, p.centre.y+halfHeight, int(p.bottom-p.top)/50) {
		if y := p.pixel(xy{y: t.value}).y; !flat {
			marks = append(marks, line{xy{p.left - 4, y}, xy{p.left, y}})
			c.text(t.label, xy{p.left - 7, y + 4}, 11, grey, right)
		}
	}
	c.stroke(marks, 1, cloud, everywhere)
}
