package cpsm

import "github.com/tcpsm/tcpsm/shared/internal/vec"

// enoughPoints reports whether the corners and the two ends can each have a visit of their own.
func (c *uniqueContinuous) enoughPoints() bool {
	b, tree := c.balls, c.subset.anchors.tree
	var needs [][]int32
	need := func(i int, radius float64) {
		b.limits.Work += WorkQuery(tree)
		if near := tree.Ball(nil, b.centre[i], radius, crowded); len(near) <= crowded {
			needs = append(needs, near)
		}
	}
	for i := 1; i < b.last(); i++ {
		if radius, found := b.corner(i); found {
			need(i, radius)
		}
	}
	if len(needs) == 0 {
		return true // one visit may serve both ends
	}
	need(0, b.radius[0])
	need(b.last(), b.radius[b.last()])
	return c.matching.solve(needs)
}

// corner returns a radius about vertex i within which a path has a visit that is tied to one of the nearer halves
// of its two segments. That holds if a stretch of those is more than two widths from its chord, as for a landmark.
func (b *balls) corner(i int) (radius float64, found bool) {
	width := max(b.width(i-1), b.width(i)) + b.limits.Rounding
	shorter, depth := vec.Corner(b.centre[i-1], b.centre[i], b.centre[i+1])
	arm := 2 * width / depth
	return arm + width, depth > 0 && 2*arm < shorter
}
