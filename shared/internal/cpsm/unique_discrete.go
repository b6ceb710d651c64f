package cpsm

import (
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
)

// uniqueDiscrete is both discrete checks with unique points, which are NP-complete. A visit is then a run of
// vertices, and the slots are the vertices. It builds a path, and branches on a point that this repeats.
type uniqueDiscrete struct {
	reusing *discrete
	balls   *balls
	bans    bans
	repeats *repeats
	builder *builder
	path    []visit
}

func newUniqueDiscrete(vertices int, tree *spatial.Tree, v Variant, limits *Limits) *uniqueDiscrete {
	reusing := newDiscrete(vertices, tree, v.AllPoints, 0, limits)
	c := &uniqueDiscrete{reusing: reusing, balls: reusing.balls}
	c.repeats = newRepeats(c.balls, v.Rows, &c.bans)
	c.builder = newBuilder(reusing, c.repeats)
	return c
}

func (c *uniqueDiscrete) Within(curve Curve, eps float64) Verdict {
	return c.repeats.decide(c.reusing.Within(curve, eps), c.untangle)
}

func (c *uniqueDiscrete) untangle() Verdict {
	c.path = c.builder.lay(c.path[:0], c.reusing.anchors.witness)
	if c.repeats.find(c.path) == nil {
		return Yes
	}
	c.builder.forget()
	c.repeats.effort = c.balls.limits.Effort
	return c.branch()
}

func (c *uniqueDiscrete) branch() Verdict {
	if verdict := c.builder.assign(); verdict != Yes {
		return verdict
	}
	c.path = c.builder.lay(c.path[:0], c.builder.points)
	places := c.repeats.find(c.path)
	if places == nil {
		return Yes
	}
	divides := make([]divide, len(places)-1)
	for k := range divides {
		divides[k] = c.divide(c.path[places[k]], c.path[places[k+1]])
	}
	return c.repeats.branch(c.path[places[0]].point, divides, c.branch)
}

// divide parts two visits at a vertex between them. A visit with vertices on both sides leaves that one no
// other point. It is best if the point cannot be there at all.
func (c *uniqueDiscrete) divide(before, after visit) divide {
	for i := before.last + 1; i < after.first; i++ {
		if !c.builder.allows(i, before.point) {
			return divide{i - 1, i + 1, visit{point: noPoint}}
		}
	}
	i := (before.last + after.first) / 2
	return divide{i - 1, i + 1, visit{c.builder.points[i], i, i}}
}

func (c *uniqueDiscrete) Path() []int32 { return pointsOf(c.path) }

// Contacts are those of the nearest points, unless that would repeat one.
func (c *uniqueDiscrete) Contacts(out []contact.Contact) []contact.Contact {
	c.reusing.anchors.takeNearest()
	c.reusing.improveCover()
	if nearest := c.builder.lay(nil, c.reusing.anchors.witness); c.repeats.find(nearest) == nil {
		c.path = nearest
	}
	for _, v := range c.path {
		for i := v.first; i <= v.last; i++ {
			out = append(out, contact.Pair(i, v.point))
		}
	}
	return out
}

// Explain lists every pair that the probe lacks, if it failed for the repeats alone. A path without such a
// pair would be one of the probe's.
func (c *uniqueDiscrete) Explain(probe Check, clause *contact.Clause) {
	p := probe.(*uniqueDiscrete)
	if !p.repeats.tangled {
		c.reusing.Explain(p.reusing, clause)
		return
	}
	for _, i := range c.reusing.order {
		if c.reusing.anchors.explainBeyond(p.balls, int(i), clause); clause.Abandoned() {
			return
		}
	}
}
