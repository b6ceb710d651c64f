package globe

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

const degree = math.Pi / 180

// Body is what angles are measured on.
type Body struct {
	Radius        float64 // at the equator
	eccentricity2 float64
	PROJ          string
}

const flattening = 1 / 298.257223563

// The bodies.
var (
	WGS84   = Body{6378137, flattening * (2 - flattening), "+ellps=WGS84 +units=m"}
	Ball    = Body{EarthRadius, 0, Earth}
	Heavens = Body{SkyRadius, 0, Sky}
)

// Position returns the place of a longitude and a latitude.
func (b Body) Position(angles []float64) [3]float64 {
	sinLon, cosLon := math.Sincos(angles[0] * degree)
	sinLat, cosLat := math.Sincos(angles[1] * degree)
	normal := b.Radius / math.Sqrt(1-b.eccentricity2*sinLat*sinLat)
	return [3]float64{normal * cosLat * cosLon, normal * cosLat * sinLon, normal * (1 - b.eccentricity2) * sinLat}
}

// LonLat is the inverse of Position, for a point on or very near the body.
func (b Body) LonLat(p []float64) (lon, lat float64) {
	return math.Atan2(p[1], p[0]) / degree, math.Atan2(p[2], (1-b.eccentricity2)*math.Hypot(p[0], p[1])) / degree
}

// InSpace returns the places of some angles.
func (b Body) InSpace(angles geometry.Points) geometry.Points {
	out := geometry.Points{Dim: 3, Coords: make([]float64, 0, 3*angles.Len())}
	for i := range angles.Len() {
		at := b.Position(angles.At(i))
		out.Coords = append(out.Coords, at[:]...)
	}
	return out
}

// Box holds some places in space, to which the date line and the poles are nothing special.
type Box struct{ lo, hi [3]float64 }

// Box returns that of some angles.
func (b Body) Box(angles geometry.Points) Box {
	first := b.Position(angles.Coords)
	box := Box{first, first}
	for i := range angles.Len() {
		at := b.Position(angles.At(i))
		box = box.With(Box{at, at})
	}
	return box
}

// With returns the box that holds two.
func (b Box) With(other Box) Box {
	for d := range b.lo {
		b.lo[d], b.hi[d] = min(b.lo[d], other.lo[d]), max(b.hi[d], other.hi[d])
	}
	return b
}
