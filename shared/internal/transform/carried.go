package transform

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// This file is for vectors that turn with the curve, in a family that does not shear. Such a vector is
// given as Curve is. One at right angles to a segment stays so throughout a cell.

// Unturn replaces a vector by the one that the pose turns into it.
func (p *Pose) Unturn(g []float64) {
	if p.space.Rotates {
		back := p.matrix.Transpose()
		local := back.Apply(vec.Solid(g)).Times(1 / p.scale).Array()
		copy(g, local[:])
	}
}

// LineariseCarried bounds g·(q - x) from below throughout the cell, where g turns with the curve, q stays
// in place, and x is a position on the curve with g·x = along before it is placed. It adds the
// slopes to slopes and returns the value at the centre.
//
// That is g·(q - translation) - scale·along, in which only the product of the changes of g and of the
// translation is left to bound.
func (p *Pose) LineariseCarried(g, q []float64, along float64, slopes []float64) (value float64) {
	s, half := p.space, p.cell.Half
	if value = -p.scale * along; s.scaleAt >= 0 {
		slopes[s.scaleAt] -= along * half[s.scaleAt]
	}
	placed := g
	if s.Rotates {
		v, a := p.matrix.Apply(vec.Solid(g)).Times(1/p.scale), s.armOf(g)
		way := vec.Solid(q).Sub(vec.Solid(p.shift))
		turned := v.Array()
		placed = turned[:len(g)]
		p.lineariseAngles(turned, way.Array(), slopes[s.angleAt:], half[s.angleAt:])
		_, sag := p.turning(v, a, way)
		value -= sag + p.drag(v, a)
	}
	for d, x := range placed {
		if value += x * (q[d] - p.shift[d]); s.Translates {
			slopes[d] -= x * half[d]
		}
	}
	return value
}

// drag bounds the product of the change of a vector that only turns with that of the translation.
// It takes the less of two bounds: the vector's linear model along each axis, with all that is left of
// the change at its worst; and the whole change at its worst.
func (p *Pose) drag(v vec.XYZ, a arm) float64 {
	if !p.space.Translates {
		return 0
	}
	h, linear, whole := p.cell.Half[p.space.angleAt:], 0.0, 0.0
	for d, half := range p.cell.Half[:p.space.Curve.Dim] {
		var axis, slopes [3]float64
		axis[d] = half
		p.lineariseAngles(v.Array(), axis, slopes[:len(h)], h)
		linear += math.Abs(slopes[0]) + math.Abs(slopes[1]) + math.Abs(slopes[2])
	}
	for _, half := range h {
		whole += half
	}
	// That is the reach of the arm without its change of scale.
	change := vec.XY{X: p.swing*a.axial + p.twist*a.radial, Y: p.swing * a.radial}.Norm() / (p.scale + p.stretch)
	return min(linear+whole*whole/2*a.length()*p.shiftReach, change*p.shiftReach)
}
