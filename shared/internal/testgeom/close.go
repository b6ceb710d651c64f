package testgeom

import "math"

// Close reports that two numbers differ by at most the tolerance. NaN is close to nothing.
func Close(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance }

// Size returns a number from lo to hi whose logarithm is uniform.
func (s Source) Size(lo, hi float64) float64 { return lo * math.Pow(hi/lo, s.Float64()) }

// Sign returns -1 or 1.
func (s Source) Sign() float64 { return float64(2*s.IntN(2) - 1) }
