// Package globe knows the Earth and the sky: the planes that touch them, and the names, the units and the great circles of their frames.
package globe

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// The radii. The Earth's is the mean of the axes of WGS 84, and on the sky a unit of length is a degree.
const (
	EarthRadius = 6371008.8
	SkyRadius   = 180 / math.Pi
)

// The PROJ string of a frame in space is Solid and then its body.
const (
	Solid = "+proj=geocent "
	Earth = "+R=6371008.8 +units=m"
	Sky   = "+R=57.29577951308232"
)

// Radius returns that of a frame which is a true sphere, or else 0.
func Radius(frame string) float64 {
	switch frame {
	case Solid + Earth:
		return EarthRadius
	case Solid + Sky:
		return SkyRadius
	}
	return 0
}

// Unit returns what follows a length in a frame, which may be "" for none.
func Unit(frame string) string {
	switch {
	case frame == "":
		return ""
	case strings.HasSuffix(frame, Sky):
		return "°"
	}
	return " m"
}

// Step is the longest piece of a great circle, in radians. Its chord is within 2.5 m of it on the Earth.
const Step = 0.1 * math.Pi / 180

const maxVertices = 20_000_000

// angle returns that between two points of a sphere about the origin, as exactly near 0 as near π.
func angle(a, b []float64) float64 {
	var apart, together float64
	for d := range a {
		apart, together = math.Hypot(apart, a[d]-b[d]), math.Hypot(together, a[d]+b[d])
	}
	return 2 * math.Atan2(apart, together)
}

func piecesOf(angle, step float64) float64 { return max(1, math.Ceil(angle/step)) }

// Arcs returns a curve on a sphere with more vertices along its great circles, at most a step apart.
func Arcs(curve geometry.Points, step float64) (geometry.Points, error) {
	out := geometry.Points{Dim: 3, Coords: append([]float64{}, curve.At(0)...)}
	for i := 1; i < curve.Len(); i++ {
		a, b := curve.At(i-1), curve.At(i)
		whole := angle(a, b)
		pieces := piecesOf(whole, step)
		if whole > math.Pi-1e-6 {
			return out, invalid.Errorf("the vertices %d and %d of a curve are opposite each other, so no one great circle joins them", i-1, i)
		} else if out.Len()+int(pieces) > maxVertices {
			return out, invalid.Errorf("along its great circles, a curve has more than the limit of %d vertices", maxVertices)
		}
		for k := 1.0; k < pieces; k++ {
			from, to := math.Sin((1-k/pieces)*whole)/math.Sin(whole), math.Sin(k/pieces*whole)/math.Sin(whole)
			out.Coords = append(out.Coords, from*a[0]+to*b[0], from*a[1]+to*b[1], from*a[2]+to*b[2])
		}
		out.Coords = append(out.Coords, b...)
	}
	return out, nil
}

// A remark is made where a figure on the surface differs by more than this share.
const noticeable = 0.01

// Remarks says where a result in space is not what one would measure on the sphere.
func Remarks(ctx context.Context, frame string, p solver.Problem, r solver.Result) (notes []string) {
	radius := Radius(frame)
	if radius == 0 {
		return nil
	}
	if along := 2 * radius * math.Asin(min(1, r.Distance/(2*radius))); along > (1+noticeable/10)*r.Distance {
		notes = append(notes, fmt.Sprintf("the distance is a straight line; along the surface it is %.6g%s", along, Unit(frame)))
	}
	if o := r.Options; r.Path == nil || o.Metric == solver.Discrete || o.Transform != solver.None && o.Transform != solver.Rotation {
		return notes
	}
	if along, within := alongArcs(ctx, r.Matched(p.Curve), p.Points.Select(r.Path)); math.Abs(along-r.Distance) > noticeable*r.Distance+within*radius {
		notes = append(notes, fmt.Sprintf("the search takes the steps of a path as chords; along great circles, this one is at %.6g%s", along, Unit(frame)))
	}
	return notes
}

// alongArcs measures two curves along great circles, to within an error in radii. That is infinite if they
// have no long segment, or are too long to be measured in a moment.
func alongArcs(ctx context.Context, curves ...geometry.Points) (distance, within float64) {
	const mostPieces = 2000
	length, longest := 0.0, 0.0
	for _, c := range curves {
		for i := 1; i < c.Len(); i++ {
			length, longest = length+angle(c.At(i-1), c.At(i)), max(longest, angle(c.At(i-1), c.At(i)))
		}
	}
	step := max(Step, length/mostPieces)
	if longest <= 2*step || curves[0].Len()*curves[1].Len() > mostPieces*mostPieces {
		return 0, math.Inf(1)
	}
	a, errA := Arcs(curves[0], step)
	b, errB := Arcs(curves[1], step)
	r, err := solver.Distance(ctx, a, b, solver.Options{})
	if errA != nil || errB != nil || err != nil {
		return 0, math.Inf(1)
	}
	return r.Distance, step * step / 4 // each sags by an eighth of that square
}
