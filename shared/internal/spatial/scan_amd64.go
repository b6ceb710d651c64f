//go:build !purego

package spatial

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT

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

// scanLeast is portableLeast on a leaf.
func (t *Tree) scanLeast(leaf int, q []float64) float64 {
	from, to := int(t.starts[leaf]), int(t.starts[leaf+1])
	switch {
	case hasAVX2 && len(q) == 2 && to-from >= 4:
		return scanLeast2(&t.columns[from], t.stride, to-from, &q[0])
	case hasAVX2 && len(q) == 3 && to-from >= 4:
		return scanLeast3(&t.columns[from], t.stride, to-from, &q[0])
	}
	return t.portableLeast(from, to, q)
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

func (l *List) scanShell(from, count int, s *Shell) uint64 {
	if hasAVX2 {
		return scanShell(&l.columns[from], l.stride, count, s.Centre.X, s.Centre.Y, s.Centre.Z, s.inner2, s.outer2) & (1<<uint(count) - 1)
	}
	return l.portableShell(from, count, s)
}

// packs has, for each set of eight lanes, one byte for each of its members: the member's number.
var packs = func() (packs [1 << 8]uint64) {
	for set := range packs {
		for lane := 7; lane >= 0; lane-- {
			if set>>lane&1 == 1 {
				packs[set] = packs[set]<<8 | uint64(lane)
			}
		}
	}
	return packs
}()

// siftKnown is Sift with the voxels that have learnt their bounds. It reports whether those sufficed.
func siftKnown(codes []uint32, l *Lattice, probes []Probe) (kept []uint32, done bool) {
	if !hasAVX2 || len(codes) == 0 || len(probes) == 0 || len(probes) > MaxProbes {
		return codes, false
	}
	count, unknown := siftCodes(&codes[:len(codes)+SiftPadding][0], len(codes), &l.Mask[0], &probes[0].unit[0], len(probes), &packs[0])
	return codes[:count], unknown == 0
}
