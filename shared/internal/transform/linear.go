package transform

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Linearise expresses g·(vertex i) in the cell's own coordinates δ, which run from -1 to 1.
// It adds the slopes to slopes and returns the value at the centre. Everywhere in the cell the true
// value is within |g|·Bend(i) of value + slopes·δ.
func (p *Pose) Linearise(i int, g, slopes []float64) (value float64) {
	s, half := p.space, p.cell.Half
	vertex, _ := p.At(i)
	if s.Translates {
		for d, x := range g {
			slopes[d] += x * half[d]
		}
	}
	value = vec.Dot(g, vertex)
	if s.scaleAt >= 0 {
		slopes[s.scaleAt] += (value - vec.Dot(g, p.shift)) / p.scale * half[s.scaleAt]
	}
	switch {
	case s.Shears:
		p.lineariseEntries(s.Curve.At(i), g, slopes[s.matrixAt:], half[s.matrixAt:])
	case s.Rotates:
		arm := vec.Solid(vertex).Sub(vec.Solid(p.shift))
		p.lineariseAngles(arm.Array(), vec.Solid(g).Array(), slopes[s.angleAt:], half[s.angleAt:])
	}
	return value
}

func (p *Pose) lineariseEntries(local, g, slopes, half []float64) {
	for j, x := range local {
		if j == len(local)-1 && p.cell.Chart&Mirrored != 0 {
			x = -x
		}
		for d := range g {
			k := d*len(g) + j
			slopes[k] += g[d] * x * half[k]
		}
	}
}

// lineariseAngles uses that turning about an axis changes g·v at the rate axis·(v × g).
func (p *Pose) lineariseAngles(v, g [3]float64, slopes, half []float64) {
	torque := p.inChart(vec.Cross(v, g))
	slopes[0] += torque[2] * half[0]
	if len(half) == 3 {
		sa, ca, sb, cb := p.sin[0], p.cos[0], p.sin[1], p.cos[1]
		slopes[1] += (ca*torque[1] - sa*torque[0]) * half[1]
		slopes[2] += (ca*cb*torque[0] + sa*cb*torque[1] - sb*torque[2]) * half[2]
	}
}

// inChart returns a vector in the frame whose axes the angles of the pose's chart turn about.
func (p *Pose) inChart(v [3]float64) [3]float64 {
	if f := p.space.frame; f != nil {
		v = [3]float64{vec.Dot(f[0][:], v[:]), vec.Dot(f[1][:], v[:]), vec.Dot(f[2][:], v[:])}
	}
	if p.cell.Chart&turned != 0 {
		v = [3]float64{-v[0], v[2], v[1]}
	}
	return v
}

// Bend bounds how far vertex i strays from its linear model inside the cell: half its largest
// acceleration on a straight way from the centre. Only angles bend.
//
// Each derivative of a product of rotations multiplies the bound by an angle's change, and a
// derivative by the twist leaves only the radial part of the arm. A change of scale adds twice its
// size times the speed of the turning.
func (p *Pose) Bend(i int) float64 {
	s := p.space
	if s.angleAt < 0 {
		return 0
	}
	h, a := p.cell.Half[s.angleAt:], s.arms[i]
	tilt, twist := h[0], 0.0
	if len(h) == 3 {
		tilt, twist = h[0]+h[1], h[2]
	}
	length := a.length()
	speed := tilt*length + twist*a.radial
	acceleration := tilt*tilt*length + twist*(twist+2*tilt)*a.radial
	return (p.scale+p.stretch)*acceleration/2 + p.stretch*speed
}

// Locate sets x to the sample at the coordinates δ of the cell.
func (p *Pose) Locate(delta []float64, x *Sample) {
	x.Chart = p.cell.Chart
	for k := range x.X {
		x.X[k] = p.cell.X[k] + vec.Clamp(delta[k], -1, 1)*p.cell.Half[k]
	}
}

// Around sets c to a cell about x in which each parameter moves a vertex by about the given distance.
func (s *Space) Around(x Sample, distance float64, c *Cell) {
	c.Set(x)
	for k := range c.Half {
		c.Half[k] = 0
		if lever := s.Lever(x, k); lever > 0 {
			c.Half[k] = distance / lever
		}
		if s.angleAt >= 0 && k >= s.angleAt {
			c.Half[k] = math.Min(c.Half[k], 0.5)
		}
	}
	if k := s.scaleAt; k >= 0 {
		lo, hi := max(s.MinScale, x.X[k]-c.Half[k]), min(s.MaxScale, x.X[k]+c.Half[k])
		c.X[k], c.Half[k] = (lo+hi)/2, (hi-lo)/2
	}
}
