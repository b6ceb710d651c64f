package correspond

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

// On a line, the ball about a cluster ends with its outer points, so their rings touch what is gathered.
func TestARingHoldsThePointsAtItsDistances(t *testing.T) {
	const count = 8 * ClusterSize
	r, points := testgeom.Seeded(1), geometry.Points{Dim: 2}
	for i := range count {
		points.Coords = append(points.Coords, float64(3*i), float64(4*i))
	}
	n, work := neighbours{tree: spatial.NewTree(points)}, int64(0)
	for _, steps := range [][2]int{{3, 5}, {60, 70}} {
		n.forget()
		n.rings[1].bounds = [2]float64{float64(5 * steps[0]), float64(5 * steps[1])}
		for visit := range 3 * count {
			point := []int{visit % count, r.IntN(count), count - 1 - visit%count}[visit/count]
			i, want := int(n.begin(point).X/3), 0
			for other := range count {
				if gap := int(math.Abs(float64(other - i))); gap >= steps[0] && gap <= steps[1] {
					want++
				}
			}
			if got := n.ring(1, &work).Len(); got != want {
				t.Fatalf("point %d has %d points at %v steps, not %d", i, got, steps, want)
			}
		}
	}
}
