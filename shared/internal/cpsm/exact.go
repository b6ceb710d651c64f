package cpsm

import (
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
)

// exact decides continuous all-points, which is NP-complete, by branching on home segments.
//
// A path through all points visits each in some tube, so it survives one choice of homes; and more
// homes only narrow the windows, so a No for some homes holds for every way to choose the rest.
type exact struct {
	balls   *balls
	subset  *continuous
	relaxed *relaxed
	homes   *homes
	effort  int
	tangled bool // the last check got past the relaxed one
}

// NewExact returns the exact continuous all-points check. Whatever its effort, it says Yes when
// the NS-compliant check does.
func NewExact(vertices int, tree *spatial.Tree, limits *Limits) Check {
	h := newHomes(vertices, tree, limits)
	return &exact{balls: h.balls, subset: h.subset, relaxed: h.relaxed, homes: h}
}

func (c *exact) Within(curve Curve, eps float64) Verdict {
	verdict := c.relaxed.Within(curve, eps)
	if c.tangled = verdict == Yes; !c.tangled {
		return verdict
	}
	if verdict = c.homes.countPlaces(); verdict != Yes || c.stranded() < 0 {
		return verdict
	}
	defer c.homes.openWindows()
	if verdict = c.homes.walkNearest(); verdict != No {
		return verdict
	}
	c.homes.openWindows()
	c.homes.settleVisited(1)
	c.effort = c.balls.limits.Effort
	return c.branch()
}

func (c *exact) branch() Verdict {
	if verdict := c.subset.walk(); verdict != Yes {
		return verdict
	}
	s := c.stranded()
	if s < 0 {
		return Yes
	}
	for i := range c.subset.steps {
		u, found := c.subset.tubes.stopOf(i, int32(s))
		if !found {
			continue
		}
		if c.effort--; c.effort < 0 || c.balls.stopped() {
			return Unknown
		}
		before := c.subset.windows[i]
		c.homes.settle(i, u)
		if verdict := c.branch(); verdict != No {
			return verdict
		}
		c.subset.windows[i] = before
	}
	return No
}

// stranded fits every point into the path of the last walk. Points do not hinder each other, since
// each only has to overlap the span of a leg. It returns the misfit with the fewest places, or -1.
func (c *exact) stranded() int {
	c.homes.indexLegs()
	c.homes.visitNearest()
	worst := -1
	for s, tube := range c.homes.visit {
		if tube == homeless && (worst < 0 || c.homes.places[s] < c.homes.places[worst]) {
			worst = s
		}
	}
	return worst
}

func (c *exact) Path() []int32 { return c.homes.Path() }

func (c *exact) Contacts(out []contact.Contact) []contact.Contact { return c.homes.Contacts(out) }

func (c *exact) Explain(probe Check, clause *contact.Clause) {
	// Branching left the steps of some choice of homes, but a clause must allow for every path.
	if c.subset.walk() != Yes {
		clause.Abandon()
	} else if p := probe.(*exact); p.tangled {
		c.explainTangle(p, clause)
	} else {
		c.relaxed.explainRelaxed(p.relaxed, clause)
	}
}

// explainTangle lists a violated contact for every move that is possible within the reach but not
// in the probe. A path that the probe lacks must use such a move.
func (c *exact) explainTangle(probe *exact, clause *contact.Clause) {
	probe.balls.shrink()
	for j := 0; j < len(c.subset.steps) && !clause.Abandoned(); j++ {
		if !c.subset.tubes.fits(j, maxExplained) {
			clause.Abandon()
			return
		}
		for _, u := range c.subset.tubes.tube(j) {
			lo, hi := probe.balls.onSegment(j, u.point)
			if lo > hi {
				clause.Add(c.balls.segmentContact(j, u.point))
				continue
			}
			for _, v := range c.subset.tubes.tube(j) {
				if vLo, vHi := probe.balls.onSegment(j, v.point); u.lo <= v.hi && vLo <= vHi && lo > vHi {
					clause.Add(contact.OnSegment(j, u.point, v.point))
				}
			}
			if c.balls.stopped() {
				clause.Abandon()
			}
			if clause.Abandoned() {
				return
			}
		}
		c.subset.explainEdges(probe.subset, j, j, true, clause)
	}
}
