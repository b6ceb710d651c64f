package cpsm

import "github.com/tcpsm/tcpsm/shared/internal/contact"

// frontExplainer is explainer for two curves. Its states are a vertex at a place of the path.
type frontExplainer struct {
	*fronts
	probe     *fronts
	clause    *contact.Clause
	lastStart int
}

// state is a vertex at a place. Unless later is -1, that vertex comes after it on the same edge.
type state struct{ vertex, place, later int }

// position returns the earliest at which a vertex gets to a place with at most so many drops, or never.
func (f *fronts) position(vertex, place, drops int) float64 {
	earliest := never
	for k := f.start(vertex); k < f.start(vertex+1) && f.runs[k].drops <= drops; k++ {
		switch r := &f.runs[k]; {
		case place == r.first:
			earliest = min(earliest, r.position)
		case place > r.first && place <= r.last:
			return 0
		}
	}
	return earliest
}

// start returns the first run of a vertex, which may be one that the sweep did not get to.
func (f *fronts) start(vertex int) int {
	if vertex < len(f.starts) {
		return f.starts[vertex]
	}
	return len(f.runs)
}

// explainEnds covers a probe that has no vertex for one end of the path, and reports whether it is one.
func (f *fronts) explainEnds(probe *fronts, clause *contact.Clause) bool {
	lastStart, firstEnd := f.ends()
	for _, end := range [2]struct {
		first, last int
		point       int32
	}{{firstEnd, f.balls.last(), f.sweep.end()}, {0, lastStart, 0}} {
		if probe.holdsAny(end.first, end.last, end.point) {
			continue
		}
		for b := end.first; b <= end.last; b++ {
			if f.holdsAny(b, b, end.point) {
				clause.Add(contact.Pair(b, end.point))
			}
		}
		return true
	}
	return false
}

// A clause from more than statesEach states for each vertex and each point is hardly ever short enough.
const statesEach = 8

func (f *fronts) explain(other recurrence, ready func() bool, clause *contact.Clause) {
	probe, end := other.(*fronts), f.sweep.end()
	if f.explainEnds(probe, clause) || !ready() {
		return
	}
	f.balls.placeTo(f.balls.last())
	probe.balls.placeTo(f.balls.last())
	if clear(f.asked); f.asked == nil {
		f.asked = map[state]int{}
	}
	lastStart, firstEnd := f.ends()
	e := frontExplainer{f, probe, clause, lastStart}
	// A match keeps one of the first vertices that the probe does not get to, unless it may end among them.
	stuck := 0
	if n := len(probe.runs); n > 0 {
		stuck = probe.runs[n-1].vertex + 1
	}
	if stuck+f.outliers < firstEnd {
		for _, r := range f.runs[f.start(stuck):f.start(stuck+f.outliers+1)] {
			for s := r.first; s <= r.last; s++ {
				e.reach(state{r.vertex, s, -1}, f.outliers)
			}
		}
		return
	}
	for b, drops := f.balls.last(), f.outliers; b >= firstEnd; b, drops = b-1, drops-1 {
		switch last := len(f.earliest) - 1; {
		case !f.balls.holds(b, end) || f.position(b, last, drops) == never:
		case !probe.balls.holds(b, end):
			clause.Add(contact.Pair(b, end))
		default:
			e.reach(state{b, last, -1}, drops)
		}
	}
}

// reach takes the ways within the reach to get to a state, if there are any.
func (e *frontExplainer) reach(s state, drops int) {
	if e.position(s.vertex, s.place, drops) == never || e.asked[s] > drops || e.clause.Abandoned() {
		return
	}
	e.asked[s] = drops + 1
	switch e.balls.limits.Work += workState; {
	case e.balls.stopped() || len(e.asked) > statesEach*(len(e.fates)+len(e.earliest)):
		e.clause.Abandon()
	case e.sweep.discrete:
		e.couple(s.vertex, s.place, drops)
	default:
		e.match(s, drops)
	}
}

