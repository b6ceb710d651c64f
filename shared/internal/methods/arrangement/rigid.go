package arrangement

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// rigid samples discrete rigid motions in the plane. At one angle, a vertex and a point give a disk of
// translations, and a match is in several. As the angle turns, what those have in common either stays, and then
// has a vertex of the arrangement at angle 0; or it shrinks to a point, where two disks touch or three circles meet.
//
// With N disks, the number (a·N + b)·N + c stands for the disks a >= b >= c. A pair repeats b, and one disk both.
type rigid struct {
	in       *search.Instance
	decision *search.Decision
	count    int64
	sample   transform.Sample
	disks    [3]disk // the current set, in the sample's chart
}

// disk is a vertex and a point. Its centre is the translation that brings the two together.
type disk struct{ vertex, point vec.XY }

func (d disk) sub(other disk) disk { return disk{d.vertex.Sub(other.vertex), d.point.Sub(other.point)} }

func (d disk) turned(sin, cos float64) vec.XY {
	return vec.XY{X: cos*d.vertex.X - sin*d.vertex.Y, Y: sin*d.vertex.X + cos*d.vertex.Y}
}

func angleBetween(from, to vec.XY) float64 { return math.Atan2(from.Cross(to), from.Dot(to)) }

func newRigid(in *search.Instance, d *search.Decision) *rigid {
	shape := in.Shape()
	return &rigid{in: in, decision: d, count: int64(shape.Vertices * shape.Points), sample: in.Space.NewSample()}
}

func (r *rigid) disk(number int64) disk {
	points := r.in.Centred()
	return disk{at(r.in.Space.Curve, int(number)/points.Len()), at(points, int(number)%points.Len())}
}

// meet reports that two disks overlap at some angle: their vertices are about as far apart as their points.
func (r *rigid) meet(a, b disk) bool {
	between := a.sub(b)
	return math.Abs(between.vertex.Norm()-between.point.Norm()) <= 2*r.decision.Radius
}

func (r *rigid) visit(number, end int64) int64 {
	n := r.count
	a, b, c := number/(n*n), number/n%n, number%n
	if b > a {
		return (a + 1) * n * n
	}
	first, second, base := r.disk(a), r.disk(b), number-c
	if !r.meet(first, second) {
		return base + n
	}
	for ; c <= b && base+c < end; c++ {
		if third := r.disk(c); (b < a || c == a) && r.meet(first, third) && r.meet(second, third) {
			r.checkSet([3]disk{first, second, third}, c == a, c == b)
			return base + c + 1
		}
	}
	return base + n
}

func (r *rigid) checkSet(disks [3]disk, single, pair bool) {
	r.disks = disks
	for _, r.sample.Chart = range [2]int{0, transform.Mirrored} {
		switch {
		case !r.in.Space.HasChart(r.sample.Chart):
		case single:
			r.check(0, r.disks[0].point.Sub(r.disks[0].vertex).Sub(vec.XY{Y: r.decision.Radius}))
		case pair:
			r.checkPair()
		default:
			newTriangle(r.disks, r.decision.Radius, r.in.Margin).roots(r.checkContact)
		}
		for i := range r.disks {
			r.disks[i].vertex.Y *= -1
		}
	}
}

// checkPair takes the two crossings of the circles at angle 0, and the two angles at which they touch.
func (r *rigid) checkPair() {
	a, b, radius := r.disks[0], r.disks[1], r.decision.Radius
	if points, meet := vec.Circles(a.point.Sub(a.vertex), radius, b.point.Sub(b.vertex), radius); meet {
		r.check(0, points[0])
		r.check(0, points[1])
	}
	// A double root is lost only where the disks barely meet, so that no match within the distance has both;
	// or where they barely part, which the check's own margin covers.
	between := a.sub(b)
	if points, meet := vec.Circles(vec.XY{}, between.vertex.Norm(), between.point, 2*radius); meet {
		r.checkContact(angleBetween(between.vertex, points[0]))
		r.checkContact(angleBetween(between.vertex, points[1]))
	}
}

// checkContact takes the translation that is deepest inside the disks at an angle, if they have any in common.
func (r *rigid) checkContact(angle float64) {
	var centres [3]vec.XYZ
	sin, cos := math.Sincos(angle)
	for i, d := range r.disks {
		centre := d.point.Sub(d.turned(sin, cos))
		centres[i] = vec.XYZ{X: centre.X, Y: centre.Y}
	}
	if ball := vec.Enclose(centres[:]); ball.Least <= r.decision.Radius+r.in.Margin {
		r.check(angle, vec.XY{X: ball.Centre.X, Y: ball.Centre.Y})
	}
}

func (r *rigid) check(angle float64, translation vec.XY) {
	r.sample.X[0], r.sample.X[1], r.sample.X[2] = translation.X, translation.Y, angle
	r.decision.Check(r.sample)
}
