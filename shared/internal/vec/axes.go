package vec

import "math"

// Axes returns up to three unit vectors at right angles, along which some positions spread from an
// origin. Each leads to the position that is farthest from those before. If there are fewer than
// three and than the dimension, no position is farther from the space that they span than the given
// share of the largest distance from the origin.
//
// The axes have the same bits on every machine: the conversions to float64 forbid fused multiply-adds.
func Axes(coords, origin []float64, share float64) (axes [][]float64) {
	dim, size := len(origin), 0.0
	arm := make([]float64, dim)
	for len(axes) < min(3, dim) {
		axis, farthest := make([]float64, dim), 0.0
		for at := 0; at < len(coords); at += dim {
			Sub(arm, coords[at:], origin)
			if length := across(arm, axes); length > farthest {
				farthest = length
				copy(axis, arm)
			}
		}
		if size = max(size, farthest); farthest <= share*size {
			break
		}
		Scale(axis, 1/across(axis, axes)) // again, for what rounding left
		axes = append(axes, axis)
	}
	return axes
}

// across takes from v its parts along some axes, and returns the length of the rest.
func across(v []float64, axes [][]float64) float64 {
	for _, axis := range axes {
		along := 0.0
		for d, x := range axis {
			along += float64(x * v[d])
		}
		for d, x := range axis {
			v[d] -= float64(along * x)
		}
	}
	square := 0.0
	for _, x := range v {
		square += float64(x * x)
	}
	return math.Sqrt(square)
}
