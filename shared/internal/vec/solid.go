package vec

import "math"

// XYZ is a vector of up to three dimensions, padded with zeros. Unlike a slice it lives in
// registers, so the innermost loops have a version for it.
type XYZ struct{ X, Y, Z float64 }

// Solid returns the first three coordinates of p.
func Solid(p []float64) XYZ {
	switch len(p) {
	case 1:
		return XYZ{X: p[0]}
	case 2:
		return XYZ{X: p[0], Y: p[1]}
	}
	return XYZ{p[0], p[1], p[2]}
}

// Add returns a + b.
func (a XYZ) Add(b XYZ) XYZ { return XYZ{a.X + b.X, a.Y + b.Y, a.Z + b.Z} }

// Sub returns a - b.
func (a XYZ) Sub(b XYZ) XYZ { return XYZ{a.X - b.X, a.Y - b.Y, a.Z - b.Z} }

// Times returns s·a.
func (a XYZ) Times(s float64) XYZ { return XYZ{s * a.X, s * a.Y, s * a.Z} }

// Dot returns a·b.
func (a XYZ) Dot(b XYZ) float64 { return a.X*b.X + a.Y*b.Y + a.Z*b.Z }

// Square returns a·a.
func (a XYZ) Square() float64 { return a.X*a.X + a.Y*a.Y + a.Z*a.Z }

// Norm returns the length of a.
func (a XYZ) Norm() float64 { return math.Sqrt(a.Square()) }

// Array returns the coordinates.
func (a XYZ) Array() [3]float64 { return [3]float64{a.X, a.Y, a.Z} }

// Line is a segment prepared for many points.
type Line struct {
	Start, Direction XYZ
	Inverse          float64 // of the squared length; 0 for a point
}

// NewLine returns the segment from a to b.
func NewLine(a, b XYZ) Line {
	l := Line{Start: a, Direction: b.Sub(a)}
	if length2 := l.Direction.Square(); length2 > 0 {
		l.Inverse = 1 / length2
	}
	return l
}

// Dist2 is SegmentDist2.
func (l *Line) Dist2(p XYZ) float64 { return l.WayTo(p).Square() }

// WayTo returns the vector to p from the nearest position of the segment.
func (l *Line) WayTo(p XYZ) XYZ {
	p = p.Sub(l.Start)
	return p.Sub(l.Direction.Times(Clamp(p.Dot(l.Direction)*l.Inverse, 0, 1)))
}

// Interval is the function Interval.
func (l *Line) Interval(p XYZ, r float64) (lo, hi float64) {
	p = p.Sub(l.Start)
	at := p.Dot(l.Direction) * l.Inverse
	return span(at, r*r-p.Sub(l.Direction.Times(at)).Square(), l.Inverse)
}
