package vec

import "math"

// XY is a vector in the plane.
type XY struct{ X, Y float64 }

// Planar returns the first two coordinates of p.
func Planar(p []float64) XY { return XY{p[0], p[1]} }

// Add returns a + b.
func (a XY) Add(b XY) XY { return XY{a.X + b.X, a.Y + b.Y} }

// Sub returns a - b.
func (a XY) Sub(b XY) XY { return XY{a.X - b.X, a.Y - b.Y} }

// Times returns s·a.
func (a XY) Times(s float64) XY { return XY{s * a.X, s * a.Y} }

// Dot returns a·b.
func (a XY) Dot(b XY) float64 { return a.X*b.X + a.Y*b.Y }

// Cross returns the signed area that a and b span.
func (a XY) Cross(b XY) float64 { return a.X*b.Y - a.Y*b.X }

// Norm returns the length of a.
func (a XY) Norm() float64 { return math.Sqrt(a.Dot(a)) }

// Normal returns the unit vector to the left of a, which must not be zero.
func (a XY) Normal() XY { return XY{-a.Y, a.X}.Times(1 / a.Norm()) }

// Circles returns the two points common to two circles, which coincide at a tangency. Concentric
// circles have none. It measures from the smaller circle, so that a tiny one keeps its digits.
func Circles(a XY, ra float64, b XY, rb float64) (points [2]XY, meet bool) {
	if ra > rb {
		a, ra, b, rb = b, rb, a, ra
	}
	between := b.Sub(a)
	dist := between.Norm()
	if dist == 0 {
		return points, false
	}
	along := (dist + (ra-rb)*(ra+rb)/dist) / 2
	if ra < rb/2 {
		along = ((dist-rb)*(dist+rb) + ra*ra) / (2 * dist)
	}
	if math.Abs(along) > ra {
		return points, false
	}
	mid, across := a.Add(between.Times(along/dist)), between.Normal().Times(math.Sqrt((ra-along)*(ra+along)))
	return [2]XY{mid.Add(across), mid.Sub(across)}, true
}

// CircleLine returns the two positions at which the line start + position·direction meets a circle.
func CircleLine(centre XY, r float64, start, direction XY) (positions [2]float64, meet bool) {
	length2, to := direction.Dot(direction), centre.Sub(start)
	height := to.Cross(direction)
	room := r*r - height*height/length2
	if !(room >= 0) {
		return positions, false
	}
	foot, half := to.Dot(direction)/length2, math.Sqrt(room/length2)
	return [2]float64{foot - half, foot + half}, true
}
