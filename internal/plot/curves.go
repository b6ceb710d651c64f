package plot

import (
	"fmt"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

const (
	// In pixels.
	curveWidth, startWidth, vertexWidth = 2, 10, 4.5
	// Vertices are marked in a view that has up to fewVertices of each curve.
	fewVertices = 100
	// A distance below a share of the whole is shown in a close-up, with some times as much around it.
	tinyDistance, aroundBottleneck = 1.0 / 50, 5
)

func (s *scene) ofTwoCurves() bool { return s.Result.Path == nil }

// frameCurves fits the views to two curves. If the match is no small part of the whole, but its distance is too small to be
// seen, the close-up is where that is reached.
func (s *scene) frameCurves() {
	s.whole = regionOf(0, s.placed, s.Problem.Points)
	if len(s.Result.Dropped) > 0 {
		s.whole = regionOf(0, s.Problem.Points, geometry.Points{Dim: s.placed.Dim, Coords: slices.Concat(s.near.lo, s.near.hi)})
	}
	if d := s.Result.Distance; s.near.size() >= closeUpBelow*s.whole.size() && d > 1e-9*s.whole.size() && d < tinyDistance*s.whole.size() {
		s.near = regionOf(aroundBottleneck*d, geometry.Points{Dim: s.placed.Dim, Coords: s.bottleneck[0]})
	}
}

func (s *scene) aboutCurves() string {
	r := s.Result
	about := fmt.Sprintf("%d and %d vertices; metric %s, transform %s", s.Problem.Curve.Len(), s.Problem.Points.Len(), r.Options.Metric, r.Options.Transform)
	for k, is := range [...]bool{r.Options.Closed, r.Options.Partial, r.Reversed != nil && *r.Reversed} {
		if is {
			about += [...]string{", closed", ", partial", ", reversed"}[k]
		}
	}
	return about
}

func (s *scene) drawCurves(p panel) {
	o := s.Result.Options
	first, second := closed(s.placed, o.Closed && !o.Partial), closed(s.Problem.Points, o.Closed)
	if o.Partial {
		s.stroke(p.trace(second, true), curveWidth, peach, p.box)
		second = s.coupled[1]
	}
	s.markDropped(p, p.box)
	s.drawLeashes(p)
	s.stroke(p.trace(second, true), curveWidth, vermilion, p.box)
	s.stroke(p.trace(first, true), curveWidth, blue, p.box)
	dots := [2][]line{p.trace(s.placed, false), p.trace(s.Problem.Points, false)}
	for k := range dots {
		if max(len(dots[0]), len(dots[1])) <= fewVertices {
			s.stroke(dots[k], vertexWidth, palette[k], p.box)
		}
		start := p.at(s.coupled[k].At(0))
		s.stroke([]line{{start, start}}, startWidth-2*float64(k), palette[k], p.box)
	}
}

func closed(curve geometry.Points, ring bool) geometry.Points {
	if ring {
		curve.Coords = slices.Concat(curve.Coords, curve.At(0))
	}
	return curve
}
