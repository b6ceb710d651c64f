package spatial

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

//go:generate go run -tags asmgen ./asmgen -out kernels_amd64.s -stubs kernels_amd64.go -pkg spatial

// scanPadding lets a vector scan read a whole register past the last point.
const scanPadding = 4

// portableBall returns one bit for each of the points from to to-1: whether its squared distance
// from q is at most r2.
func (t *Tree) portableBall(from, to int, q []float64, r2 float64) (mask uint64) {
	for i := from; i < to; i++ {
		if vec.Dist2(t.Points.At(i), q) <= r2 {
			mask |= 1 << (i - from)
		}
	}
	return mask
}

// portableLeast returns the least squared distance from q to the points from to to-1.
func (t *Tree) portableLeast(from, to int, q []float64) float64 {
	least := math.Inf(1)
	for i := from; i < to; i++ {
		least = min(least, vec.Dist2(t.Points.At(i), q))
	}
	return least
}

// portableTube is portableBall for the segment ab; inverse is 1/|ab|², or 0 for a point.
func (t *Tree) portableTube(from, to int, a, b []float64, r2, inverse float64) (mask uint64) {
	for i := from; i < to; i++ {
		p, at := t.Points.At(i), 0.0
		for d, x := range p {
			at += (x - a[d]) * (b[d] - a[d])
		}
		if vec.Dist2At(p, a, b, vec.Clamp(at*inverse, 0, 1)) <= r2 {
			mask |= 1 << (i - from)
		}
	}
	return mask
}

// portableShell returns one bit for each of count points of a list, from the given one: whether it is in the shell.
func (l *List) portableShell(from, count int, s *Shell) (mask uint64) {
	for i := range count {
		if dist2 := l.At(from + i).Sub(s.Centre).Square(); dist2 >= s.inner2 && dist2 <= s.outer2 {
			mask |= 1 << i
		}
	}
	return mask
}
