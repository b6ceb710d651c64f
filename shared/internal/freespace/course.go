package freespace

import (
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
)

// Motion places a shape by an affine map, or by any of a set of them.
type Motion interface {
	// At returns vertex i, and how far the maps of the set may put it from there.
	At(i int) (vertex []float64, reach float64)
	// Gain bounds the factor by which those maps lengthen any vector.
	Gain() float64
}

// course is a shape as it is placed and travelled.
type course struct {
	shape    *Shape
	points   geometry.Points // as placed; with a motion, only those that were asked for
	edges    int             // on a ring, the last may lead back to the first vertex
	reversed bool

	motion Motion // or nil
	gain   float64
	placed []float64
	reach  []float64 // of each vertex, with a motion
}

func (c *course) set(s *Shape, motion Motion, ring bool) {
	c.shape, c.points, c.edges, c.reversed = s, s.curve, frechet.Edges(s.curve, ring), false
	if c.motion, c.gain = motion, 1; motion != nil {
		c.placed, c.reach = sized(c.placed, len(s.curve.Coords)), sized(c.reach, s.vertices)
		c.points.Coords, c.gain = c.placed, motion.Gain()
	}
}

// row returns the row of the curve that a vertex is.
func (c *course) row(vertex int) int {
	if vertex == c.shape.vertices {
		return 0
	}
	return vertex
}

// turn takes a vertex to the number of edges before it, and back.
func (c *course) turn(number int) int {
	if c.reversed {
		return c.edges - number
	}
	return number
}

// place returns a vertex, where the motion puts it.
func (c *course) place(vertex int) []float64 {
	row := c.row(vertex)
	if c.motion != nil {
		var placed []float64
		placed, c.reach[row] = c.motion.At(row)
		copy(c.points.At(row), placed)
	}
	return c.points.At(row)
}

// reachAt returns that of a vertex which has been placed.
func (c *course) reachAt(vertex int) float64 {
	if c.motion == nil {
		return 0
	}
	return c.reach[c.row(vertex)]
}
