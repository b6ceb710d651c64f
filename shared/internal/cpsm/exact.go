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
	return c.house(int32(s), c.branch)
}

// house gives a point each of its homes in turn.
func (c *exact) house(s int32, next func() Verdict) Verdict {
	for i := range c.subset.steps {
		u, found := c.subset.tubes.stopOf(i, s)
		if !found || c.subset.bans.forbid(s, 2*i, 2*i+1) {
			continue
		}
		if c.effort--; c.effort < 0 || c.balls.stopped() {
			return Unknown
		}
		before := c.subset.windows[i]
		c.homes.settle(i, u)
		if verdict := next(); verdict != No {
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
		c.subset.explainTangle(p.subset, clause)
	} else {
		c.relaxed.explainRelaxed(p.relaxed, clause)
	}
}
