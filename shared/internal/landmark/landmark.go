// Package landmark finds the places of a curve near which every match must have a point.
//
// In the discrete metric those are the vertices. In the continuous one they are the two ends, and
// each stretch that is more than 2ε from its own chord. If no point of the path were matched to
// such a stretch, a piece of one edge would be matched to all of it. That piece's ends would be
// within ε of the chord's, so the piece within ε of the chord, and the stretch within 2ε.
package landmark

import (
	"cmp"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// These bound the time that Find takes. Fewer landmarks prune less, and are no less true.
const (
	maxCorners   = 256 // vertices that are looked at
	maxLandmarks = 64
	maxBands     = 16
	// bandRatio is the ratio of scales that one stretch serves, and so what a radius is too large by.
	bandRatio = 1.1
	// centreSteps divide the way from a corner to its chord, on which the centre is sought.
	centreSteps = 8
)

// Landmark says that a match within ε has a point within Radius + ε of where it places Centre.
type Landmark struct {
	Centre []float64 `json:"centre"`
	Radius float64   `json:"radius"` // as placed, whatever the scale
}

// Vertices returns the landmarks of the discrete metric.
func Vertices(curve geometry.Points) []Landmark {
	marks := make([]Landmark, curve.Len())
	for i := range marks {
		marks[i].Centre = curve.At(i)
	}
	return marks
}

// Find returns landmarks of the continuous metric for every distance up to eps, which must be
// positive and allow for rounding. The ends come first, and then the smallest.
func Find(space *transform.Space, eps float64) []Landmark {
	curve, last := space.Curve, space.Curve.Len()-1
	marks, line := []Landmark{{Centre: curve.At(0)}, {Centre: curve.At(last)}}, newPolyline(curve)
	var bends, taken []stretch
	for i := 1; i < last; i += 1 + last/maxCorners {
		// No transformation of the family brings the vertex nearer to the chord than MinScale does.
		if s, found := line.bend(i, 2*eps/space.MinScale); found {
			bends = append(bends, s)
		}
	}
	slices.SortStableFunc(bends, func(a, b stretch) int { return cmp.Compare(a.half, b.half) })
	for _, s := range bends {
		// A stretch about a vertex of another would mostly ask for the same point.
		if len(marks) < maxLandmarks && !slices.ContainsFunc(taken, func(t stretch) bool { return line.holds(t, s.vertex) }) {
			marks, taken = append(marks, line.enclose(line.bands(s, space.Family, eps))), append(taken, s)
		}
	}
	slices.SortStableFunc(marks, func(a, b Landmark) int { return cmp.Compare(a.Radius, b.Radius) })
	return marks
}

// band is a stretch that bends enough for some range of scales, and the largest of those.
type band struct {
	stretch stretch
	scale   float64
}

// bands covers the scale range, given a stretch for the least scale. The more a similarity
// enlarges a corner, the less of it is needed, so its size as placed hardly changes. An affine map
// may shrink the bend and enlarge the stretch at once, and gets one band.
func (l *polyline) bands(widest stretch, family transform.Family, eps float64) []band {
	if family.Shears {
		return []band{{widest, family.MaxScale}}
	}
	ratio := max(bandRatio, math.Pow(family.MaxScale/family.MinScale, 1.0/maxBands))
	bands := []band{{widest, min(family.MaxScale, family.MinScale*ratio)}}
	for last := bands[0]; last.scale < family.MaxScale; bands = append(bands, last) {
		if s, found := l.bend(widest.vertex, 2*eps/last.scale); found && s.half < last.stretch.half {
			last.stretch = s
		}
		last.scale = min(family.MaxScale, last.scale*ratio)
	}
	return bands
}

// enclose returns a landmark that holds the stretch of each band, as that band places it.
func (l *polyline) enclose(bands []band) Landmark {
	vertex := l.curve.At(bands[0].stretch.vertex)
	start, end := l.ends(bands[0].stretch)
	best, centre, way := Landmark{Radius: math.Inf(1)}, slices.Clone(vertex), make([]float64, len(vertex))
	for d := range way {
		way[d] = ((start[d]+end[d])/2 - vertex[d]) / centreSteps
	}
	for range centreSteps + 1 {
		radius := 0.0
		for _, b := range bands {
			radius = max(radius, b.scale*l.farthest(b.stretch, centre))
		}
		if radius >= best.Radius {
			break // it is convex along the way
		}
		best = Landmark{append(best.Centre[:0], centre...), radius}
		vec.AddScaled(centre, 1, way)
	}
	return best
}
