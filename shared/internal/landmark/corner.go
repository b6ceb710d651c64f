package landmark

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// CornerArm returns how far, as placed, a stretch has to go along the two segments of a corner to be more
// than 2ε from its chord. That is infinite if one of them is too short at the least scale.
func CornerArm(space *transform.Space, before, i, after int, eps float64) float64 {
	shorter, depth := vec.Corner(space.Curve.At(before), space.Curve.At(i), space.Curve.At(after))
	arm := 2 * eps / space.MinScale / depth
	switch {
	case depth <= 0 || arm > shorter:
		return math.Inf(1)
	case space.Shears:
		return arm * space.MaxScale
	}
	return arm * space.MinScale // the more a similarity enlarges a corner, the less of it is needed
}

// Corner returns the centre and the radius of the landmark that holds that stretch, in up to three dimensions and
// for a family that does not shear.
func Corner(space *transform.Space, before, i, after int, eps float64) (centre vec.XYZ, radius float64) {
	arm, vertex := CornerArm(space, before, i, after, eps), vec.Solid(space.Curve.At(i))
	if math.IsInf(arm, 1) {
		return vertex, arm
	}
	back, on := vec.Solid(space.Curve.At(before)).Sub(vertex), vec.Solid(space.Curve.At(after)).Sub(vertex)
	back, on = back.Times(arm/back.Norm()), on.Times(arm/on.Norm())
	// The smallest ball is about the middle of the chord, or for a sharp corner goes through the vertex too.
	way := back.Add(on).Times(0.5)
	way = way.Times(min(1, arm*arm/(2*way.Square())) * 2 / (space.MinScale + space.MaxScale))
	for _, scale := range [2]float64{space.MinScale, space.MaxScale} { // which moves the centre, but not the stretch
		placed := way.Times(scale)
		radius = max(radius, placed.Norm(), back.Sub(placed).Norm()) // the two ends are equally far
	}
	return vertex.Add(way), radius
}
