package correspond

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Not all points of a crowd are listed, so those that are prove nothing. The set has the first three vertices of a zigzag.
func TestAGrowthWithersAtACrowdedCorner(t *testing.T) {
	t.Parallel()
	curve, origin := geometry.Points{Dim: 2, Coords: []float64{0, 0, 1, 2, 2, 0, 3, 2, 4, 0}}, []float64{0, 0}
	space := transform.NewSpace(transform.Family{Translates: true, Rotates: true}, curve, origin, origin)
	s := &Search{Space: space, Family: space.Family, Eps: 0.01, Outliers: 1, Corners: true}
	for count, want := range map[int]fate{0: dies, 3: survives, 2 * mostPoints: withers} {
		points := curve.Select([]int{0, 1, 3, 4})
		for i := range count {
			points.Coords = append(points.Coords, 2, float64(i)*1e-5)
		}
		g := growth{tree: spatial.NewTree(points), effort: &effort{until: math.MaxInt64}}
		g.seek(s, landmark.Set{Marks: landmark.Vertices(curve)[:2], End: 3})
		var seed []transform.Pair
		for i := range 2 {
			seed = append(seed, transform.Pair{From: vec.Solid(curve.At(i)), To: vec.Solid(curve.At(i)), Radius: s.Eps})
		}
		if got := g.from(seed); got != want {
			t.Errorf("with %d points at its third vertex, the fate is %d", count, got)
		}
	}
}
