package arrangement

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// roots samples a family with one parameter. Each number but the last is a configuration and stands
// for the parameters at which it is critical; the last stands for the ends of the range. A closed
// set of parameters holds its own ends, so no sample is needed between roots.
type roots struct {
	in               *search.Instance
	decision         *search.Decision
	shape            search.Shape
	sample           transform.Sample
	p, q, s, t, e, g []float64
}

func newRoots(in *search.Instance, d *search.Decision) *roots {
	r := &roots{in: in, decision: d, shape: in.Shape(), sample: in.Space.NewSample()}
	for _, v := range []*[]float64{&r.p, &r.q, &r.s, &r.t, &r.e, &r.g} {
		*v = make([]float64, r.shape.Dim)
	}
	return r
}

func configurations(s search.Shape) int64 {
	n, k := int64(s.Vertices), int64(s.Points)
	if s.Discrete {
		return n * k
	}
	return (n + 1) * n * k * k
}

// configuration decodes a number. Where there is none, it returns the next number that may be one.
func (r *roots) configuration(number int64) (c contact.Contact, next int64, exists bool) {
	n, k := int64(r.shape.Vertices), int64(r.shape.Points)
	if r.in.Version.Discrete {
		return contact.Pair(int(number/k), int32(number%k)), number + 1, true
	}
	block, s, t := number/(k*k), int32(number/k%k), int32(number%k)
	i, j := int(block/(n+1)), int(block%(n+1))
	switch curve := r.in.Space.Curve; {
	case j == int(n) && i+1 < int(n):
		c = contact.OnSegment(i, s, t)
	case j == int(n) || j < i || vec.Dist(curve.At(i), curve.At(j))*r.in.Space.MinScale > 2*r.decision.Radius:
		return c, (block + 1) * k * k, false
	default:
		c = contact.OnEdge(i, j, s, t)
	}
	if t < s {
		return c, number + int64(s-t), false
	}
	return c, number + 1, true
}

func (r *roots) visit(number, _ int64) int64 {
	if r.in.Space.Freedoms() == 0 { // the points are on the pivot, so the turns were left out
		r.decision.Check(r.sample)
		return configurations(r.shape) + 1
	}
	if number == configurations(r.shape) {
		r.checkEnds()
		return number + 1
	}
	c, next, exists := r.configuration(number)
	if !exists {
		return next
	}
	// Everything is measured from the pivot.
	copy(r.p, r.in.Space.Curve.At(int(c.I)))
	copy(r.q, r.in.Space.Curve.At(int(c.J)))
	vec.Sub(r.s, r.in.Centred().At(int(c.S)), r.in.Space.Pivot())
	vec.Sub(r.t, r.in.Centred().At(int(c.T)), r.in.Space.Pivot())
	if r.in.Space.Scales {
		r.checkScales(c)
		return next
	}
	r.sample.Chart = 0
	r.checkAngles(c)
	if r.in.Space.Reflect {
		r.sample.Chart, r.p[1], r.q[1] = transform.Mirrored, -r.p[1], -r.q[1]
		r.checkAngles(c)
	}
	return next
}

func (r *roots) checkEnds() {
	for _, whole := range r.in.Space.Cover() {
		r.sample.Chart = whole.Chart
		r.check(whole.X[0] - whole.Half[0])
		r.check(whole.X[0] + whole.Half[0])
	}
}

func (r *roots) check(parameter float64) {
	r.sample.X[0] = parameter
	r.decision.Check(r.sample)
}

// checkScales uses that scaling keeps the direction e of every line. The vector between a vertex
// or point and its match on the line is then linear in the scale: the match is where the line
// crosses a plane across g, which is the bisector for two and the perpendicular for one.
func (r *roots) checkScales(c contact.Contact) {
	vec.Sub(r.e, r.t, r.s)
	vec.Sub(r.g, r.q, r.p)
	if c.OnCurve {
		r.e, r.g = r.g, r.e
	}
	if vec.Dot(r.g, r.g) == 0 {
		copy(r.g, r.e)
	}
	if slope := vec.Dot(r.e, r.g); slope != 0 {
		onCurve, onPoints := vec.Dot(r.p, r.g), vec.Dot(r.s, r.g)
		if c.OnCurve {
			onPoints = (onPoints + vec.Dot(r.t, r.g)) / 2
		} else {
			onCurve = (onCurve + vec.Dot(r.q, r.g)) / 2
		}
		vec.AddScaled(r.p, -onCurve/slope, r.e)
		vec.AddScaled(r.s, -onPoints/slope, r.e)
	} else if !c.IsPair() {
		return // the two share their foot, so their order adds nothing
	}
	clear(r.q)
	foot, length2 := vec.Foot(r.s, r.q, r.p)
	half := math.Sqrt((r.decision.Radius*r.decision.Radius - vec.Dist2At(r.s, r.q, r.p, foot)) / length2)
	for _, scale := range [2]float64{foot - half, foot + half} {
		if scale >= r.in.Space.MinScale && scale <= r.in.Space.MaxScale {
			r.check(scale)
		}
	}
}

// checkAngles finds where a vertex, or a point the radius away from two, meets a fixed circle or
// line on its way round the pivot. A moving segment is held still, and the points turn the other way.
func (r *roots) checkAngles(c contact.Contact) {
	a, b, start, end, sign := vec.Planar(r.p), vec.Planar(r.q), vec.Planar(r.s), vec.Planar(r.t), 1.0
	if c.OnCurve {
		a, b, start, end, sign = start, end, a, b, -1
	}
	turn := func(from, to vec.XY) { r.check(sign * angleBetween(from, to)) }
	direction := end.Sub(start)
	onLine := func(moving, through vec.XY) {
		if positions, meet := vec.CircleLine(vec.XY{}, moving.Norm(), through, direction); meet {
			turn(moving, through.Add(direction.Times(positions[0])))
			turn(moving, through.Add(direction.Times(positions[1])))
		}
	}
	switch {
	case c.IsPair():
		if points, meet := vec.Circles(vec.XY{}, a.Norm(), start, r.decision.Radius); meet {
			turn(a, points[0])
			turn(a, points[1])
		}
	case start == end:
	case a == b:
		offset := direction.Normal().Times(r.decision.Radius)
		onLine(a, start.Add(offset))
		onLine(a, start.Sub(offset))
	default:
		if apexes, meet := vec.Circles(a, r.decision.Radius, b, r.decision.Radius); meet {
			onLine(apexes[0], start)
			onLine(apexes[1], start)
		}
	}
}
