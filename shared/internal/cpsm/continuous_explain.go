package cpsm

import "github.com/tcpsm/tcpsm/shared/internal/contact"

// maxExplained is the most points in a tube whose edges are followed one by one. With more, the
// work is quadratic and the clause is nearly always too long.
const maxExplained = 256

func (c *continuous) Explain(probe Check, clause *contact.Clause) {
	c.explain(probe.(*continuous), clause)
}

func (c *continuous) explain(probe *continuous, clause *contact.Clause) {
	if !c.explainEnds(probe, clause) {
		c.explainWalk(probe, clause)
	}
}

// explainEnds covers a probe with no point near one of its ends.
func (c *continuous) explainEnds(probe *continuous, clause *contact.Clause) bool {
	probe.balls.placeTo(probe.balls.last())
	c.balls.placeTo(c.balls.last())
	for _, i := range [2]int{c.balls.last(), 0} {
		if !probe.anchors.anchored(i) {
			c.anchors.explainVertex(i, clause)
			return true
		}
	}
	return false
}

// explainWalk covers a probe whose walk got stuck before tube goal.
//
// Any path within the reach gets to goal or beyond. Follow it backwards from there: it cannot lead
// to the start by moves that the probe allows, so one of its moves has a contact that the probe
// violates. This follows all such paths at once, and collects the first violated contact of each.
func (c *continuous) explainWalk(probe *continuous, clause *contact.Clause) {
	goal := probe.reached + 1
	c.unmark(goal)
	for j := goal; j < len(c.steps) && c.explainEdges(probe, j, goal, true, clause); {
		j++
	}
	for i := goal - 1; i >= 0 && !clause.Abandoned(); i-- {
		if !c.tubes.listed[i] || !c.explainTube(probe, i, clause) {
			continue
		}
		if i == 0 {
			clause.Abandon() // the probe's No was a matter of rounding
		}
		c.explainEdges(probe, i, i, false, clause)
	}
}

func (c *continuous) unmark(below int) {
	for i := range below {
		if c.tubes.listed[i] {
			for k := range c.tubes.stops[i] {
				c.tubes.stops[i][k].arrive, c.tubes.stops[i][k].leave = false, false
			}
		}
	}
}

// explainEdges follows the edges from tubes before below to the marked stops of tube j, or to all
// of them. It reports whether any stop sees ball j.
func (c *continuous) explainEdges(probe *continuous, j, below int, all bool, clause *contact.Clause) (seen bool) {
	for i := below - 1; i >= 0 && !c.tubes.bends(i+1, j); i-- {
		if c.steps[i].entry == never {
			continue
		}
		if !c.tubes.fits(i, maxExplained) || !c.tubes.fits(j, maxExplained) {
			clause.Abandon()
			return false
		}
		from := c.tubes.tube(i)
		for k := range from {
			v := &from[k]
			if v.hi < c.steps[i].entry || !c.tubes.sees(v, i, j) {
				continue
			}
			seen = true
			for _, u := range c.tubes.tube(j) {
				if all || u.arrive {
					c.explainEdge(probe, v, i, u.point, j, clause)
				}
			}
			if c.balls.stopped() {
				clause.Abandon()
			}
			if clause.Abandoned() {
				return false
			}
		}
	}
	return seen
}

func (c *continuous) explainEdge(probe *continuous, v *stop, i int, u int32, j int, clause *contact.Clause) {
	if _, _, missed := c.balls.miss(i+1, j, v.point, u); missed {
		return
	}
	a, b, missed := probe.balls.miss(i+1, j, v.point, u)
	switch {
	case !probe.balls.inTube(j, u):
		clause.Add(c.balls.segmentContact(j, u))
	case !probe.balls.inTube(i, v.point):
		clause.Add(c.balls.segmentContact(i, v.point))
	case missed:
		clause.Add(c.balls.edgeContact(a, b, v.point, u))
	default:
		v.leave = true
	}
}

// explainTube follows the moves inside tube i to the stops that are marked as left from, and marks
// the stops that they begin at. It reports whether there was any.
func (c *continuous) explainTube(probe *continuous, i int, clause *contact.Clause) bool {
	stops := c.tubes.stops[i]
	latest, latestInProbe := -1.0, -1.0
	for _, v := range stops {
		if v.leave {
			_, hi := probe.balls.onSegment(i, v.point)
			latest, latestInProbe = max(latest, v.hi), max(latestInProbe, hi)
		}
	}
	for k := range stops {
		u := &stops[k]
		if u.lo < c.steps[i].entry || u.lo > latest {
			continue
		}
		// A point outside the probe's tube is dealt with at the edges that lead to it.
		if lo, hi := probe.balls.onSegment(i, u.point); lo > hi || lo <= latestInProbe {
			u.arrive = true
			continue
		}
		for _, v := range stops {
			if v.leave && u.lo <= v.hi {
				clause.Add(contact.OnSegment(i, u.point, v.point))
			}
		}
	}
	return latest >= 0
}

// explainTangle lists a violated contact for every move that is possible within the reach but not
// in the probe. A path that the probe lacks must use such a move.
func (c *continuous) explainTangle(probe *continuous, clause *contact.Clause) {
	probe.balls.shrink()
	for j := 0; j < len(c.steps) && !clause.Abandoned(); j++ {
		if !c.tubes.fits(j, maxExplained) {
			clause.Abandon()
			return
		}
		for _, u := range c.tubes.tube(j) {
			lo, hi := probe.balls.onSegment(j, u.point)
			if lo > hi {
				clause.Add(c.balls.segmentContact(j, u.point))
				continue
			}
			for _, v := range c.tubes.tube(j) {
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
		c.explainEdges(probe, j, j, true, clause)
	}
}
