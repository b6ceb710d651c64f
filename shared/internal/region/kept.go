package region

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// These bound what is left of a curve, whichever of its vertices are dropped as outliers.

// KeptWidth returns a distance by which two kept vertices lie apart, at least.
func KeptWidth(curve geometry.Points, outliers int) (width float64) {
	if outliers == 0 {
		lo, hi := curve.Bounds()
		for d := range lo {
			width = max(width, hi[d]-lo[d])
		}
		return width
	}
	for d := range curve.Dim {
		along, least := sorted(curve, func(p []float64) float64 { return p[d] }), math.Inf(1)
		for below := range outliers + 1 {
			least = min(least, along[len(along)-1-outliers+below]-along[below])
		}
		width = max(width, least)
	}
	return width
}

// KeptArms returns a distance from a position that some kept vertex is within, and one that some is not inside.
func KeptArms(curve geometry.Points, from []float64, outliers int) (near, far float64) {
	arms := sorted(curve, func(p []float64) float64 { return distance(p, from) })
	return arms[outliers], arms[len(arms)-1-outliers]
}

// keptThickness bounds the width that thickness gives for the kept vertices. Of outliers+1 disjoint sets of
// vertices one is intact, and if that spans all that the curve does, more vertices are no narrower.
func keptThickness(curve geometry.Points, outliers int) float64 {
	dimensions, width := thickness(curve)
	for first := 0; outliers > 0 && first <= outliers && width > 0; first++ {
		var set []int
		for i := first; i < curve.Len(); i += outliers + 1 {
			set = append(set, i)
		}
		spans, own := thickness(curve.Select(set))
		if width = min(width, own); spans < dimensions {
			return 0
		}
	}
	return width
}

func sorted(curve geometry.Points, value func(vertex []float64) float64) []float64 {
	values := make([]float64, curve.Len())
	for i := range values {
		values[i] = value(curve.At(i))
	}
	slices.Sort(values)
	return values
}

// farRatio times the radius of the other vertices is where an outlier begins to spoil the choice of a frame.
const farRatio = 3

// Tamed pulls in up to outliers vertices that lie far from the rest, which are the more. It also returns which.
func Tamed(curve geometry.Points, outliers int) (tamed geometry.Points, far []int) {
	if outliers == 0 {
		return curve, nil
	}
	middle, n := make([]float64, curve.Dim), curve.Len()
	for d := range middle {
		middle[d] = sorted(curve, func(p []float64) float64 { return p[d] })[n/2]
	}
	_, radius := KeptArms(curve, middle, min(outliers, (n-1)/2))
	tamed = geometry.Points{Dim: curve.Dim, Coords: slices.Clone(curve.Coords)}
	for i := 0; i < n; i++ {
		if away := distance(curve.At(i), middle); away > farRatio*radius {
			far = append(far, i)
			for d := 0; d < curve.Dim && radius > 0; d++ { // a rest of one place gives no size to pull it in to
				tamed.At(i)[d] = middle[d] + float64((curve.At(i)[d]-middle[d])*(radius/away))
			}
		}
	}
	return tamed, far
}

// Without returns a curve without some vertices, which are in rising order.
func Without(curve geometry.Points, dropped []int) geometry.Points {
	if len(dropped) == 0 {
		return curve
	}
	kept, from := geometry.Points{Dim: curve.Dim}, 0
	for _, i := range append(slices.Clip(dropped), curve.Len()) {
		kept.Coords, from = append(kept.Coords, curve.Coords[from*curve.Dim:i*curve.Dim]...), i+1
	}
	return kept
}

// Hopeless returns vertices that every best match drops. The group is that of all points.
//
// Without its far vertices the curve has a limit of its own. A match within that keeps one of the rest,
// and no other that is too far from there to be near the points as well.
func Hopeless(p Problem, all Group) (hopeless []int) {
	curve := p.Curve
	_, far := Tamed(curve, p.Outliers)
	core := Without(curve, far)
	if len(far) == 0 || core.Len() <= p.Outliers {
		return nil
	}
	p.Curve, p.Outliers = core, 0
	p.fillScales()
	r := newReach(&p, &all)
	for _, i := range far {
		if away := distance(curve.At(i), core.At(0))/room - r.diagonal; float64(p.Family.MinScale*away) > (all.diagonal()+2*r.limit)*room {
			hopeless = append(hopeless, i)
		}
	}
	return hopeless
}
