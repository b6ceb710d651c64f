package spatial

import (
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// On grids, many points lie at exactly the radius.
func TestTheScansOfThisMachineAgreeWithThePortableOnes(t *testing.T) {
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		dim, count := r.Between(2, 3), r.Between(1, leafSize)
		tree, ends, r2 := NewTree(r.Points(count, dim)), r.Points(2, dim), float64(r.IntN(5))
		a, b, inverse := ends.At(0), ends.At(1), 0.0
		if length2 := vec.Dist2(a, b); length2 > 0 {
			inverse = 1 / length2
		}
		if got, want := tree.scanBall(0, a, r2), tree.portableBall(0, count, a, r2); got != want {
			t.Fatalf("seed %d: ball %b, want %b", seed, got, want)
		}
		if got, want := tree.scanLeast(0, a), tree.portableLeast(0, count, a); got != want {
			t.Fatalf("seed %d: the least is %g, not %g", seed, got, want)
		}
		if got, want := tree.scanTube(0, a, b, r2, inverse), tree.portableTube(0, count, a, b, r2, inverse); got != want {
			t.Fatalf("seed %d: tube %b, want %b", seed, got, want)
		}
	}
}

func BenchmarkScanTube(b *testing.B) {
	r := testgeom.Seeded(1)
	tree, ends := NewTree(r.Points(leafSize, 3)), r.Points(2, 3)
	b.Run("native", func(b *testing.B) {
		for b.Loop() {
			tree.scanTube(0, ends.At(0), ends.At(1), 1, 0.25)
		}
	})
	b.Run("portable", func(b *testing.B) {
		for b.Loop() {
			tree.portableTube(0, leafSize, ends.At(0), ends.At(1), 1, 0.25)
		}
	})
}
