// Package region divides a problem into regions that are searched in frames of their own, and leaves
// out the points and scales that no good match can use. So neither costs time or precision.
//
// Everything rests on one distance that some placement is known to reach, the limit. The optimum is
// at most that, so a search need only hold the matches within the limit.
package region

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Group is some rows of the points.
type Group struct {
	Rows   []int32   // nil for all
	Lo, Hi []float64 // their box, in the input
	// Shift is where a region puts the middle of that box, along the first axis.
	Shift float64

	count int
}

// All returns the group of all points.
func All(points geometry.Points) Group {
	lo, hi := points.Bounds()
	return Group{Lo: lo, Hi: hi, count: points.Len()}
}

// newGroup returns the group of at least one row.
func newGroup(points geometry.Points, rows []int32) Group {
	box := append(append(make([]float64, 0, 2*points.Dim), points.At(int(rows[0]))...), points.At(int(rows[0]))...)
	g := Group{Rows: rows, Lo: box[:points.Dim], Hi: box[points.Dim:], count: len(rows)}
	for _, row := range rows {
		for d, x := range points.At(int(row)) {
			if x < g.Lo[d] {
				g.Lo[d] = x
			} else if x > g.Hi[d] {
				g.Hi[d] = x
			}
		}
	}
	return g
}

// Len returns the number of rows.
func (g *Group) Len() int { return g.count }

// Row returns one of the rows.
func (g *Group) Row(i int) int {
	if g.Rows == nil {
		return i
	}
	return int(g.Rows[i])
}

// Middle returns the middle of the group's box, in the input.
func (g *Group) Middle() []float64 {
	middle := make([]float64, len(g.Lo))
	for d := range middle {
		middle[d] = (g.Lo[d] + g.Hi[d]) / 2
	}
	return middle
}

func (g *Group) diagonal() float64 { return distance(g.Lo, g.Hi) }

// Region is some groups and a family with a range of scales. In its frame the groups lie in a row about the origin,
// too far apart for a match within the limit to have points of two.
//
// A point gets there by its difference from the middle of its group. That is rounded as a number of
// its own size, however far out the group was.
type Region struct {
	Groups []Group
	Family transform.Family
	Lo, Hi []float64 // the box of all groups, in the frame
}

// NewRegion lays groups out in a row, with the given gap between them.
func NewRegion(groups []Group, gap float64, family transform.Family) Region {
	dim := len(groups[0].Lo)
	r := Region{slices.Clone(groups), family, make([]float64, dim), make([]float64, dim)}
	at := -rowLength(groups, gap) / 2
	for i := range r.Groups {
		g := &r.Groups[i]
		width := g.Hi[0] - g.Lo[0]
		g.Shift, at = at+width/2, at+width+gap
		middle := g.Middle()
		for d, shift := 0, g.Shift; d < dim; d, shift = d+1, 0 {
			r.Lo[d], r.Hi[d] = min(r.Lo[d], g.Lo[d]-middle[d]+shift), max(r.Hi[d], g.Hi[d]-middle[d]+shift)
		}
	}
	return r
}

func rowLength(groups []Group, gap float64) float64 {
	length := groups[0].Hi[0] - groups[0].Lo[0]
	for _, g := range groups[1:] {
		length += gap + (g.Hi[0] - g.Lo[0])
	}
	return length
}

// Len returns the number of points.
func (r *Region) Len() (count int) {
	for i := range r.Groups {
		count += r.Groups[i].Len()
	}
	return count
}

// Diagonal returns that of the region's box.
func (r *Region) Diagonal() float64 { return distance(r.Lo, r.Hi) }

// distance is vec.Dist without fused multiply-adds: every machine must find the same regions.
func distance(a, b []float64) float64 {
	sum := 0.0
	for d, x := range a {
		sum += float64((x - b[d]) * (x - b[d]))
	}
	return math.Sqrt(sum)
}

// Enter moves a point of a group, whose middle is given, into the frame.
func (g *Group) Enter(point, middle []float64) {
	vec.Sub(point, point, middle)
	point[0] += g.Shift
}
