package testgeom

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Plant returns a point within noise of each placed vertex, half of them at exactly that distance.
// Some clutter follows them, and half the time the mirror image of it all.
func (s Source) Plant(placed geometry.Points, noise float64, clutter int) geometry.Points {
	points := geometry.Points{Dim: placed.Dim, Coords: slices.Clone(placed.Coords)}
	for i := range points.Len() {
		vec.AddScaled(points.At(i), noise*min(1, 2*s.Float64()), s.Direction(points.Dim))
	}
	points.Coords = append(points.Coords, s.Awkward(clutter, points.Dim).Coords...)
	for i, count := 0, points.Len()*s.IntN(2); i < count; i++ {
		points.Coords = append(append(points.Coords, 5-points.At(i)[0]), points.At(i)[1:]...)
	}
	return points
}

// Distance returns that from a position to the nearest of some points.
func Distance(points geometry.Points, q []float64) float64 {
	nearest := math.Inf(1)
	for i := range points.Len() {
		nearest = min(nearest, vec.Dist(q, points.At(i)))
	}
	return nearest
}

// Holds reports whether a cell has a sample that is the same transformation as x. Angles have
// several forms, so it tries all that Euler angles can have within a turn of the cell.
func Holds(space *transform.Space, c transform.Cell, x transform.Sample) bool {
	const rounding = 1e-9
	if x.Chart&transform.Mirrored != c.Chart&transform.Mirrored {
		return false
	}
	values, angles := slices.Clone(x.X), len(x.X)
	if space.Rotates && !space.Shears {
		angles -= 2*space.Curve.Dim - 3
	}
	if x.Chart != c.Chart {
		copy(values[angles:], otherPatch(x.X[angles:]))
	}
	for k, value := range values {
		gap := value - c.X[k]
		if k >= angles {
			gap = math.Remainder(gap, 2*math.Pi)
		}
		if math.Abs(gap) > c.Half[k]+rounding {
			return false
		}
	}
	return true
}

// otherPatch returns the angles of a rotation in the other of the two patches.
func otherPatch(angles []float64) []float64 {
	sa, ca := math.Sincos(angles[0])
	sb, cb := math.Sincos(angles[1])
	sc, cc := math.Sincos(angles[2])
	// The first row changes its sign, and the other two their places.
	return []float64{math.Atan2(-sb, -ca*cb), -math.Asin(sa * cb), math.Atan2(sa*sb*sc+ca*cc, sa*sb*cc-ca*sc)}
}