// couple is reach for the discrete metric. If the probe has any state before, it lacks the pair itself.
func (e *frontExplainer) couple(b, s, drops int) {
	lacks := s == 0 && b <= min(drops, e.lastStart) || e.probe.position(b, s-1, drops) != never
	for a, gap := range e.before(b) {
		lacks = lacks || min(e.probe.position(a, s, drops-gap), e.probe.position(a, s-1, drops-gap)) != never
	}
	if lacks {
		e.clause.Add(contact.Pair(b, int32(s)))
		return
	}
	for a, gap := range e.before(b) {
		e.reach(state{a, s - 1, -1}, drops-gap)
		e.reach(state{a, s, -1}, drops-gap)
	}
	e.reach(state{b, s - 1, -1}, drops)
}

// match is reach for the continuous metric.
func (e *frontExplainer) match(s state, drops int) {
	b, from, to := s.vertex, int32(s.place), int32(s.place+1)
	lo, hi := e.probe.balls.onEdge(b, from, to)
	// The contact that the probe lacks wherever it comes from, if any. Otherwise the vertex that is the first to end.
	var own []contact.Contact
	later := b
	if lo > hi {
		own, later = append(own, e.balls.edgeContact(b, b, from, to)), -1
	} else if s.later >= 0 {
		if _, latest := e.probe.balls.onEdge(s.later, from, to); lo > latest {
			own, later = append(own, contact.OnEdge(b, s.later, from, to)), -1
		} else if latest <= hi {
			later = s.later
		}
	}
	if b <= min(drops, e.lastStart) && e.begin(b, from, own) {
		return
	}
	for a, gap := range e.before(b) {
		if e.move(a, b, s.place, drops-gap, own) {
			return
		}
		switch there := e.probe.position(a, s.place, drops-gap) != never; {
		case !there:
			e.reach(state{a, s.place, -1}, drops-gap)
		case own != nil:
			e.clause.Add(own[0])
			return
		default:
			e.reach(state{a, s.place, later}, drops-gap)
		}
	}
}

// begin takes the paths that start with vertex b and stay on it up to a point. It reports that it has added the
// state's own contact, which all other ways to it have too.
func (e *frontExplainer) begin(b int, last int32, own []contact.Contact) (done bool) {
	lacking := int32(noPoint)
	for s := last; s >= 0; s-- {
		if e.balls.limits.Work++; !e.balls.holds(b, s) {
			return false
		}
		if !e.probe.balls.holds(b, s) {
			lacking = s
		}
	}
	return e.addEither(lacking != noPoint, contact.Pair(b, lacking), own)
}

// move takes the paths that have vertex a on an earlier edge, and so some points on the segment from a to b.
func (e *frontExplainer) move(a, b, edge, drops int, own []contact.Contact) (done bool) {
	var lacking contact.Contact
	lacks, first, probeFirst, latest := false, 1.0, 1.0, int32(0)
	for s := int32(edge); s > 0 && drops >= 0; s-- {
		lo, hi := e.balls.onChord(a, b, s)
		if first = min(first, hi); lo > first {
			break
		}
		switch lo, hi = e.probe.balls.onChord(a, b, s); {
		case lacks:
		case lo > hi:
			lacks, lacking = true, e.balls.chordContact(a, b, s)
		case lo > probeFirst:
			lacks, lacking = true, contact.OnChord(a, b, s, latest)
		case hi <= probeFirst:
			probeFirst, latest = hi, s
		}
		switch place := int(s - 1); {
		case e.position(a, place, drops) == never:
		case e.probe.position(a, place, drops) == never:
			e.reach(state{a, place, -1}, drops)
		case e.addEither(lacks, lacking, own):
			return true
		}
	}
	return false
}

// addEither adds the state's own contact if it has one, and reports that. Otherwise it adds that of the move.
func (e *frontExplainer) addEither(lacks bool, lacking contact.Contact, own []contact.Contact) (done bool) {
	switch {
	case own != nil:
		e.clause.Add(own[0])
	case lacks:
		e.clause.Add(lacking)
	default:
		e.clause.Abandon() // the probe's No was a matter of rounding
	}
	return own != nil
}
