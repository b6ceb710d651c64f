package formats

import "github.com/tcpsm/tcpsm/internal/globe"

// Frame turns angles into metres, or on the sky into degrees: east and north on the plane that touches the
// body at a centre, or the three axes of the body itself.
type Frame struct {
	plane globe.Plane // of a solid frame, only the body
	solid bool
}

func solidFrame(b globe.Body) *Frame { return &Frame{globe.Plane{Body: b}, true} }

// LonLat returns the longitude and latitude of a point of the frame.
func (f *Frame) LonLat(p []float64) (lon, lat float64) {
	if f.solid {
		return f.plane.Body.LonLat(p)
	}
	return f.plane.LonLat(p[0], p[1])
}

// String returns the frame as a PROJ string, or "" for none.
func (f *Frame) String() string {
	switch {
	case f == nil:
		return ""
	case f.solid:
		return globe.Solid + f.plane.Body.PROJ
	}
	return f.plane.String()
}
