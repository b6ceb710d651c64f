package plot

import (
	"fmt"
	"image/color"
	"io"
	"slices"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/stray"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// The layout, in pixels.
const (
	header, legendHeight = 52, 34
	marginLeft, gapBelow = 70, 26
	caption              = 22
)

// closeUpBelow is the share of the whole under which a match gets a close-up.
const closeUpBelow = 0.4

// Match is the picture of a result. One of two curves needs its coupling.
type Match struct {
	Problem solver.Problem
	Result  solver.Result
	Frame   string // of geographic input, as a result names it
}

// SVG writes the picture.
func (m Match) SVG(w io.Writer) error { return m.draw(newSVG).write(w) }

// PNG writes the picture.
func (m Match) PNG(w io.Writer) error { return m.draw(newPNG).write(w) }

type scene struct {
	Match
	canvas
	placed, path geometry.Points
	bottleneck   [2][]float64
	whole, near  region
	closeUp      bool
	leftOut      int                // far points that the whole does not hold
	entire       geometry.Points    // the placed curve with its dropped vertices, if it has any
	coupled      [2]geometry.Points // the ends of the coupling's leashes, if there is one
}

func (m Match) draw(newCanvas func(width, height int) canvas) canvas {
	s := scene{Match: m, placed: m.Result.Matched(m.Problem.Curve), path: m.Problem.Points.Select(m.Result.Path)}
	s.bottleneck[0], s.bottleneck[1] = m.Result.Bottleneck(m.Problem)
	s.couple()
	s.near = regionOf(m.Result.Distance, s.placed)
	s.near = regionOf(m.Result.Distance+s.near.size()/12, s.placed)
	s.showDropped()
	if s.ofTwoCurves() {
		s.frameCurves()
	} else {
		s.surround()
	}
	s.closeUp = s.near.size() > 0 && s.near.size() < closeUpBelow*s.whole.size()

	projections, views := [][2]int{{0, 1}}, 1
	if s.closeUp {
		views = 2
	}
	columns, rows, width, height := views, 1, 760/views+40*(views-1), 440
	switch dim := s.placed.Dim; {
	case dim >= 3:
		projections, columns, rows, width, height = [][2]int{{0, 1}, {0, 2}, {1, 2}}, 3, views, 300, 300
	case dim == 1:
		height = 140
	}
	pitch := xy{float64(marginLeft + width), float64(caption + height + gapBelow)}
	s.canvas = newCanvas(columns*int(pitch.x)+24, header+rows*int(pitch.y)+legendHeight)
	for i := range views * len(projections) {
		corner := xy{marginLeft + float64(i%columns)*pitch.x, header + caption + float64(i/columns)*pitch.y}
		s.panel(box{corner.x, corner.y, corner.x + float64(width), corner.y + float64(height)}, projections[i%len(projections)], i >= len(projections))
	}
	s.title()
	s.legend(header + float64(rows)*pitch.y + 14)
	return s.canvas
}

// surround sets the whole to hold the match and the points, but for a few that lie so far out that
// all the rest would be one dot.
func (s *scene) surround() {
	points, far := s.Problem.Points, stray.Rows(s.Problem.Points)
	s.whole = regionOf(0, stray.Without(points, far), geometry.Points{Dim: points.Dim, Coords: slices.Concat(s.near.lo, s.near.hi)})
	for _, row := range far {
		if !s.whole.holds(points.At(row)) {
			s.leftOut++
		}
	}
}

func (s *scene) title() {
	r, unit := s.Result, globe.Unit(s.Frame)
	s.text(fmt.Sprintf("Distance %.6g%s, lower bound %.6g%[2]s: %[4]s", r.Distance, unit, r.LowerBound, r.Status), xy{marginLeft, 24}, 16, ink, left)
	about := fmt.Sprintf("%d vertices, %d points; metric %s, cover %s, transform %s", s.Problem.Curve.Len(), s.Problem.Points.Len(), r.Options.Metric, r.Options.Cover, r.Options.Transform)
	if s.ofTwoCurves() {
		about = s.aboutCurves()
	} else if r.Options.Unique {
		about += ", unique"
	}
	about += s.aboutDropped()
	if s.placed.Dim > 3 {
		about += fmt.Sprintf("; the first 3 of %d dimensions", s.placed.Dim)
	}
	if s.leftOut > 0 {
		about += fmt.Sprintf("; far points left out: %d", s.leftOut)
	}
	if max(s.placed.Len(), s.path.Len()) >= maxDrawn {
		about += "; long curves are thinned"
	}
	s.text(about, xy{marginLeft, 43}, 12, grey, left)
}

func (s *scene) panel(b box, axes [2]int, closeUp bool) {
	names, view := []string{"x", "y", "z"}, s.whole
	if s.Frame != "" && s.placed.Dim == 2 {
		names = []string{"east", "north"}
	}
	label := names[axes[0]] + " across"
	if s.placed.Dim > 1 {
		label += ", " + names[axes[1]] + " up"
	}
	if closeUp {
		view, label = s.near, "Close-up: "+label
	}
	p, small := newPanel(b, axes, view), s.closeUp && !closeUp
	if s.ofTwoCurves() {
		s.drawCurves(p)
	} else {
		s.drawPath(p, closeUp)
	}
	if small {
		lo, hi := p.at(s.near.lo), p.at(s.near.hi)
		s.stroke(box{lo.x, hi.y, hi.x, lo.y}.grown(4).edges(), 1.2, ink, b)
	} else {
		s.mark(line{p.at(s.bottleneck[0]), p.at(s.bottleneck[1])}, b)
	}
	p.frame(s.canvas, s.placed.Dim == 1)
	s.text(label, xy{b.left, b.top - 7}, 12, ink, left)
}

func (s *scene) drawPath(p panel, closeUp bool) {
	b, small, shown := p.box, s.closeUp && !closeUp, func([]float64) bool { return true }
	if closeUp && s.placed.Dim > 2 {
		shown = s.near.holds // or all that lies before and behind would hide it
	}
	s.stroke(p.trace(s.placed, s.Result.Options.Metric != solver.Discrete), 2*s.Result.Distance*p.scale, paleBlue, b)
	dots, width := p.scatter(s.Problem.Points, shown)
	shade := cloud
	if len(dots) > 1000 || width <= 2 {
		shade = color.RGBA{0xc8, 0xc8, 0xc8, 0xff}
	}
	s.stroke(dots, width, shade, b)
	weight := 1.0
	if small || s.placed.Len() > 60 || s.path.Len() > 120 {
		weight = 0.7
	}
	if !small {
		s.markDropped(p, b)
		s.drawLeashes(p)
	}
	s.stroke(p.trace(s.placed, true), 3.6*weight, blue, b)
	s.stroke(p.trace(s.path, true), 1.4*weight, vermilion, b)
	if !small {
		s.stroke(p.trace(s.placed, false), 8.5*weight, blue, b)
		s.stroke(p.trace(s.path, false), 5*weight, vermilion, b)
	}
}

// mark draws the bottleneck. A short one is in a ring, so that it can be found, and a long one has a ring at either end.
func (s *scene) mark(l line, inside box) {
	const long, room = 40, 6
	if s.stroke([]line{l}, 2, ink, inside); l.length() > long {
		s.stroke(append(ring(l.from, room), ring(l.to, room)...), 1, ink, inside)
	} else {
		s.stroke(ring(l.at(0.5), l.length()/2+room), 1, ink, inside)
	}
}

func (s *scene) legend(y float64) {
	x := float64(marginLeft)
	entry := func(text string, symbol func(centre xy, across line)) {
		symbol(xy{x + 11, y}, line{xy{x, y}, xy{x + 22, y}})
		s.text(text, xy{x + 33, y + 4}, 12, ink, left)
		x += 56 + 5.8*float64(len(text))
	}
	marked := func(colour color.RGBA, width, dot float64) func(xy, line) {
		return func(centre xy, across line) {
			s.stroke([]line{across}, width, colour, everywhere)
			s.stroke([]line{{centre, centre}}, dot, colour, everywhere)
		}
	}
	if s.ofTwoCurves() {
		entry("first curve", marked(blue, curveWidth, 0))
		entry("second curve", marked(vermilion, curveWidth, 0))
		entry("start", marked(grey, 0, startWidth))
		entry("leashes", marked(cloud, leashWidth, 0))
	} else {
		entry("points", marked(cloud, 0, 6))
		entry("placed curve", marked(blue, 3.6, 8.5))
		entry("path", marked(vermilion, 1.4, 5))
		entry("within the distance", marked(paleBlue, 12, 0))
	}
	if s.Result.Options.Partial {
		entry("not matched", marked(peach, curveWidth, 0))
	}
	entry("where it is reached", func(centre xy, _ line) { s.mark(line{xy{centre.x - 3, y}, xy{centre.x + 3, y}}, everywhere) })
	if len(s.Result.Dropped) > 0 {
		entry("dropped", func(centre xy, _ line) { s.stroke(cross(centre), crossWidth, purple, everywhere) })
	}
}
