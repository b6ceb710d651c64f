package spatial

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// openField returns a field whose grids are all in use.
func openField(r testgeom.Source, dim int) (*Tree, *Field) {
	points := r.Awkward(r.Between(5, 150), dim)
	points.Coords[0] = 5 // so that they spread
	tree := NewTree(points)
	f := tree.NewField(func() {})
	f.open()
	f.pyramid.open.Store(0)
	return tree, f
}

// somewhere returns a position among the points, near one of them, or far outside.
func somewhere(r testgeom.Source, t *Tree) []float64 {
	q := r.Delta(t.Points.Dim)
	vec.Scale(q, math.Pow(10, 4*r.Float64()-2))
	vec.AddScaled(q, 1, t.Points.At(r.IntN(t.Points.Len())))
	return q
}

func TestTheFieldAndTheBoxDenyOnlyEmptyBalls(t *testing.T) {
	t.Parallel()
	empty, denied := 0, 0
	for seed := range 60 {
		r := testgeom.Seeded(seed)
		tree, f := openField(r, r.Between(2, 3))
		for range 300 {
			q := somewhere(r, tree)
			nearest := testgeom.Distance(tree.Points, q)
			if f.Look(vec.Solid(q), nearest+1e-12, 0) != Unseen || tree.Outside(q, nearest+1e-12) {
				t.Fatalf("seed %d: the point at %g from %v is denied", seed, nearest, q)
			}
			if nearest > 4*f.pyramid.finest {
				if empty++; f.Look(vec.Solid(q), 0.7*nearest, math.Inf(1)) == Empty {
					denied++
				}
			}
		}
	}
	if empty < 3000 || denied < empty*99/100 {
		t.Errorf("only %d of %d empty balls were denied", denied, empty)
	}
}

func TestAPullLeadsToALonePoint(t *testing.T) {
	t.Parallel()
	for seed := range 100 {
		r := testgeom.Seeded(seed)
		points := r.Points(40, r.Between(2, 3))
		points.Coords[0] = 20
		lone, way := slices.Clone(points.At(0)), r.Direction(points.Dim)
		f := NewTree(points).NewField(func() {})
		side, _ := f.Sides()
		vec.Scale(way, 2*side)
		pull, length2 := f.Pull(vec.Solid(lone).Sub(vec.Solid(way)), 2*side)
		if pull.Sub(vec.Solid(way)).Norm() > side/4 || math.Abs(math.Sqrt(length2)-2*side) > side/4 {
			t.Fatalf("seed %d: got %v and %g, want %v", seed, pull, length2, way)
		}
	}
}

func TestFinerGridsComeIntoUseWhenAskedFor(t *testing.T) {
	t.Parallel()
	f := NewTree(testgeom.Seeded(1).Points(500, 3)).NewField(func() {})
	before, least := f.Sides()
	for range 2 * 500 * voxelsPerPoint {
		f.Look(vec.XYZ{}, fewestSides*least, 0)
	}
	if after, _ := f.Sides(); before <= least || after != least {
		t.Errorf("the side went from %g to %g, and the least is %g", before, after, least)
	}
}
