package cpsm

import "github.com/tcpsm/tcpsm/shared/internal/contact"

// Explain tries the short clauses first: an end, then the vertex or the point at which the probe
// got stuck, if it has no partner at all or only one.
func (c *twoCurves) Explain(probe Check, clause *contact.Clause) {
	p := probe.(*twoCurves)
	if p.swept < 0 {
		if p.balls.holds(0, 0) {
			clause.Add(contact.Pair(c.balls.last(), c.end()))
		} else {
			clause.Add(contact.Pair(0, 0))
		}
		return
	}
	if c.swept < 0 && c.sweep() != Yes || c.swept < c.balls.last() {
		clause.Abandon()
		return
	}
	p.balls.shrink()
	furthest := 0
	for _, b := range p.bands[:p.swept+1] {
		furthest = max(furthest, b.entered)
	}
	if c.explainVertex(p, p.swept, clause) {
		return
	}
	if clause.Reset(c.balls.points); furthest+1 < len(c.front) && c.explainPoint(p, int32(furthest+1), clause) {
		return
	}
	if clause.Reset(c.balls.points); !c.discrete && (c.explainForcedPoints(p, p.swept-1, clause) || c.explainForcedVertices(p, p.swept, clause)) {
		return
	}
	for i := 0; i <= p.swept && !clause.Abandoned(); i++ {
		c.explainRow(p, i, clause)
	}
}

// meets reports whether vertex i can be on edge s, or for the discrete metric on point s.
func (c *twoCurves) meets(i int, s int32) bool {
	if c.discrete {
		return c.balls.holds(i, s)
	}
	lo, hi := c.balls.onEdge(i, s, s+1)
	return lo <= hi
}

func (c *twoCurves) meeting(i int, s int32) contact.Contact {
	if c.discrete {
		return contact.Pair(i, s)
	}
	return c.balls.edgeContact(i, i, s, s+1)
}

// explainVertex adds the places of vertex i that the probe lacks, and reports that it has none.
func (c *twoCurves) explainVertex(probe *twoCurves, i int, clause *contact.Clause) (lonely bool) {
	lonely = true
	for s := int32(c.bands[i].first); s <= int32(c.bands[i].last); s++ {
		if probe.meets(i, s) {
			lonely = false
		} else if !clause.Abandoned() && c.meets(i, s) {
			clause.Add(c.meeting(i, s))
		}
	}
	return lonely
}

// explainPoint adds the vertices or segments that point s can be on, unless the probe has one of them.
func (c *twoCurves) explainPoint(probe *twoCurves, s int32, clause *contact.Clause) (lonely bool) {
	for i, b := range c.bands {
		switch {
		case int(s) > b.entered || int(s) < c.bands[max(0, i-1)].first:
		case c.discrete && probe.balls.holds(i, s), !c.discrete && probe.balls.inTube(i-1, s):
			return false
		case c.discrete && c.balls.holds(i, s):
			clause.Add(contact.Pair(i, s))
		case !c.discrete && c.balls.inTube(i-1, s):
			clause.Add(c.balls.segmentContact(i-1, s))
		}
	}
	return true
}

// explainForcedPoints looks among the points that can only be on segment i for the two that the
// probe has most out of order. They make a clause by themselves.
func (c *twoCurves) explainForcedPoints(probe *twoCurves, i int, clause *contact.Clause) (found bool) {
	last := c.bands[i+1].first
	if i+1 == c.balls.last() {
		last = len(c.front) - 1
	}
	var worst contact.Contact
	latest, at, gap := int32(0), 0.0, 0.0
	for s := int32(c.bands[i].last + 1); int(s) <= last; s++ {
		lo, hi := probe.balls.onSegment(i, s)
		if lo > hi {
			clause.Add(c.balls.segmentContact(i, s))
			return true
		}
		if at-hi > gap {
			worst, gap = contact.OnSegment(i, latest, s), at-hi
		}
		if lo > at {
			latest, at = s, lo
		}
	}
	if gap > 0 {
		clause.Add(worst)
	}
	return gap > 0
}

// explainForcedVertices does the same for vertex j and those before it, while they can only be on one edge.
func (c *twoCurves) explainForcedVertices(probe *twoCurves, j int, clause *contact.Clause) (found bool) {
	edge := c.bands[j].first
	s := int32(edge)
	_, at := probe.balls.onEdge(j, s, s+1)
	worst := j
	for i := j; i > 0 && c.bands[i].first == edge && c.bands[i].last == edge; i-- {
		if lo, hi := probe.balls.onEdge(i, s, s+1); lo <= hi && lo > at {
			worst, at = i, lo
		}
	}
	if worst < j {
		clause.Add(contact.OnEdge(worst, j, s, s+1))
	}
	return worst < j
}

// maxLookBack bounds the earlier vertices or points that one may be out of order with.
const maxLookBack = 64

// explainRow adds every contact on the way to vertex i that may hold within the reach and fails in
// the probe. A matching that the probe lacks has one of them before the vertex at which it got stuck.
func (c *twoCurves) explainRow(probe *twoCurves, i int, clause *contact.Clause) {
	if c.explainVertex(probe, i, clause); c.discrete || i == 0 {
		return
	}
	for s := int32(c.bands[i-1].first); s <= int32(c.bands[i].entered) && !clause.Abandoned(); s++ {
		c.explainVertexOrder(probe, i, s, clause)
		if int(s) > c.bands[i-1].first {
			c.explainPointOrder(probe, i-1, s, clause)
		}
	}
	if c.balls.stopped() {
		clause.Abandon()
	}
}

// explainVertexOrder adds the vertices before j that may precede it on edge s, but not in the probe.
func (c *twoCurves) explainVertexOrder(probe *twoCurves, j int, s int32, clause *contact.Clause) {
	lo, hi := probe.balls.onEdge(j, s, s+1)
	_, latest := c.balls.onEdge(j, s, s+1)
	for i := j - 1; i > 0 && lo <= hi && hi < 1; i-- {
		if earliest, end := c.balls.onEdge(i, s, s+1); earliest > min(end, latest) {
			return
		}
		if j-i > maxLookBack {
			clause.Abandon()
			return
		}
		if from, to := probe.balls.onEdge(i, s, s+1); from <= to && from > hi {
			clause.Add(contact.OnEdge(i, j, s, s+1))
		}
	}
}

// explainPointOrder adds point t on segment i, and the points before it, in the same way.
func (c *twoCurves) explainPointOrder(probe *twoCurves, i int, t int32, clause *contact.Clause) {
	lo, hi := probe.balls.onSegment(i, t)
	first, latest := c.balls.onSegment(i, t)
	if lo > hi && first <= latest {
		clause.Add(c.balls.segmentContact(i, t))
	}
	for s := t - 1; s > 0 && lo <= hi && hi < 1; s-- {
		if earliest, end := c.balls.onSegment(i, s); earliest > min(end, latest) {
			return
		}
		if t-s > maxLookBack {
			clause.Abandon()
			return
		}
		if from, to := probe.balls.onSegment(i, s); from <= to && from > hi {
			clause.Add(contact.OnSegment(i, s, t))
		}
	}
}
