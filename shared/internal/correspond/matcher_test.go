package correspond_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/correspond"
	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// servers returns, by trying them all, the points that serve the first landmark under x.
func servers(s *correspond.Search, first landmark.Landmark, x transform.Sample, points geometry.Points) (found []int) {
	placed := landmark.Place(s.Space, first)
	placed.Follow(testgeom.Placed(s.Space, x))
	centre, radius := placed.At(0)
	for point := range points.Len() {
		if vec.Dist(centre, points.At(point)) <= radius+s.Eps-1e-12 {
			found = append(found, point)
		}
	}
	return found
}

// The planted points are often at the very limit, and a low limit of work makes the matcher give up.
func TestTheCellsOfAPointHoldEveryMatchThatItServes(t *testing.T) {
	t.Parallel()
	for seed := range 1200 {
		r := testgeom.Seeded(seed)
		vertices := r.Between(2, 14)
		if seed%200 == 0 {
			vertices = 400
		}
		space, x := r.Roaming(r.Awkward(vertices, r.Between(2, 3)))
		noise := math.Pow(0.1, 0.3+6*r.Float64()*r.Float64())
		tree := spatial.NewTree(r.Plant(testgeom.Placed(space, x).Vertices(), noise, r.Between(0, 200)))
		s := &correspond.Search{Space: space, Family: space.Family, Marks: landmark.Vertices(space.Curve), Eps: noise + 2e-12}
		for i := range s.Marks { // some of the noise is the landmark's own
			s.Marks[i].Radius = float64(seed%2) * noise / 2
		}
		s.Eps -= s.Marks[0].Radius
		first, m := s.Beginning()[0].Marks[0], correspond.NewMatcher(tree)
		m.Seek(s, landmark.Set{Marks: []landmark.Landmark{first}})
		found := servers(s, first, x, tree.Points)
		for _, point := range found[:min(3, len(found))] {
			cells, _ := m.Cells(point, []int64{20, 1e5, 1e5, 1e5}[r.IntN(4)])
			if !slices.ContainsFunc(cells, func(c transform.Cell) bool { return testgeom.Holds(space, c, x) }) {
				t.Fatalf("seed %d: %v is in none of %v", seed, x, cells)
			}
		}
		if len(found) == 0 {
			t.Fatalf("seed %d: no point serves %v", seed, first)
		}
	}
}

func TestInASparseCloudOnlyTheMatchSurvives(t *testing.T) {
	t.Parallel()
	for seed := 1; seed < 120; seed += 3 {
		r := testgeom.Seeded(seed)
		space, x := r.Roaming(r.Points(12, r.Between(2, 3)))
		points := r.Points(60, space.Curve.Dim)
		points.Coords = append(points.Coords, testgeom.Placed(space, x).Vertices().Coords...)
		s := &correspond.Search{Space: space, Family: space.Family, Marks: landmark.Vertices(space.Curve), Eps: 1e-4}
		m, survivors := correspond.NewMatcher(spatial.NewTree(points)), 0
		m.Seek(s, s.Beginning()[0])
		for point := range points.Len() {
			cells, _ := m.Cells(point, math.MaxInt64)
			survivors += len(cells)
		}
		if survivors != 1 {
			t.Errorf("seed %d: %d cells survive", seed, survivors)
		}
	}
}

func TestAPointWithTooManyNeighboursIsLeftToTheCells(t *testing.T) {
	t.Parallel()
	r := testgeom.Seeded(1)
	space, x := r.Roaming(r.Points(5, 3))
	tree := spatial.NewTree(r.Plant(testgeom.Placed(space, x).Vertices(), 0, 120_000))
	s := &correspond.Search{Space: space, Family: space.Family, Marks: landmark.Vertices(space.Curve), Eps: 1e-9}
	first, m := s.Beginning()[0].Marks[0], correspond.NewMatcher(tree)
	m.Seek(s, landmark.Set{Marks: []landmark.Landmark{first}})
	cells, work := m.Cells(servers(s, first, x, tree.Points)[0], math.MaxInt64)
	if work > 1000 || !slices.ContainsFunc(cells, func(c transform.Cell) bool { return testgeom.Holds(space, c, x) }) {
		t.Errorf("after %d of work, %v is in none of %v", work, x, cells)
	}
}
