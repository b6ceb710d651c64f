//go:build !amd64 || purego

package spatial

func (t *Tree) scanBall(leaf int, q []float64, r2 float64) uint64 {
	return t.portableBall(int(t.starts[leaf]), int(t.starts[leaf+1]), q, r2)
}

func (t *Tree) scanTube(leaf int, a, b []float64, r2, inverse float64) uint64 {
	return t.portableTube(int(t.starts[leaf]), int(t.starts[leaf+1]), a, b, r2, inverse)
}
