package arrangement

import (
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// critical is a curve of critical translations: a circle about start, or a segment.
type critical struct {
	number           int64
	start, direction vec.XY // the direction of a circle is zero
	lo, hi           vec.XY // its bounding box
}

func (c *critical) isCircle() bool { return c.direction == vec.XY{} }

// criticalCurves counts the curves that are numbered, whether or not they exist at some distance.
func criticalCurves(s search.Shape) int64 {
	n, k := float64(s.Vertices), float64(s.Points)
	count := n * k
	if !s.Discrete {
		count += n*(n+1)/2*k*(k-1) + k*(k+1)*(n-1)
	}
	return int64(min(count, 0x1p62))
}

// lister lists the critical translations at one radius, in order of their numbers.
type lister struct {
	radius, pad float64
	number      int64
	curves      []critical
}

func (l *lister) list(curve, points geometry.Points, discrete bool) {
	l.number, l.curves = 0, l.curves[:0]
	for i := range curve.Len() {
		for s := range points.Len() {
			centre, corner := at(points, s).Sub(at(curve, i)), vec.XY{X: l.radius + l.pad, Y: l.radius + l.pad}
			l.curves = append(l.curves, critical{number: l.number, start: centre, lo: centre.Sub(corner), hi: centre.Add(corner)})
			l.number++
		}
	}
	if discrete {
		return
	}
	k := points.Len()
	l.configurations(curve, 1, k*(k-1)/2, func(segment func(a, b vec.XY)) {
		for s := range k {
			for t := range s {
				segment(at(points, s), at(points, t))
			}
		}
	})
	l.configurations(points, -1, curve.Len()-1, func(segment func(a, b vec.XY)) {
		for i := range curve.Len() - 1 {
			segment(at(curve, i), at(curve, i+1))
		}
	})
}

// configurations lists one or two of the vertices against each of count segments. One vertex gives
// the two sides of the segment's neighbourhood. Two give the segment through either point that is
// the radius away from both. The sign is -1 when it is the segments that move.
func (l *lister) configurations(vertices geometry.Points, sign float64, count int, segments func(func(a, b vec.XY))) {
	for i := range vertices.Len() {
		v := at(vertices, i)
		segments(func(a, b vec.XY) {
			offset := b.Sub(a).Normal().Times(l.radius)
			l.segment(a, b, v.Add(offset), sign)
			l.segment(a, b, v.Sub(offset), sign)
		})
		for j := range i {
			apexes, meet := vec.Circles(v, l.radius, at(vertices, j), l.radius)
			if !meet {
				l.number += 2 * int64(count)
				continue
			}
			segments(func(a, b vec.XY) {
				l.segment(a, b, apexes[0], sign)
				l.segment(a, b, apexes[1], sign)
			})
		}
	}
}

// segment adds the translations that bring the segment ab and the point p together.
func (l *lister) segment(a, b, p vec.XY, sign float64) {
	if a != b {
		start, end := a.Sub(p).Times(sign), b.Sub(p).Times(sign)
		l.curves = append(l.curves, critical{
			number: l.number, start: start, direction: b.Sub(a).Times(sign),
			lo: vec.XY{X: min(start.X, end.X) - l.pad, Y: min(start.Y, end.Y) - l.pad},
			hi: vec.XY{X: max(start.X, end.X) + l.pad, Y: max(start.Y, end.Y) + l.pad},
		})
	}
	l.number++
}

func at(points geometry.Points, i int) vec.XY { return vec.Planar(points.At(i)) }
