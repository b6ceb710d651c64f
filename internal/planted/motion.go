package planted

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// mostStretch bounds a scale and its inverse, so that undoing it is well within the solver's default range.
const mostStretch = 1.5

func (p Params) turns() bool { return p.Motion != "none" && p.Motion != "translation" }

// move returns a copy of the plant that is stretched and turned about the corner, and then shifted.
func (p Params) move(plant geometry.Points, corner []float64, side float64) geometry.Points {
	curve := geometry.Points{Dim: plant.Dim, Coords: slices.Clone(plant.Coords)}
	if p.Motion == "none" {
		return curve
	}
	r, v := p.stream(4), make([]float64, p.Dimension)
	if p.turns() {
		shift(curve, corner, -1)
		p.stretch(curve)
		r.turn(curve)
		shift(curve, corner, 1)
	}
	for d := range v {
		v[d] = float64(side * (r.uniform() - 0.5))
	}
	shift(curve, v, 1)
	return curve
}

func shift(curve geometry.Points, by []float64, times float64) {
	for at := 0; at < len(curve.Coords) && by != nil; at++ {
		curve.Coords[at] += float64(times * by[at%len(by)])
	}
}

// turn rotates a curve, by two reflections.
func (r stream) turn(curve geometry.Points) {
	v := make([]float64, curve.Dim)
	for range 2 {
		r.direction(v)
		for i := range curve.Len() {
			along := 0.0
			for d, x := range curve.At(i) {
				along += float64(x * v[d])
			}
			for d := range v {
				curve.At(i)[d] -= float64(2 * along * v[d])
			}
		}
	}
}

// stretch scales a curve, and for an affine motion by another factor along each of some perpendicular axes.
func (p Params) stretch(curve geometry.Points) {
	r, scales := p.stream(5), make([]float64, 1)
	if p.Motion == "affine" {
		scales = make([]float64, curve.Dim)
		r.turn(curve)
	} else if p.Motion != "similarity" {
		return
	}
	for d := range scales {
		if scales[d] = 1 + float64((mostStretch-1)*r.uniform()); r.Uint64()&1 == 0 {
			scales[d] = 1 / scales[d]
		}
	}
	for at := range curve.Coords {
		curve.Coords[at] = float64(curve.Coords[at] * scales[at%len(scales)])
	}
}

// spike moves some vertices by two to three diagonals of the curve's box, so that each is at least one from all that
// stay, and returns them. More spikes keep those of fewer.
func (p Params) spike(curve geometry.Points, side float64) []int {
	if p.Spikes == 0 {
		return nil
	}
	r, order := p.stream(6), make([]int, p.Vertices)
	for i := range order {
		order[i] = i
	}
	lo, v := curve.Bounds()
	shift(geometry.Points{Dim: curve.Dim, Coords: v}, lo, -1)
	diagonal := norm(v)
	if diagonal == 0 {
		diagonal = side
	}
	for k := range p.Spikes {
		other := k + int(r.Uint64()%uint64(p.Vertices-k))
		order[k], order[other] = order[other], order[k]
		r.direction(v)
		shift(geometry.Points{Dim: curve.Dim, Coords: curve.At(order[k])}, v, float64(diagonal*(2+r.uniform())))
	}
	return slices.Sorted(slices.Values(order[:p.Spikes]))
}
