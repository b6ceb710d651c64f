//go:build !purego

package spatial

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

// scanBall is portableBall on a leaf. The vector scans work in groups of four, so their bits past
// the leaf's end are dropped.
func (t *Tree) scanBall(leaf int, q []float64, r2 float64) uint64 {
	from, to := int(t.starts[leaf]), int(t.starts[leaf+1])
	switch {
	case hasAVX2 && len(q) == 2:
		return scanBall2(&t.columns[from], t.stride, to-from, &q[0], r2) & (1<<uint(to-from) - 1)
	case hasAVX2 && len(q) == 3:
		return scanBall3(&t.columns[from], t.stride, to-from, &q[0], r2) & (1<<uint(to-from) - 1)
	}
	return t.portableBall(from, to, q, r2)
}

func (t *Tree) scanTube(leaf int, a, b []float64, r2, inverse float64) uint64 {
	from, to := int(t.starts[leaf]), int(t.starts[leaf+1])
	switch {
	case hasAVX2 && len(a) == 2:
		return scanTube2(&t.columns[from], t.stride, to-from, &a[0], &b[0], r2, inverse) & (1<<uint(to-from) - 1)
	case hasAVX2 && len(a) == 3:
		return scanTube3(&t.columns[from], t.stride, to-from, &a[0], &b[0], r2, inverse) & (1<<uint(to-from) - 1)
	}
	return t.portableTube(from, to, a, b, r2, inverse)
}
