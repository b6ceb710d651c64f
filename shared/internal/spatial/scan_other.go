//go:build !amd64 || purego

package spatial

func (t *Tree) scanBall(leaf int, q []float64, r2 float64) uint64 {
	return t.portableBall(int(t.starts[leaf]), int(t.starts[leaf+1]), q, r2)
}

func (t *Tree) scanTube(leaf int, a, b []float64, r2, inverse float64) uint64 {
	return t.portableTube(int(t.starts[leaf]), int(t.starts[leaf+1]), a, b, r2, inverse)
}

func (l *List) scanShell(from, count int, s *Shell) uint64 { return l.portableShell(from, count, s) }

func siftKnown(codes []uint32, _ *Lattice, _ []Probe) (kept []uint32, done bool) { return codes, false }

func (t *Tree) scanLeast(leaf int, q []float64) float64 {
	return t.portableLeast(int(t.starts[leaf]), int(t.starts[leaf+1]), q)
}
