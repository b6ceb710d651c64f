package spatial

import "github.com/tcpsm/tcpsm/shared/internal/vec"

// scanPadding lets a vector scan read a whole register past the last point.
const scanPadding = 4

// scanBall returns one bit for each point of a leaf: whether its squared distance from q is at most r2.
func (t *Tree) scanBall(leaf int, q []float64, r2 float64) (mask uint32) {
	from, to := int(t.starts[leaf]), int(t.starts[leaf+1])
	for i := from; i < to; i++ {
		if vec.Dist2(t.Points.At(i), q) <= r2 {
			mask |= 1 << (i - from)
		}
	}
	return mask
}

// scanTube is scanBall for the segment ab; inverse is 1/|ab|², or 0 for a point.
func (t *Tree) scanTube(leaf int, a, b []float64, r2, inverse float64) (mask uint32) {
	from, to := int(t.starts[leaf]), int(t.starts[leaf+1])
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
