// Package corner confines a vertex of a continuous match, once its two neighbours are known.
//
// The contacts of a corner are alternatives: its point is near one segment or the other, and its vertex near one
// edge or the other. Among sparse points their union is nearly convex. A Turn is a convex set that holds it, so a
// proof need not branch on them.
package corner

import (
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Turn says that a vertex is matched to an edge that ends at a point, and that this point is matched to a position
// within arm of the vertex. So the two are within arm + ε, and u·(point - vertex) ≤ ε for each u in two cones:
//
//   - Outer: u leads away from both segments. The point is within ε of one of them, and no position on
//     those is farther along u than the vertex.
//   - Inner: along u, each segment rises by more than 2ε before another point can be matched to it. The edge
//     follows one of them that far, and is there more than ε above the vertex. If the point were too, so would all
//     between be, and the vertex is within ε of some of that.
type Turn struct {
	Vertex       int
	Point        int32
	at           vec.XYZ // the point's position
	arm          float64
	outer, inner cone
}

// Value returns a distance that is at most ε if the turn holds with the vertex at a position.
func (t *Turn) Value(vertex vec.XYZ) float64 {
	value, _, _ := t.support(vertex)
	return value
}

// support returns the value as u·(point - vertex) - allowance, which is at most ε at any other position too.
func (t *Turn) support(vertex vec.XYZ) (value float64, u vec.XYZ, allowance float64) {
	way := t.at.Sub(vertex)
	length := way.Norm()
	if length == 0 {
		return 0, u, 0
	}
	unit := way.Times(1 / length)
	if t.arm == 0 || t.outer.holds(unit) || t.inner.holds(unit) {
		return length, unit, 0
	}
	value, u, allowance = length-t.arm, unit, t.arm
	for _, c := range [2]*cone{&t.outer, &t.inner} {
		if nearest := c.nearest(unit); nearest.Dot(way) > value {
			value, u, allowance = nearest.Dot(way), nearest, 0
		}
	}
	return value, u, allowance
}

// Cut returns a linear function that is at most ε wherever the turn holds in its cell. With the vertex at the given
// position it has the turn's value, up to terms of second order. It overwrites slopes and returns the value at the centre.
func (t *Turn) Cut(vertex vec.XYZ, cell *transform.Pose, slopes []float64) float64 {
	_, u, allowance := t.support(vertex)
	all := u.Times(-1).Array()
	g := all[:cell.Space().Curve.Dim]
	clear(slopes)
	return u.Dot(t.at) - allowance + cell.Linearise(t.Vertex, g, slopes) - cell.Sag(t.Vertex, g)
}
