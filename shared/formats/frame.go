package formats

import (
	"fmt"
	"math"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// The WGS 84 ellipsoid.
const (
	equatorRadius = 6378137.0
	flattening    = 1 / 298.257223563
	eccentricity2 = flattening * (2 - flattening)
)

// maxRadius keeps a local frame true to 0.1%: at an angle c from the centre, it shortens by cos c.
const maxRadius = 280e3

const degree = math.Pi / 180

// Frame turns longitude and latitude into metres: east and north on the plane that touches the
// ellipsoid at a centre, or for the selector frame=sphere the three axes of the Earth itself.
type Frame struct {
	sphere          bool
	lon, lat        float64
	centre          [3]float64
	east, north, up [3]float64
}

// Pair is two files in the same coordinates.
type Pair struct {
	First, Second geometry.Points
	Frame         *Frame // nil unless they are geographic
}

// NewPair checks that two files go together, and puts geographic ones into one metric frame.
func NewPair(first, second File) (Pair, error) {
	if first.Geographic != second.Geographic {
		if second.Geographic {
			first, second = second, first
		}
		return Pair{}, invalid.Errorf("%s is longitude and latitude, but %s is planar; add #frame=planar to the former or #frame=geographic to the latter", first.Name, second.Name)
	}
	if first.Points.Dim != second.Points.Dim {
		return Pair{}, invalid.Errorf("%s has %d dimensions, but %s has %d; #columns= chooses among a file's coordinates", first.Name, first.Points.Dim, second.Name, second.Points.Dim)
	}
	if !first.Geographic {
		return Pair{First: first.Points, Second: second.Points}, nil
	}
	pair := Pair{onEarth(first.Points), onEarth(second.Points), &Frame{sphere: true}}
	if first.sphere || second.sphere {
		return pair, nil
	}
	pair.Frame = frameAround(pair.First, pair.Second)
	radius := max(pair.Frame.flatten(&pair.First), pair.Frame.flatten(&pair.Second))
	if radius > maxRadius {
		return Pair{}, invalid.Errorf("%s and %s reach %.0f km from their centre, and a flat frame is true only within %.0f km; "+
			"add #frame=sphere to either for metres in 3D, or #frame=planar to both to take the degrees as they are",
			first.Name, second.Name, radius/1000, maxRadius/1000)
	}
	return pair, nil
}

func position(lon, lat float64) [3]float64 {
	sinLon, cosLon := math.Sincos(lon * degree)
	sinLat, cosLat := math.Sincos(lat * degree)
	normal := equatorRadius / math.Sqrt(1-eccentricity2*sinLat*sinLat)
	return [3]float64{normal * cosLat * cosLon, normal * cosLat * sinLon, normal * (1 - eccentricity2) * sinLat}
}

// lonLat is the inverse of position, for a point on or very near the ellipsoid.
func lonLat(p []float64) (lon, lat float64) {
	return math.Atan2(p[1], p[0]) / degree, math.Atan2(p[2], (1-eccentricity2)*math.Hypot(p[0], p[1])) / degree
}

func onEarth(p geometry.Points) geometry.Points {
	out := geometry.Points{Dim: 3, Coords: make([]float64, 0, 3*p.Len())}
	for i := range p.Len() {
		at := position(p.At(i)[0], p.At(i)[1])
		out.Coords = append(out.Coords, at[:]...)
	}
	return out
}

// frameAround takes the middle of the box in space, to which the date line and the poles are
// nothing special. The centre is rounded, so that its name gives it exactly.
func frameAround(a, b geometry.Points) *Frame {
	loA, hiA := a.Bounds()
	loB, hiB := b.Bounds()
	for d := range loA {
		loA[d] = (min(loA[d], loB[d]) + max(hiA[d], hiB[d])) / 2
	}
	lon, lat := lonLat(loA)
	f := &Frame{lon: math.Round(lon*1e4) / 1e4, lat: math.Round(lat*1e4) / 1e4}
	sinLon, cosLon := math.Sincos(f.lon * degree)
	sinLat, cosLat := math.Sincos(f.lat * degree)
	f.centre, f.east, f.up = position(f.lon, f.lat), [3]float64{-sinLon, cosLon}, [3]float64{cosLat * cosLon, cosLat * sinLon, sinLat}
	f.north = vec.Cross(f.up, f.east)
	return f
}

// flatten projects points in space, and returns the farthest that any was from the centre.
func (f *Frame) flatten(p *geometry.Points) (radius float64) {
	flat := geometry.Points{Dim: 2, Coords: make([]float64, 0, 2*p.Len())}
	for i := range p.Len() {
		v := p.At(i)
		vec.Sub(v, v, f.centre[:])
		flat.Coords, radius = append(flat.Coords, vec.Dot(v, f.east[:]), vec.Dot(v, f.north[:])), max(radius, vec.Norm(v))
	}
	*p = flat
	return radius
}

// LonLat returns the longitude and latitude of a point of the frame.
func (f *Frame) LonLat(p []float64) (lon, lat float64) {
	if f.sphere {
		return lonLat(p)
	}
	at := f.centre
	vec.AddScaled(at[:], p[0], f.east[:])
	vec.AddScaled(at[:], p[1], f.north[:])
	for range 8 { // down to the ellipsoid; each step gains three digits within maxRadius
		surface := position(lonLat(at[:]))
		vec.AddScaled(at[:], vec.Dot(surface[:], f.up[:])-vec.Dot(at[:], f.up[:]), f.up[:])
	}
	return lonLat(at[:])
}

// String returns the frame as a PROJ string, or "" for none.
func (f *Frame) String() string {
	switch {
	case f == nil:
		return ""
	case f.sphere:
		return "+proj=geocent +ellps=WGS84 +units=m"
	}
	return fmt.Sprintf("+proj=ortho +lon_0=%.4f +lat_0=%.4f +ellps=WGS84 +units=m", f.lon, f.lat)
}
