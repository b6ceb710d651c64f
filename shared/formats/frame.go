package formats

import (
	"fmt"
	"math"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const degree = math.Pi / 180

// body is what angles are measured on.
type body struct {
	radius, eccentricity2 float64 // at the equator
	proj                  string
}

const flattening = 1 / 298.257223563

var (
	wgs84   = body{6378137, flattening * (2 - flattening), "+ellps=WGS84 +units=m"}
	ball    = body{globe.EarthRadius, 0, globe.Earth}
	heavens = body{globe.SkyRadius, 0, globe.Sky}
)

// position returns the place of a longitude and a latitude.
func (b body) position(angles []float64) [3]float64 {
	sinLon, cosLon := math.Sincos(angles[0] * degree)
	sinLat, cosLat := math.Sincos(angles[1] * degree)
	normal := b.radius / math.Sqrt(1-b.eccentricity2*sinLat*sinLat)
	return [3]float64{normal * cosLat * cosLon, normal * cosLat * sinLon, normal * (1 - b.eccentricity2) * sinLat}
}

// lonLat is the inverse of position, for a point on or very near the body.
func (b body) lonLat(p []float64) (lon, lat float64) {
	return math.Atan2(p[1], p[0]) / degree, math.Atan2(p[2], (1-b.eccentricity2)*math.Hypot(p[0], p[1])) / degree
}

func (b body) inSpace(p geometry.Points) geometry.Points {
	out := geometry.Points{Dim: 3, Coords: make([]float64, 0, 3*p.Len())}
	for i := range p.Len() {
		at := b.position(p.At(i))
		out.Coords = append(out.Coords, at[:]...)
	}
	return out
}

// Frame turns angles into metres, or on the sky into degrees: east and north on the plane that touches the
// body at a centre, or the three axes of the body itself.
type Frame struct {
	body            body
	solid           bool
	lon, lat        float64
	centre          [3]float64
	east, north, up [3]float64
}

// frameAround takes the middle of the box in space, to which the date line and the poles are
// nothing special. The centre is rounded, so that its name gives it exactly.
func (b body) frameAround(angles ...geometry.Points) *Frame {
	lo := b.position(angles[0].Coords)
	hi := lo
	for _, p := range angles {
		for i := range p.Len() {
			for d, x := range b.position(p.At(i)) {
				lo[d], hi[d] = min(lo[d], x), max(hi[d], x)
			}
		}
	}
	lon, lat := b.lonLat([]float64{(lo[0] + hi[0]) / 2, (lo[1] + hi[1]) / 2, (lo[2] + hi[2]) / 2})
	f := &Frame{body: b, lon: math.Round(lon*1e4) / 1e4, lat: math.Round(lat*1e4) / 1e4}
	sinLon, cosLon := math.Sincos(f.lon * degree)
	sinLat, cosLat := math.Sincos(f.lat * degree)
	f.centre, f.east, f.up = b.position([]float64{f.lon, f.lat}), [3]float64{-sinLon, cosLon}, [3]float64{cosLat * cosLon, cosLat * sinLon, sinLat}
	f.north = vec.Cross(f.up, f.east)
	return f
}

// flatten projects angles, and returns the farthest that any was from the centre.
func (f *Frame) flatten(angles geometry.Points) (flat geometry.Points, reach float64) {
	flat = geometry.Points{Dim: 2, Coords: make([]float64, 0, 2*angles.Len())}
	for i := range angles.Len() {
		v := f.body.position(angles.At(i))
		vec.Sub(v[:], v[:], f.centre[:])
		flat.Coords, reach = append(flat.Coords, vec.Dot(v[:], f.east[:]), vec.Dot(v[:], f.north[:])), max(reach, vec.Norm(v[:]))
	}
	return flat, reach
}

// onPlane returns the place in space of a point of the plane.
func (f *Frame) onPlane(east, north float64) [3]float64 {
	at := f.centre
	vec.AddScaled(at[:], east, f.east[:])
	vec.AddScaled(at[:], north, f.north[:])
	return at
}

// LonLat returns the longitude and latitude of a point of the frame.
func (f *Frame) LonLat(p []float64) (lon, lat float64) {
	if f.solid {
		return f.body.lonLat(p)
	}
	at := f.onPlane(p[0], p[1])
	for range 32 { // down to the body; each step leaves sin² of the angle from the centre, at most a quarter
		lon, lat := f.body.lonLat(at[:])
		surface := f.body.position([]float64{lon, lat})
		vec.AddScaled(at[:], vec.Dot(surface[:], f.up[:])-vec.Dot(at[:], f.up[:]), f.up[:])
	}
	return f.body.lonLat(at[:])
}

// String returns the frame as a PROJ string, or "" for none.
func (f *Frame) String() string {
	switch {
	case f == nil:
		return ""
	case f.solid:
		return globe.Solid + f.body.proj
	}
	return fmt.Sprintf("+proj=ortho +lon_0=%.4f +lat_0=%.4f %s", f.lon, f.lat, f.body.proj)
}
