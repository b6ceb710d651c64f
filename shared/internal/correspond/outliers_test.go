package correspond_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/correspond"
	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// As many vertices as may fail have no point, or one that is a little too far and so misleads.
func TestTheCellsOfAnIntactSetHoldAMatchWithOutliers(t *testing.T) {
	t.Parallel()
	for seed := range 1500 {
		r := testgeom.Seeded(seed)
		outliers, noise := r.Between(1, 4), math.Pow(0.1, 1+4*r.Float64())
		space, x := r.Roaming(r.Awkward(r.Between(outliers+1, 14), r.Between(2, 3)))
		placed, dropped := testgeom.Placed(space, x).Vertices(), r.Perm(space.Curve.Len())[:outliers]
		points := r.Plant(testgeom.Without(placed, dropped), noise, r.Between(0, 60))
		points.Coords = append(points.Coords, r.Plant(placed.Select(dropped), 3*noise, 0).Coords[:placed.Dim*outliers*r.IntN(2)]...)
		s := &correspond.Search{Space: space, Family: space.Family, Marks: landmark.Vertices(space.Curve), Eps: noise + 2e-12, Outliers: outliers}
		tree := spatial.NewTree(points)
		m := correspond.NewMatcher(tree)
		sets := slices.DeleteFunc(s.Ordered(landmark.VertexSets(space.Curve, space.Shears, outliers)), func(set landmark.Set) bool {
			return slices.ContainsFunc(dropped, func(i int) bool { return set.First <= i && i < set.End && !slices.Contains(set.Lost, i) })
		})
		set := sets[r.IntN(len(sets))].Marks
		m.Seek(s, landmark.Set{Marks: set})
		cells, _ := m.Cells(servers(s, set[0], x, tree.Points)[0], []int64{50, 1e6, 1e6, 1e6}[r.IntN(4)])
		if !slices.ContainsFunc(cells, func(c transform.Cell) bool { return testgeom.Holds(space, c, x) }) {
			t.Fatalf("seed %d: %v is in none of %v", seed, x, cells)
		}
	}
}

func TestOneFailureTooManyLeavesNoCell(t *testing.T) {
	t.Parallel()
	for seed := 1; seed < 120; seed += 3 {
		r := testgeom.Seeded(seed)
		space, x := r.Roaming(r.Points(14, r.Between(2, 3)))
		tree := spatial.NewTree(testgeom.Without(testgeom.Placed(space, x).Vertices(), []int{11, 12, 13}))
		for outliers, survives := range map[int]bool{2: false, 3: true} {
			s := &correspond.Search{Space: space, Family: space.Family, Marks: landmark.Vertices(space.Curve), Eps: 1e-5, Outliers: outliers}
			m := correspond.NewMatcher(tree)
			m.Seek(s, landmark.Set{Marks: s.Marks[:5]})
			if cells, _ := m.Cells(slices.Index(tree.Rows, 0), math.MaxInt64); len(cells) > 0 != survives {
				t.Errorf("seed %d: with %d outliers, %d cells survive", seed, outliers, len(cells))
			}
		}
	}
}
