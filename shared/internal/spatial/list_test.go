package spatial

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func TestAListSelectsThePointsOfAShell(t *testing.T) {
	t.Parallel()
	var near, ring List
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		tree, q := NewTree(r.Awkward(r.Between(1, 300), dim)), r.Points(1, dim).Coords
		inner, outer := float64(r.Between(-1, 2)), float64(r.Between(2, 4)) // ties, on a grid
		var got, want []vec.XYZ
		for i := range tree.Points.Len() {
			if dist := vec.Dist(q, tree.Points.At(i)); dist >= inner && dist <= outer {
				want = append(want, vec.Solid(tree.Points.At(i)))
			}
		}
		if !near.Gather(tree, q, outer, math.MaxInt) {
			t.Fatalf("seed %d: too many points", seed)
		}
		shell := NewShell(vec.Solid(q), inner, outer)
		ring.Select(&near, &shell)
		for i := range ring.Len() {
			got = append(got, ring.At(i))
		}
		if len(got) != len(want) || slices.ContainsFunc(want, func(p vec.XYZ) bool { return !slices.Contains(got, p) }) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		if count := min(Group, near.Len()); count > 0 && near.In(0, &shell) != near.portableShell(0, count, &shell) {
			t.Fatalf("seed %d: the scans disagree", seed)
		}
		if all := near.Len(); all > 0 && near.Gather(tree, q, outer, all-1) {
			t.Fatalf("seed %d: %d points are within the limit", seed, all)
		}
	}
}
