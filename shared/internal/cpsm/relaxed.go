package cpsm

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
)

// relaxed is the lower bound L for continuous all-points: the subset check passes, and every point
// is in some tube. The true distance is between L and 3L. Its path need not visit every point.
type relaxed struct {
	balls     *balls
	subset    *continuous
	cover     cover
	uncovered bool // the last No was for the first suspect
}

// NewRelaxed returns the check for the lower bound of continuous all-points.
func NewRelaxed(vertices int, tree *spatial.Tree, limits *Limits) Check {
	return newRelaxed(vertices, tree, limits)
}

func newRelaxed(vertices int, tree *spatial.Tree, limits *Limits) *relaxed {
	subset := newContinuous(vertices, tree, limits)
	return &relaxed{balls: subset.balls, subset: subset, cover: newCover(tree.Points.Len())}
}

func (c *relaxed) Within(curve Curve, eps float64) Verdict {
	c.uncovered = false
	if !c.subset.start(curve, eps) {
		return No
	}
	c.balls.placeTo(c.balls.last())
	if verdict := c.cover.covered(len(c.subset.steps), c.balls.limits, c.balls.inTube); verdict != Yes {
		c.uncovered = true
		return verdict
	}
	return c.subset.walk()
}

func (c *relaxed) Path() []int32 { return c.subset.Path() }

func (c *relaxed) Contacts(out []contact.Contact) []contact.Contact {
	out = slices.Grow(c.subset.Contacts(out), len(c.cover.owner))
	c.cover.improve(len(c.subset.steps), c.balls.segmentDist2)
	for s, i := range c.cover.owner {
		out = append(out, contact.OnSegment(int(i), int32(s), int32(s)))
	}
	return out
}

func (c *relaxed) Explain(probe Check, clause *contact.Clause) {
	c.explainRelaxed(probe.(*relaxed), clause)
}

func (c *relaxed) explainRelaxed(probe *relaxed, clause *contact.Clause) {
	if !probe.uncovered {
		c.subset.explain(probe.subset, clause)
		return
	}
	for i := range c.subset.steps {
		if s := probe.cover.suspects[0]; c.balls.inTube(i, s) {
			clause.Add(c.balls.segmentContact(i, s))
		}
	}
}
