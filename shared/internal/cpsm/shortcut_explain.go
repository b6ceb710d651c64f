package cpsm

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
)

// explainer builds the clause of a probe that would have to drop too many vertices.
//
// Each of its methods is given a state and some drops, with which the probe does not get there. It sees to it that
// every path within the reach that does has a contact in the clause. For each last move of such a path, it goes
// back to the state before if the probe lacks that too, and otherwise adds what the probe lacks of the move. Either
// is sound whatever the probe has. A state notes the most drops that it was asked for, counted from a floor.
type explainer struct {
	*shortcuts
	probe     *shortcuts
	clause    *contact.Clause
	lastStart int
}

func (c *shortcuts) explain(other recurrence, ready func() bool, clause *contact.Clause) {
	if !ready() {
		return
	}
	probe := other.(*shortcuts)
	c.reachAll()
	probe.reachAll()
	c.floor += c.outliers + 1
	lastStart, firstEnd := c.ends()
	e := explainer{c, probe, clause, lastStart}
	for b, drops := c.balls.last(), c.outliers; b >= firstEnd; b, drops = b-1, drops-1 {
		switch {
		case c.corners[b].stands > drops:
		case b <= min(drops, lastStart) || !probe.anchors.anchored(b):
			c.anchors.explainVertex(b, clause)
		default:
			e.entered(b, drops)
		}
	}
	if c.balls.stopped() {
		clause.Abandon()
	}
}

// isNews reports that a state has not been asked for with as many drops, and notes that it has now.
func (e *explainer) isNews(asked *int, drops int) bool {
	news := *asked < e.floor+drops && !e.clause.Abandoned()
	*asked = max(*asked, e.floor+drops)
	return news
}

// entered takes all tubes that end at vertex b.
func (e *explainer) entered(b, drops int) {
	if at := &e.corners[b]; drops >= at.entered && e.isNews(&at.asked, drops) {
		for a, gap := range e.before(b) {
			e.way(a, b, drops-gap, nil)
		}
	}
}

// way takes the arrivals at some stops of the segment from a to b, or for nil at all.
func (e *explainer) way(a, b, drops int, to []stop) {
	at := &e.corners[a]
	if drops < at.least || to == nil && !e.isNews(&e.segment(a, b).asked, drops) {
		return
	}
	if a <= min(drops, e.lastStart) {
		e.anchors.explainVertex(a, e.clause) // it may start there
	}
	if !at.widened {
		at.widened, at.everySource = true, e.findSources(at.everySource[:0], a, e.outliers+1)
	}
	for _, from := range at.everySource {
		e.balls.limits.Work++
		switch before := drops - from.drops; {
		case e.corners[from.vertex].entered > before:
		case e.probe.corners[from.vertex].entered > before:
			e.entered(from.vertex, before)
		case to == nil:
			e.edges(from, a, b, drops, e.tube(a, b))
		default:
			e.edges(from, a, b, drops, to)
		}
	}
}

// edges takes those from one source to some stops.
func (e *explainer) edges(from source, a, b, drops int, to []stop) {
	leavers := e.leavers(from.vertex, drops-from.drops)
	if len(leavers) > maxExplained || len(to) > maxExplained {
		e.clause.Abandon()
	}
	for k := 0; k < len(leavers) && leavers[k].drops+from.drops <= drops && !e.clause.Abandoned(); k++ {
		s, most := leavers[k].point, drops-leavers[k].drops
		for _, u := range to {
			spent, passes := e.pass(from.vertex, a, s, u.point, most)
			if !passes {
				continue
			}
			if !e.probeLeaves(from.vertex, s, drops-spent) {
				e.leave(from.vertex, k, drops-spent)
			} else if lo, hi := e.probe.balls.onChord(a, b, u.point); lo > hi {
				e.clause.Add(e.balls.chordContact(a, b, u.point))
			} else if spent, passes = e.edge(from.vertex, a, s, u.point, most); passes {
				e.leave(from.vertex, k, drops-spent)
			}
		}
	}
}

func (e *explainer) probeLeaves(b int, s int32, drops int) bool {
	return slices.ContainsFunc(e.probe.leavers(b, drops), func(l leaver) bool { return l.point == s && l.drops <= drops })
}

// edge adds a contact for every way to pass some balls with fewer drops than the probe needs, which it returns.
func (e *explainer) edge(first, last int, s, t int32, most int) (drops int, passes bool) {
	cell, probe := e.balls, e.probe.balls
	for _, end := range [2]int{last, first} {
		if _, _, missed := probe.miss(end, end, s, t); missed {
			e.clause.Add(cell.edgeContact(end, end, s, t))
			return 0, false
		}
	}
	for j := first; j <= last && first < last; j++ {
		lo, hi := probe.onEdge(j, s, t)
		from, latest := cell.onEdge(j, s, t)
		if lo > hi && from <= latest {
			e.clause.Add(cell.edgeContact(j, j, s, t))
		}
		for i := first; i < j && lo <= hi && hi < 1; i++ {
			earliest, _ := cell.onEdge(i, s, t)
			if from, to := probe.onEdge(i, s, t); from <= to && from > hi && earliest <= latest {
				e.clause.Add(contact.OnEdge(i, j, s, t))
			}
		}
	}
	return e.probe.pass(first, last, s, t, most)
}

// leave takes one leaver of vertex b.
func (e *explainer) leave(b, leaver, drops int) {
	s := e.corners[b].leavers[leaver].point
	if !e.isNews(&e.corners[b].leavers[leaver].asked, drops) {
		return
	}
	for a, gap := range e.before(b) {
		lo, hi := e.balls.onChord(a, b, s)
		if lo > hi || hi < e.enter(a, b, drops-gap).entry {
			continue
		}
		if e.probe.enter(a, b, drops-gap).entry == never {
			e.way(a, b, drops-gap, nil)
		} else if lo, latest := e.probe.balls.onChord(a, b, s); lo > latest {
			e.clause.Add(e.balls.chordContact(a, b, s))
		} else {
			e.order(a, b, drops-gap, stop{point: s, hi: hi}, latest)
		}
	}
}

// order takes the moves inside a tube to a stop that the probe can leave from until latest, but enters too late for.
func (e *explainer) order(a, b, drops int, v stop, latest float64) {
	entry, early := e.enter(a, b, drops).entry, []stop{}
	for _, u := range e.tube(a, b) {
		if u.lo > v.hi || u.lo < entry {
			continue
		}
		if lo, hi := e.probe.balls.onChord(a, b, u.point); lo <= hi && lo > latest {
			e.clause.Add(contact.OnChord(a, b, u.point, v.point))
		} else {
			early = append(early, u)
		}
	}
	e.way(a, b, drops, early)
}
