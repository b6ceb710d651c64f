package region

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// armRounding, times the distance of the curve from the pivot, exceeds the rounding of a position
// that is measured from there.
const armRounding = 0x1p-40

// reach knows how far a match within the limit can get. It rests on two facts: each point of its path
// is within the limit of the placed curve, and each vertex is within the limit of the path's hull.
// The conversions to float64 forbid fused multiply-adds.
type reach struct {
	limit    float64
	diagonal float64 // no two vertices are farther apart
	// Every transformation whose largest singular value is 1 leaves two kept vertices at least width apart.
	width float64

	pivot             []float64
	shortest, longest float64 // no place on the curve is nearer to the pivot, and the farthest vertex
	kept              float64 // some kept vertex is that far
}

// newReach takes the limit from the curve at its least scale, unturned. It is within half its diagonal
// of the middle of its box, which goes on a point or in the middle of all, or stays where the pivot has it.
func newReach(p *Problem, all *Group) reach {
	lo, hi := p.Curve.Bounds()
	r, least := reach{diagonal: distance(lo, hi), width: KeptWidth(p.Curve, p.Outliers)}, p.Family.MinScale
	if p.Family.Shears {
		// Only what a matrix does to the dimensions of the curve matters. Across them it may as well
		// have the least scale.
		r.width = keptThickness(p.Curve, p.Outliers)
	}
	away := 0.0 // from that middle to the farthest point of the path
	switch {
	case !p.Family.Translates:
		away = r.measureFrom(p, lo, hi, all)
	case p.Whole:
		away = all.diagonal() / 2
	}
	r.limit = (float64(least*r.diagonal)/2 + away) * room
	return r
}

// measureFrom measures the curve from the pivot. It returns the distance from the middle of the curve
// at its least scale to the nearest point, or to the farthest if a path visits all.
func (r *reach) measureFrom(p *Problem, lo, hi []float64, all *Group) (away float64) {
	r.pivot = p.Pivot
	for i := range p.Curve.Len() {
		r.longest = max(r.longest, distance(p.Curve.At(i), r.pivot))
	}
	if r.kept = r.longest; p.Outliers > 0 {
		_, r.kept = KeptArms(p.Curve, r.pivot, p.Outliers)
	}
	middle, arm := make([]float64, len(lo)), make([]float64, len(lo))
	for d, x := range r.pivot {
		middle[d] = ((lo[d] - x) + (hi[d] - x)) / 2
	}
	r.shortest = distance(middle, arm) - r.diagonal/2 - float64(armRounding*r.longest)
	vec.Scale(middle, p.Family.MinScale)
	nearest, farthest := math.Inf(1), 0.0
	for i := range all.Len() {
		vec.Sub(arm, p.Points.At(i), r.pivot)
		if away = distance(arm, middle); away < nearest {
			nearest = away
		}
		if away > farthest {
			farthest = away
		}
	}
	if away = nearest; p.Whole {
		away = farthest
	}
	return away + float64(armRounding*p.Family.MinScale*r.longest)
}

// span returns a distance that no two points of a path exceed, up to the given scale.
func (r *reach) span(scale float64) float64 { return (float64(scale*r.diagonal) + 2*r.limit) * room }

// about returns the points of a group that a curve can get to on its way about the pivot, if any.
func (r *reach) about(points geometry.Points, g *Group, least, most float64) []Group {
	inner, outer := float64(least*r.shortest)/room-r.limit, (float64(most*r.longest)+r.limit)*room
	var rows []int32
	for i := range g.Len() {
		if away := distance(points.At(g.Row(i)), r.pivot); away >= inner && away <= outer {
			rows = append(rows, int32(g.Row(i)))
		}
	}
	switch len(rows) {
	case 0:
		return nil
	case g.Len():
		return []Group{*g}
	}
	return []Group{newGroup(points, rows)}
}

// largestScale returns one beyond which the curve fits no group: it is too wide, or its farthest
// vertex is too far from the pivot.
func (r *reach) largestScale(groups []Group) (largest float64) {
	for i := range groups {
		g, fitting := &groups[i], math.Inf(1)
		if r.width > 0 {
			fitting = (g.diagonal() + 2*r.limit) / r.width
		}
		if r.kept > 0 {
			fitting = min(fitting, (distance(g.Lo, r.pivot)+g.diagonal()+r.limit)/r.kept)
		}
		largest = max(largest, fitting*room)
	}
	return largest
}
