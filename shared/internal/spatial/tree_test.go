package spatial_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func near(points geometry.Points, a, b []float64, r float64) (found []int32) {
	for i := range points.Len() {
		if vec.SegmentDist2(points.At(i), a, b) <= r*r {
			found = append(found, int32(i))
		}
	}
	return found
}

func sorted(s []int32) []int32 { return slices.Sorted(slices.Values(s)) }

func TestQueriesAgreeWithAScan(t *testing.T) {
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		dim := r.Between(1, 4)
		tree := spatial.NewTree(r.Points(r.Between(1, 700), dim))
		for range 20 {
			ends, radius := r.Points(2, dim), 2*r.Float64()*r.Float64()
			a, b := ends.At(0), ends.At(1)
			ball := near(tree.Points, a, a, radius)
			if got := tree.Ball(nil, a, radius, math.MaxInt); !slices.Equal(sorted(got), ball) {
				t.Fatalf("seed %d: ball is %v, want %v", seed, got, ball)
			}
			if got, want := tree.Tube(nil, a, b, radius, math.MaxInt), near(tree.Points, a, b, radius); !slices.Equal(sorted(got), want) {
				t.Fatalf("seed %d: tube is %v, want %v", seed, got, want)
			}
			for _, got := range []int32{tree.Any(a, radius), tree.Nearest(a, radius)} {
				if !slices.Contains(ball, got) && (got != spatial.None || len(ball) > 0) {
					t.Fatalf("seed %d: found %d, but the ball is %v", seed, got, ball)
				}
			}
			nearest := vec.Dist(a, tree.Points.At(int(tree.Nearest(a, math.Inf(1)))))
			if nearer := near(tree.Points, a, a, nearest*(1-1e-12)); nearest > 0 && len(nearer) > 0 {
				t.Fatalf("seed %d: %v are nearer than the nearest", seed, nearer)
			}
		}
	}
}

func TestNodesHoldTheirPointsDownToSingleOnes(t *testing.T) {
	input := testgeom.Seeded(1).Points(20_000, 3)
	tree := spatial.NewTree(geometry.Points{Dim: 3, Coords: slices.Clone(input.Coords)})
	for nodes := []spatial.Node{tree.Root()}; len(nodes) > 0; nodes = nodes[1:] {
		n := nodes[0]
		lo, hi := tree.Box(n, make([]float64, 6))
		wantLo, wantHi := geometry.Points{Dim: 3, Coords: tree.Points.Coords[3*n.From : 3*n.To]}.Bounds()
		if !slices.Equal(lo, wantLo) || !slices.Equal(hi, wantHi) {
			t.Fatalf("node %+v has the box %v to %v", n, lo, hi)
		}
		if n.To-n.From > 1 {
			left, right := n.Children()
			nodes = append(nodes, left, right)
		} else if !slices.Equal(lo, input.At(int(tree.Rows[n.From]))) {
			t.Fatalf("point %d is not row %d", n.From, tree.Rows[n.From])
		}
	}
}
