package arrangement

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// sideRounding, times the lengths that a side is the difference of, exceeds the error of computing it.
	sideRounding = 0x1p-51
	// A range of angles is not halved once the sides move by less than finestShare of the margin in it.
	finestShare = 1.0 / 8
)

// triangle is the centres of three disks as the angle turns, in units of their radius. The circles meet in one
// point where its circumradius is 1: where the product of the squared sides is 4 times the squared cross product of two.
//
// About any angle, and with t the tangent of half the turn from there, a side times 1 - it is linear in t as
// a complex number. So that condition is a polynomial of degree 6. Expanded about one angle for all, its
// coefficients would cancel to nothing for small disks. So each range of angles has an expansion of its own.
type triangle struct {
	sides  [3]disk
	noise  float64 // the rounding of a side
	finest float64 // half the least range
}

func newTriangle(disks [3]disk, radius, margin float64) triangle {
	var t triangle
	longest := 0.0
	for i, d := range disks {
		side := d.sub(disks[(i+1)%3])
		t.sides[i] = disk{side.vertex.Times(1 / radius), side.point.Times(1 / radius)}
		longest = max(longest, t.sides[i].vertex.Norm()+t.sides[i].point.Norm())
	}
	t.noise, t.finest = sideRounding*(longest+1), finestShare*margin/radius/longest
	return t
}

// roots gives each angle at which the three circles meet. Where rounding cannot tell whether they do, as at a
// double root, it gives the ends and the middle of that range: the circumradius is 1 there but for the rounding.
func (t triangle) roots(found func(angle float64)) {
	// No side is longer than 2 at a root. That which turns fastest leaves the narrowest range.
	fastest := t.sides[0]
	lever := func(d disk) float64 { return d.vertex.Norm() * d.point.Norm() }
	for _, side := range t.sides[1:] {
		if lever(side) > lever(fastest) {
			fastest = side
		}
	}
	half := math.Pi
	if sin := (1 + t.noise) / math.Sqrt(lever(fastest)); sin < 1 {
		half = 2 * math.Asin(sin)
	}
	t.halve(angleBetween(fastest.vertex, fastest.point), half, found)
}

func (t *triangle) halve(middle, half float64, found func(float64)) {
	t.isolate(middle-half/2, half/2, found)
	t.isolate(middle+half/2, half/2, found)
}

func (t *triangle) isolate(middle, half float64, found func(float64)) {
	tan := math.Tan(half / 2)
	p, noise := t.expand(middle, tan)
	change, bend := math.Abs(p[1]), 0.0
	for k := 2; k < len(p); k++ {
		change, bend = change+math.Abs(p[k]), bend+float64(k)*math.Abs(p[k])
	}
	switch {
	case math.Abs(p[0]) > change+noise:
	case change <= noise || half <= t.finest:
		found(middle - half)
		found(middle)
		found(middle + half)
	case math.Abs(p[1]) > 2*bend: // it is monotone
		if x := p.zero(); math.Abs(x) < 1 || math.Abs(p.at(x)) <= noise {
			found(middle + 2*math.Atan(x*tan))
		}
	default:
		t.halve(middle, half, found)
	}
}

// expand returns the polynomial in x = t/tan about an angle, and a bound on its error from -1 to 1.
func (t *triangle) expand(angle, tan float64) (p polynomial, noise float64) {
	sin, cos := math.Sincos(angle)
	var at, slope [3]vec.XY
	var size [3]float64
	p[0] = 1
	for i, side := range t.sides {
		turned := side.turned(sin, cos)
		sum := side.point.Add(turned).Times(tan)
		at[i], slope[i] = side.point.Sub(turned), vec.XY{X: sum.Y, Y: -sum.X}
		size[i] = at[i].Norm() + slope[i].Norm() + t.noise
		p = p.times(at[i].Dot(at[i]), 2*at[i].Dot(slope[i]), slope[i].Dot(slope[i]))
	}
	cross := polynomial{at[0].Cross(at[1]), at[0].Cross(slope[1]) + slope[0].Cross(at[1]), slope[0].Cross(slope[1])}
	for k, c := range cross.times(cross[0], cross[1], cross[2]).times(4, 0, 4*tan*tan) {
		p[k] -= c
	}
	// Each of the two terms changes by its derivative times the rounding of the sides.
	a, b, c := size[0], size[1], size[2]
	area := math.Abs(cross[0]) + math.Abs(cross[1]) + math.Abs(cross[2]) + t.noise*(a+b)
	return p, 2 * t.noise * (a*b*c*(a*b+b*c+c*a) + 4*(1+tan*tan)*area*(a+b))
}

// polynomial has its coefficients in rising order.
type polynomial [7]float64

// times multiplies by a + bx + cx². The product must fit.
func (p polynomial) times(a, b, c float64) (product polynomial) {
	for k, x := range p[:len(p)-2] {
		product[k], product[k+1], product[k+2] = product[k]+a*x, product[k+1]+b*x, product[k+2]+c*x
	}
	return product
}

func (p *polynomial) at(x float64) (value float64) {
	for k := len(p) - 1; k >= 0; k-- {
		value = value*x + p[k]
	}
	return value
}

// zero returns the place from -1 to 1 where the polynomial is nearest to 0. Its slope must be within half of
// that at 0 throughout, so that each step at least halves the error.
func (p *polynomial) zero() (x float64) {
	const steps = 54 // one for each bit
	for range steps {
		next := vec.Clamp(x-p.at(x)/p[1], -1, 1)
		if next == x {
			break
		}
		x = next
	}
	return x
}
