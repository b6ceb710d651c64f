package globe

import (
	"fmt"
	"math"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/geometry"
)

// TrueReach is how far a plane may reach from its centre, in radii of the body. At an angle c it shortens by cos c:
// by 0.1% at 280 km.
const TrueReach = 280e3 / 6378137.0

// Plane touches a body at a centre. Its coordinates are east and north.
type Plane struct {
	Body            Body
	Centre          [3]float64
	lon, lat        float64
	east, north, up [3]float64
}

// Around returns the plane at the middle of a box. The centre is rounded, so that its name gives it exactly.
func (b Body) Around(box Box) Plane {
	lon, lat := b.LonLat([]float64{(box.lo[0] + box.hi[0]) / 2, (box.lo[1] + box.hi[1]) / 2, (box.lo[2] + box.hi[2]) / 2})
	return b.planeAt(math.Round(lon*1e4)/1e4, math.Round(lat*1e4)/1e4)
}

func (b Body) planeAt(lon, lat float64) Plane {
	sinLon, cosLon := math.Sincos(lon * degree)
	sinLat, cosLat := math.Sincos(lat * degree)
	east, up := [3]float64{-sinLon, cosLon}, [3]float64{cosLat * cosLon, cosLat * sinLon, sinLat}
	north := [3]float64{up[1]*east[2] - up[2]*east[1], up[2]*east[0] - up[0]*east[2], up[0]*east[1] - up[1]*east[0]}
	return Plane{b, b.Position([]float64{lon, lat}), lon, lat, east, north, up}
}

// String returns the plane as a PROJ string.
func (p *Plane) String() string {
	return fmt.Sprintf("+proj=ortho +lon_0=%.4f +lat_0=%.4f %s", p.lon, p.lat, p.Body.PROJ)
}

// ParsePlane undoes String.
func ParsePlane(frame string) (Plane, error) {
	var lon, lat float64
	_, err := fmt.Sscanf(frame, "+proj=ortho +lon_0=%f +lat_0=%f", &lon, &lat)
	for _, b := range [...]Body{WGS84, Heavens} {
		if err == nil && strings.HasSuffix(frame, b.PROJ) {
			return b.planeAt(lon, lat), nil
		}
	}
	return Plane{}, invalid.Errorf("%.100q is no flat frame", frame)
}

func dot(a, b [3]float64) (sum float64) {
	for d, x := range a {
		sum += x * b[d]
	}
	return sum
}

// Flatten projects angles, and returns the farthest that any was from the centre.
func (p *Plane) Flatten(angles geometry.Points) (flat geometry.Points, reach float64) {
	flat = geometry.Points{Dim: 2, Coords: make([]float64, 0, 2*angles.Len())}
	for i := range angles.Len() {
		v := p.Body.Position(angles.At(i))
		v = [3]float64{v[0] - p.Centre[0], v[1] - p.Centre[1], v[2] - p.Centre[2]}
		flat.Coords, reach = append(flat.Coords, dot(v, p.east), dot(v, p.north)), max(reach, dot(v, v))
	}
	return flat, math.Sqrt(reach)
}

// Reach is at least what Flatten returns for any angles in a box.
func (p *Plane) Reach(box Box) float64 {
	var corner [3]float64
	for d, c := range p.Centre {
		corner[d] = max(box.hi[d]-c, c-box.lo[d])
	}
	return math.Sqrt(dot(corner, corner))
}

// At returns the place in space of a point of the plane.
func (p *Plane) At(east, north float64) [3]float64 {
	return along(along(p.Centre, east, p.east), north, p.north)
}

func along(from [3]float64, length float64, direction [3]float64) [3]float64 {
	for d, x := range direction {
		from[d] += length * x
	}
	return from
}

// LonLat undoes Flatten for one point.
func (p *Plane) LonLat(east, north float64) (lon, lat float64) {
	at := p.At(east, north)
	for range 32 { // down to the body; each step leaves sin² of the angle from the centre, at most a quarter
		lon, lat := p.Body.LonLat(at[:])
		at = along(at, dot(p.Body.Position([]float64{lon, lat}), p.up)-dot(at, p.up), p.up)
	}
	return p.Body.LonLat(at[:])
}
