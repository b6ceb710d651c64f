package testgeom

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Within decides the Fréchet distance of two curves on the whole table of their free space.
func Within(p, q geometry.Points, discrete bool, eps float64) bool {
	n, m := p.Len(), q.Len()
	if vec.Dist(p.At(0), q.At(0)) > eps || vec.Dist(p.At(n-1), q.At(m-1)) > eps {
		return false
	}
	if discrete || n == 1 || m == 1 {
		return coupled(p, q, eps)
	}
	// left[i*m+j] is the earliest reachable position of vertex i of p on edge j of q; bottom likewise.
	inf := math.Inf(1)
	left, bottom := slices.Repeat([]float64{inf}, n*m), slices.Repeat([]float64{inf}, n*m)
	left[0], bottom[0] = 0, 0
	pass := func(v, a, b []float64, opposite, adjacent float64) float64 {
		lo, hi := vec.Interval(v, a, b, eps)
		if adjacent == inf {
			lo = max(lo, opposite)
		}
		if lo > hi {
			return inf
		}
		return lo
	}
	for i := range n - 1 {
		for j := range m - 1 {
			l, b := left[i*m+j], bottom[i*m+j]
			left[(i+1)*m+j] = pass(p.At(i+1), q.At(j), q.At(j+1), l, b)
			bottom[i*m+j+1] = pass(q.At(j+1), p.At(i), p.At(i+1), b, l)
		}
	}
	return left[(n-1)*m+m-2] < inf
}

func coupled(p, q geometry.Points, eps float64) bool {
	n, m := p.Len(), q.Len()
	free := make([]bool, (n+1)*(m+1))
	free[0] = true
	for i := range n {
		for j := range m {
			at := i*(m+1) + j
			free[at+m+2] = (free[at] || free[at+1] || free[at+m+1]) && vec.Dist(p.At(i), q.At(j)) <= eps
		}
	}
	return free[len(free)-1]
}

// Least returns the least distance at which a monotone decision says yes, to twelve digits.
func Least(within func(eps float64) bool) float64 {
	lo, hi := 0.0, 1.0
	for !within(hi) {
		hi *= 2
	}
	for range 42 {
		if mid := (lo + hi) / 2; within(mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return hi
}

// AnyPath reports whether some path of at most the given length is within eps of the curve, by
// trying every one.
func AnyPath(curve, points geometry.Points, discrete, allPoints bool, length int, eps float64) bool {
	var extend func(path []int) bool
	extend = func(path []int) bool {
		if (!allPoints || VisitsAll(path, points.Len())) && Within(curve, points.Select(path), discrete, eps) {
			return true
		}
		for s := 0; s < points.Len() && len(path) < length; s++ {
			if s != path[len(path)-1] && extend(append(path, s)) {
				return true
			}
		}
		return false
	}
	for s := range points.Len() {
		if vec.Dist(curve.At(0), points.At(s)) <= eps && extend([]int{s}) {
			return true
		}
	}
	return false
}

// VisitsAll reports whether a path has each of count rows.
func VisitsAll(path []int, count int) bool {
	for s := range count {
		if !slices.Contains(path, s) {
			return false
		}
	}
	return true
}
