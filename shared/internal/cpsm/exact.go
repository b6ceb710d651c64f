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
	*homes
	effort  int
	tangled bool // the last check got past the relaxed one
}

// NewExact returns the exact continuous all-points check. Whatever its effort, it says Yes when
// the NS-compliant check does.
func NewExact(vertices int, tree *spatial.Tree, limits *Limits) Check {
	return &exact{homes: newHomes(vertices, tree, limits)}
}

func (c *exact) Within(curve Curve, eps float64) Verdict {
	verdict := c.relaxed.Within(curve, eps)
	if c.tangled = verdict == Yes; !c.tangled {
		return verdict
	}
	if verdict = c.listPlaces(); verdict != Yes || c.stranded() < 0 {
		return verdict
	}
	defer c.openWindows()
	if verdict = c.walkNearest(); verdict != No {
		return verdict
	}
	c.openWindows()
	for s := range c.visit {
		if places := c.placesOf(s); len(places) == 1 {
			c.settle(places[0])
		}
	}
	c.effort = c.limits.Effort
	return c.branch()
}

func (c *exact) branch() Verdict {
	if verdict := c.walk(); verdict != Yes {
		return verdict
	}
	s := c.stranded()
	if s < 0 {
		return Yes
	}
	for _, p := range c.placesOf(s) {
		if c.effort--; c.effort < 0 || c.stopped() {
			return Unknown
		}
		before := c.windows[p.tube]
		c.settle(p)
		if verdict := c.branch(); verdict != No {
			return verdict
		}
		c.windows[p.tube] = before
	}
	return No
}

// stranded fits every point into the path of the last walk. Points do not hinder each other, since
// each only has to overlap the span of a leg. It returns the misfit with the fewest places, or -1.
func (c *exact) stranded() int {
	c.indexLegs()
	worst := -1
	for s := range c.visit {
		if !c.fit(s) && (worst < 0 || len(c.placesOf(s)) < len(c.placesOf(worst))) {
			worst = s
		}
	}
	return worst
}

// fit gives point s the nearest of its places that the path can visit.
func (c *exact) fit(s int) (fits bool) {
	for _, p := range c.placesOf(s) {
		if l := &c.legOf[p.tube]; l.entry > p.hi || p.lo > l.leave {
			continue
		}
		if !fits || c.segmentDist2(int(p.tube), int32(s)) < c.segmentDist2(int(c.visit[s].tube), int32(s)) {
			c.visit[s], fits = p, true
		}
	}
	return fits
}

func (c *exact) Explain(probe Check, clause *contact.Clause) {
	// Branching left the steps of some choice of homes, but a clause must allow for every path.
	if c.walk() != Yes {
		clause.Abandon()
	} else if p := probe.(*exact); p.tangled {
		c.explainTangle(p, clause)
	} else {
		c.explainRelaxed(p.relaxed, clause)
	}
}

// explainTangle lists a violated contact for every move that is possible within the reach but not
// in the probe. A path that the probe lacks must use such a move.
func (c *exact) explainTangle(probe *exact, clause *contact.Clause) {
	probe.shrink()
	for j := 0; j < len(c.steps) && !clause.Abandoned(); j++ {
		for _, u := range c.tube(j) {
			lo, hi := probe.onSegment(j, u.point)
			if lo > hi {
				clause.Add(c.segmentContact(j, u.point))
				continue
			}
			for _, v := range c.tube(j) {
				if vLo, vHi := probe.onSegment(j, v.point); u.lo <= v.hi && vLo <= vHi && lo > vHi {
					clause.Add(contact.OnSegment(j, u.point, v.point))
				}
			}
			if c.stopped() {
				clause.Abandon()
			}
			if clause.Abandoned() {
				return
			}
		}
		c.explainEdges(probe.continuous, j, j, true, clause)
	}
}
