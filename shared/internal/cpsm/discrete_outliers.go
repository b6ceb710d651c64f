package cpsm

import (
	"cmp"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
)

// dropped returns the vertices without a point. Dropping any other would not help, and dropping these
// uncovers no point.
func (c *discrete) dropped() []int32 { return slices.Sorted(slices.Values(c.lonely)) }

// explainOutliers covers a probe that has more vertices without a point than may be dropped, or one that must
// be kept, and reports whether it has. Of any outliers+1 vertices, a match keeps one.
func (c *discrete) explainOutliers(probe *discrete, clause *contact.Clause) bool {
	c.culprits = c.culprits[:0]
	for _, i := range probe.order {
		if probe.balls.place(int(i)); !probe.anchors.anchored(int(i)) && !slices.Contains(c.demand.Lost, int(i)) {
			c.culprits = append(c.culprits, c.lonelyVertex(probe, int(i), clause))
		}
	}
	slices.SortFunc(c.culprits, func(a, b culprit) int {
		return cmp.Or(cmp.Compare(a.partners, b.partners), cmp.Compare(b.dist2, a.dist2))
	})
	spare := c.outliers - len(c.demand.Lost)
	needed := c.culprits[:min(len(c.culprits), spare+1)]
	if kept := slices.IndexFunc(c.culprits, func(lonely culprit) bool { return c.demand.keeps(lonely.index) }); kept >= 0 {
		needed = c.culprits[kept : kept+1]
	} else if len(needed) <= spare {
		return false
	}
	for _, lonely := range needed {
		c.anchors.explainVertex(lonely.index, clause)
	}
	return true
}
