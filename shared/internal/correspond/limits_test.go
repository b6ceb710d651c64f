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

// The landmarks lie on a line, and each point is at the full radius along it. So every distance is
// at an end of its shell or in its middle, and two pairs leave just one scale.
func TestPointsAtTheEndsOfTheirShellsAreMatched(t *testing.T) {
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		curve := geometry.Points{Dim: r.Between(2, 3)}
		curve.Coords = make([]float64, curve.Dim*r.Between(2, 6))
		for i := range curve.Len() {
			curve.At(i)[0] = float64(i) + r.Float64()/2
		}
		space, x := r.Roaming(curve)
		s := &correspond.Search{Space: space, Family: space.Family, Marks: landmark.Vertices(space.Curve), Eps: r.Size(1e-4, 0.03)}
		points, along := testgeom.Placed(space, x).Vertices(), make([]float64, curve.Dim)
		vec.Sub(along, points.At(1), points.At(0))
		for i := range s.Marks {
			s.Marks[i].Radius = s.Eps * float64(r.IntN(3))
			vec.AddScaled(points.At(i), r.Sign()*(s.Marks[i].Radius+s.Eps-2e-12)/vec.Norm(along), along)
		}
		first, m := s.Marks[r.IntN(curve.Len())], correspond.NewMatcher(spatial.NewTree(points))
		m.Seek(s, landmark.Set{Marks: []landmark.Landmark{first}})
		cells, _ := m.Cells(servers(s, first, x, points)[0], math.MaxInt64)
		if !slices.ContainsFunc(cells, func(c transform.Cell) bool { return testgeom.Holds(space, c, x) }) {
			t.Fatalf("seed %d: %v is in none of %v", seed, x, cells)
		}
	}
}

// Many copies of the curve turn about their first point, and each other vertex has several points.
// Their combinations are too many to list, whatever the limit of work. The matcher has sought a
// smaller curve before.
func TestEveryMatchIsHeldWhenTheSurvivorsAreTooMany(t *testing.T) {
	const eps = 1e-4
	for seed := range 40 {
		r := testgeom.Seeded(seed)
		curve, origin := geometry.Points{Dim: 2, Coords: []float64{0, 0, 1, 0, 0, 2, -3, 0, 0, -4, 3, 4}}, []float64{0, 0}
		space := transform.NewSpace(transform.Family{Translates: true, Rotates: true}, curve, origin, origin)
		points, matches := geometry.Points{Dim: 2, Coords: []float64{0, 0}}, make([]transform.Sample, r.Between(2, 60))
		for k := range matches {
			matches[k].X = []float64{0, 0, 2 * math.Pi * r.Float64()}
			for range r.Between(1, 3) {
				points.Coords = append(points.Coords, r.Plant(testgeom.Placed(space, matches[k]).Vertices(), eps/2, 0).Coords[2:12]...)
			}
		}
		tree := spatial.NewTree(points)
		s, m := &correspond.Search{Space: space, Family: space.Family, Marks: landmark.Vertices(curve), Eps: eps}, correspond.NewMatcher(tree)
		small := &correspond.Search{Space: space, Family: space.Family, Marks: []landmark.Landmark{{Centre: origin}, {Centre: []float64{0.01, 0}}}, Eps: eps}
		m.Seek(small, landmark.Set{Marks: small.Marks[:1]})
		m.Cells(slices.Index(tree.Rows, 0), math.MaxInt64)
		m.Seek(s, landmark.Set{Marks: s.Marks[:1]})
		cells, _ := m.Cells(slices.Index(tree.Rows, 0), []int64{math.MaxInt64, r.Int64N(20_000)}[seed%2])
		for _, x := range matches {
			if !slices.ContainsFunc(cells, func(c transform.Cell) bool { return testgeom.Holds(space, c, x) }) {
				t.Fatalf("seed %d: %v is in none of %v", seed, x, cells)
			}
		}
	}
}
