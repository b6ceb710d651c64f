package region

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func partAll(points geometry.Points, gap float64, keep int) (rows [][]int) {
	p := parter{points: points, gap: gap, keep: keep}
	p.part(All(points))
	for _, g := range p.groups {
		rows = append(rows, rowsOf(g))
	}
	return rows
}

func TestOnlyAPointThatIsAloneInItsPlaceIsLeftOutAndNeighboursStayTogether(t *testing.T) {
	t.Parallel()
	parted := 0
	for seed := range 2000 {
		r := testgeom.Seeded(seed)
		points, gap := r.Awkward(r.Between(1, 25), r.Between(1, 3)), r.Size(0.05, 2)
		if r.Grid {
			gap = float64(r.IntN(5)) / 2 // often just the distance between two points
		}
		keep, groupOf := r.IntN(points.Len()), make([]int, points.Len())
		groups := partAll(points, gap, keep)
		for g, rows := range groups {
			for _, row := range rows {
				if groupOf[row] != 0 {
					t.Fatalf("seed %d: row %d is in two groups", seed, row)
				}
				groupOf[row] = g + 1
			}
			if vec.Dist(points.Select(rows).Bounds()) == 0 && !slices.Contains(rows, keep) {
				t.Fatalf("seed %d: the rows %v are in one place", seed, rows)
			}
		}
		for i, g := range groupOf {
			for j := range i {
				if dist := vec.Dist(points.At(i), points.At(j)); dist <= gap && (g != groupOf[j] || g == 0 && dist > 0) {
					t.Fatalf("seed %d: rows %d and %d are parted at %g, within %g", seed, i, j, dist, gap)
				}
			}
		}
		if groupOf[keep] == 0 {
			t.Fatalf("seed %d: row %d is not kept", seed, keep)
		}
		parted += min(1, len(groups)-1)
	}
	if parted < 300 {
		t.Errorf("only %d inputs have several groups", parted)
	}
}

// This keeps a group, and so the rounding in a frame, within a multiple of the gap.
func TestNoGroupIsLeftWithAGapThatExceedsItsMeanSpacing(t *testing.T) {
	t.Parallel()
	for seed := range 1000 {
		r := testgeom.Seeded(seed)
		points, _ := scattered(r, r.Between(1, 8), r.Between(1, 3), r.Size(1, 1e12))
		gap := r.Size(0.01, 10)
		for _, rows := range partAll(points, gap, 0) {
			for d := range points.Dim {
				var along []float64
				for _, row := range rows {
					along = append(along, points.At(row)[d])
				}
				slices.Sort(along)
				most := max(gap, (along[len(rows)-1]-along[0])/float64(len(rows)))
				for i := range along[1:] {
					if along[i+1]-along[i] > most {
						t.Fatalf("seed %d: a step of %g is left along axis %d, above %g", seed, along[i+1]-along[i], d, most)
					}
				}
			}
		}
	}
}

func TestAGapWithinOneOfAFewBinsIsFound(t *testing.T) {
	t.Parallel()
	points := pointsOf(1, -4, -3)
	for i := range 8 * fewBins {
		points.Coords = append(points.Coords, float64(i))
	}
	if got := partAll(points, 1, 0); len(got) != 2 {
		t.Errorf("there are %d groups", len(got))
	}
}

func TestPartingWhereItIsTight(t *testing.T) {
	t.Parallel()
	beyond := math.Nextafter(2, 3)
	for name, c := range map[string]struct {
		points geometry.Points
		want   [][]int
	}{
		"steps of the gap":            {pointsOf(1, 0, 1, 2, 3), [][]int{{0, 1, 2, 3}}},
		"a step just beyond it":       {pointsOf(1, 0, 1, beyond, 3), [][]int{{0, 1}, {2, 3}}},
		"the last axis":               {pointsOf(2, 0, 0, 0, 1, 0, 3, 0, 4), [][]int{{0, 1}, {2, 3}}},
		"a gap that another uncovers": {pointsOf(2, 0, 0, 2, 0, 2, 1, 1, 5, 1, 6), [][]int{{0}, {1, 2}, {3, 4}}},
		"repeats, kept and not":       {pointsOf(1, 5, 5, 0, 0, 9), [][]int{{0, 1}}},
	} {
		if got := partAll(c.points, 1, 0); !slices.EqualFunc(got, c.want, slices.Equal) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
