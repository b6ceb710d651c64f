package transform

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Sag bounds how far g·(vertex i) falls below its linear model inside the cell. It is at most
// |g|·Bend(i), and mostly a third of that, since it knows in which direction the vertex strays.
func (p *Pose) Sag(i int, g []float64) float64 {
	s := p.space
	if s.angleAt < 0 {
		return 0
	}
	vertex, _ := p.At(i)
	a := arm{p.scale * s.arms[i].axial, p.scale * s.arms[i].radial}
	swing, sag := p.turning(vec.Solid(vertex).Sub(vec.Solid(p.shift)), a, vec.Solid(g))
	// The scale multiplies both what the turning changes and how far that is from linear.
	return min(sag+(swing+sag)*p.stretch/p.scale, vec.Norm(g)*p.Bend(i))
}

// turning takes a vector v that turns with the curve, its arm, and a fixed vector g. It bounds how much
// the linear model of g·v changes inside the cell, and how far g·v falls below that model.
//
// With the axes a of the angles, outermost first, the second derivatives are g·(aᵢ × (aⱼ × v)) for i ≤ j.
// Each further one multiplies the arm by at most an angle's change, and only its radial part if
// one of them is the twist.
func (p *Pose) turning(v vec.XYZ, a arm, g vec.XYZ) (swing, sag float64) {
	h := p.cell.Half[p.space.angleAt:]
	vIn, gIn := p.inChart(v.Array()), p.inChart(g.Array())
	torque := vec.Cross(vIn, gIn)
	v, g = vec.Solid(vIn[:]), vec.Solid(gIn[:])
	sa, ca, sb, cb := p.sin[0], p.cos[0], p.sin[1], p.cos[1]
	axes, along := [3]vec.XYZ{{Z: 1}, {X: -sa, Y: ca}, {X: ca * cb, Y: sa * cb, Z: -sb}}, g.Dot(v)
	for j, half := range h {
		swing += math.Abs(axes[j].Dot(vec.Solid(torque[:]))) * half
		gj := g.Dot(axes[j])
		sag += max(0, along-gj*axes[j].Dot(v)) * half * half / 2
		for i := range j {
			sag += math.Abs(gj*axes[i].Dot(v)-along*axes[i].Dot(axes[j])) * h[i] * half
		}
	}
	tilt, whole := h[0], h[0]
	if len(h) == 3 {
		tilt, whole = h[0]+h[1], h[0]+h[1]+h[2]
	}
	size, length := g.Norm(), a.length()
	third := tilt*tilt*tilt*(length-a.radial) + whole*whole*whole*a.radial
	second := tilt*tilt*(length-a.radial) + whole*whole*a.radial
	return swing, min(sag+size*third/6, size*second/2)
}
