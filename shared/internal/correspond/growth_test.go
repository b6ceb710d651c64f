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

func cornerSearch(space *transform.Space, eps float64, outliers int) (*correspond.Search, landmark.Sets) {
	s := &correspond.Search{Space: space, Family: space.Family, Marks: landmark.Tolerant(space, eps, outliers), Eps: eps, Outliers: outliers, Corners: true}
	return s, s.Ordered(landmark.CornerSets(space, eps, outliers))
}

// setsFor returns the sets that are for the matches which drop some vertices.
func setsFor(sets landmark.Sets, dropped []int) landmark.Sets {
	return slices.DeleteFunc(sets, func(set landmark.Set) bool {
		inside := slices.DeleteFunc(slices.Clone(dropped), func(i int) bool { return i < set.First || i >= set.End })
		return !slices.Equal(slices.Sorted(slices.Values(inside)), set.Lost)
	})
}

// The dropped vertices are often next to each other or at an end, and the path is as far from the corners as it can be.
func TestAMatchWithOutliersGrowsFromEachOfItsSets(t *testing.T) {
	t.Parallel()
	grown := 0
	for seed := range testgeom.Seeds(4000) {
		r := testgeom.Seeded(seed)
		outliers, n := r.Between(1, 5), r.Between(8, 30)
		space, x := r.Roaming(r.Awkward(n, r.Between(2, 3)))
		dropped := r.Perm(n)[:outliers]
		if from := []int{0, n - outliers, r.IntN(n - outliers), -1, -1}[r.IntN(5)]; from >= 0 {
			for k := range dropped {
				dropped[k] = from + k
			}
		}
		points, eps := r.Follow(testgeom.Without(testgeom.Placed(space, x).Vertices(), dropped), r.Size(1e-4, 0.03))
		points.Coords = append(points.Coords, r.Points(r.IntN(2)*r.IntN(100), points.Dim).Coords...)
		s, sets := cornerSearch(space, eps+2e-12, outliers)
		tree := spatial.NewTree(points)
		m := correspond.NewMatcher(tree)
		for _, set := range setsFor(sets, dropped) {
			m.Seek(s, set)
			if grown++; !slices.ContainsFunc(servers(s, set.Marks[0], x, tree.Points), func(point int) bool {
				cells, _ := m.Cells(point, []int64{1000, 1e6, 1e6, 1e6}[r.IntN(4)])
				return slices.ContainsFunc(cells, func(c transform.Cell) bool { return testgeom.Holds(space, c, x) })
			}) {
				t.Fatalf("seed %d: without %v, no cell of %v holds %v", seed, dropped, set, x)
			}
		}
	}
	if grown < testgeom.Seeds(3000) {
		t.Errorf("only %d sets were grown", grown)
	}
}

// Every other vertex of the second half has no point. Landmarks that rest on three vertices would let more of those fail.
func TestACornerTooManyWithoutAPointLeavesNoCell(t *testing.T) {
	t.Parallel()
	died, tried := 0, 0
	for seed := 1; seed < 300; seed += 3 {
		r := testgeom.Seeded(seed)
		space, x := r.Roaming(r.Points(17, 3))
		if space.Shears {
			continue
		}
		for _, dropped := range [][]int{{10, 12, 14}, {10, 12, 14, 15}} {
			tree := spatial.NewTree(testgeom.Without(testgeom.Placed(space, x).Vertices(), dropped))
			s, sets := cornerSearch(space, 1e-4, 3)
			m := correspond.NewMatcher(tree)
			m.Seek(s, sets[0])
			cells, _ := m.Cells(servers(s, sets[0].Marks[0], x, tree.Points)[0], math.MaxInt64)
			switch {
			case len(dropped) == 3 && len(cells) != 1:
				t.Fatalf("seed %d: the match has %d cells", seed, len(cells))
			case len(dropped) == 3:
				tried++
			case len(cells) == 0:
				died++
			}
		}
	}
	if died < tried*3/4 || tried < 50 { // a corner may be too flat to tell
		t.Errorf("%d of %d died", died, tried)
	}
}
