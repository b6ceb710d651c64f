package arrangement

import (
	"sort"

	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// planar samples translations in the plane. With M critical curves, the number a·M + b stands for
// the intersections of the curves b < a, and a·M + a for the ends or the lowest point of curve a.
type planar struct {
	in       *search.Instance
	decision *search.Decision
	lister   lister
	count    int64
	sample   transform.Sample
}

func newPlanar(in *search.Instance, d *search.Decision) *planar {
	return &planar{in: in, decision: d, count: criticalCurves(in.Shape()), sample: in.Space.NewSample(), lister: lister{radius: -1, pad: in.Margin}}
}

// stride is how many pairs a visit takes, to spread the cost of finding the first.
const stride = 64

func (p *planar) visit(number, end int64) int64 {
	if p.lister.radius != p.decision.Radius {
		p.lister.radius = p.decision.Radius
		p.lister.list(p.in.Space.Curve, p.in.Centred(), p.in.Version.Discrete)
	}
	curves, row := p.lister.curves, p.find(number/p.count)
	if row == len(curves) {
		return end
	}
	a := &curves[row]
	base := a.number * p.count
	for column, pairs := p.find(number-base), 0; column <= row; column++ {
		b := &curves[column]
		if b.lo.X > a.hi.X || b.hi.X < a.lo.X || b.lo.Y > a.hi.Y || b.hi.Y < a.lo.Y {
			continue
		}
		if pairs++; pairs > stride || base+b.number >= end {
			return base + b.number
		}
		p.checkPair(a, b)
	}
	return base + p.count
}

// find returns the index of the first curve that has at least the given number.
func (p *planar) find(number int64) int {
	return sort.Search(len(p.lister.curves), func(i int) bool { return p.lister.curves[i].number >= number })
}

// checkPair takes two curves of which b is not the later. Circles come first.
func (p *planar) checkPair(a, b *critical) {
	switch {
	case a == b && a.isCircle():
		p.check(a.start.Sub(vec.XY{Y: p.decision.Radius}))
	case a == b:
		p.checkOn(a, 0)
		p.checkOn(a, 1)
	case a.isCircle():
		if points, meet := vec.Circles(a.start, p.decision.Radius, b.start, p.decision.Radius); meet {
			p.check(points[0])
			p.check(points[1])
		}
	case b.isCircle():
		if positions, meet := vec.CircleLine(b.start, p.decision.Radius, a.start, a.direction); meet {
			p.checkOn(a, positions[0])
			p.checkOn(a, positions[1])
		}
	default:
		// Parallel segments divide by zero and drop out; where they overlap, their ends are the vertices.
		between, area := b.start.Sub(a.start), a.direction.Cross(b.direction)
		if onB := between.Cross(a.direction) / area; onB >= 0 && onB <= 1 {
			p.checkOn(a, between.Cross(b.direction)/area)
		}
	}
}

func (p *planar) checkOn(c *critical, position float64) {
	if position >= 0 && position <= 1 {
		p.check(c.start.Add(c.direction.Times(position)))
	}
}

func (p *planar) check(translation vec.XY) {
	p.sample.X[0], p.sample.X[1] = translation.X, translation.Y
	p.decision.Check(p.sample)
}
