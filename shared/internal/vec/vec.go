// Package vec is arithmetic on vectors, segments and small matrices held in slices.
package vec

import "math"

// Dot returns a·b.
func Dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for d, x := range a {
		sum += x * b[d]
	}
	return sum
}

// Norm returns the length of a.
func Norm(a []float64) float64 { return math.Sqrt(Dot(a, a)) }

// Dist2 returns the squared distance between a and b.
func Dist2(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for d, x := range a {
		x -= b[d]
		sum += x * x
	}
	return sum
}

// Dist returns the distance between a and b.
func Dist(a, b []float64) float64 { return math.Sqrt(Dist2(a, b)) }

// Sub sets dst to a - b.
func Sub(dst, a, b []float64) {
	for d := range dst {
		dst[d] = a[d] - b[d]
	}
}

// AddScaled adds s·a to dst.
func AddScaled(dst []float64, s float64, a []float64) {
	a = a[:len(dst)]
	for d := range dst {
		dst[d] += s * a[d]
	}
}

// Scale multiplies a by s.
func Scale(a []float64, s float64) {
	for d := range a {
		a[d] *= s
	}
}

// Resize gives a the length size and keeps its direction. The zero vector stays zero.
func Resize(a []float64, size float64) {
	if norm := Norm(a); norm > 0 {
		Scale(a, size/norm)
	}
}

// Clamp returns the value in [lo, hi] nearest to x.
func Clamp(x, lo, hi float64) float64 {
	if x < lo {
		return lo
	}
	if x > hi {
		return hi
	}
	return x
}
