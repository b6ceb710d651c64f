package cpsm

import (
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// relaxed is the lower bound L for continuous all-points: the subset check passes, and every point
// is in some tube. The true distance is between L and 3L. Its path need not visit every point.
type relaxed struct {
	*continuous
	cover
	uncovered bool // the last No was for the first suspect
}

// NewRelaxed returns the check for the lower bound of continuous all-points.
func NewRelaxed(vertices int, tree *spatial.Tree, limits *Limits) Check {
	return newRelaxed(vertices, tree, limits)
}

func newRelaxed(vertices int, tree *spatial.Tree, limits *Limits) *relaxed {
	return &relaxed{continuous: newContinuous(vertices, tree, limits), cover: newCover(tree.Points.Len())}
}

func (c *relaxed) Within(curve Curve, eps float64) Verdict {
	c.uncovered = false
	if !c.start(curve, eps) {
		return No
	}
	c.placeTo(c.last())
	if verdict := c.covered(len(c.steps), c.limits, c.inTube); verdict != Yes {
		c.uncovered = true
		return verdict
	}
	return c.walk()
}

func (c *relaxed) segmentDist2(i int, s int32) float64 {
	return vec.SegmentDist2(c.point(s), c.centre[i], c.centre[i+1])
}

func (c *relaxed) Contacts(out []contact.Contact) []contact.Contact {
	out = c.continuous.Contacts(out)
	c.improve(len(c.steps), c.segmentDist2)
	for s, i := range c.owner {
		out = append(out, contact.OnSegment(int(i), int32(s), int32(s)))
	}
	return out
}

func (c *relaxed) Explain(probe Check, clause *contact.Clause) {
	c.explainRelaxed(probe.(*relaxed), clause)
}

func (c *relaxed) explainRelaxed(probe *relaxed, clause *contact.Clause) {
	if !probe.uncovered {
		c.explain(probe.continuous, clause)
		return
	}
	for i := range c.steps {
		if s := probe.suspects[0]; c.inTube(i, s) {
			clause.Add(c.segmentContact(i, s))
		}
	}
}
