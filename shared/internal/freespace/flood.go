package freespace

// flood is arrive for a scan that only asks which sides paths get to. Most of those are open from their start, which one
// distance shows. It reports that paths may get to an end: they do, or it was stopped, or the meter has passed until.
func (d *diagram) flood(w window, until int64) (open bool) {
	d.start(w)
	d.trace.begin(0)
	for i := 0; i < d.p.count() && len(d.front) > 0; i++ {
		d.trace.makeRoom(i)
		front, known := d.front, len(d.trace.cells)
		for d.front, d.spare = d.spare[:0], front; len(front) > 0 && front[0].column <= w.lastEnd; {
			front = d.floodRun(i, w.lastEnd, front)
		}
		if d.meter.Work += int64(len(d.trace.cells) - known); d.meter.due() || d.meter.Work > until {
			return true
		}
	}
	return len(d.ends(w)) > 0
}

// floodRun is advanceRun without the costs and the bounds.
func (d *diagram) floodRun(i, lastColumn int, front []arrival) []arrival {
	p, q, discrete, columns := &d.p, &d.q, d.rule.Discrete, d.q.count()
	base, vertex := &p.pieces[i], &p.pieces[i+1]
	topLeash, rightLeash := d.eps+p.reachOf(i+1), d.eps+p.chordReach(i)
	next, cells, left, rightOpen := d.front, d.trace.cells, never, d.solid*(rightLeash+base.stray)*(rightLeash+base.stray)
	d.trace.runs = append(d.trace.runs, run{int32(i), int32(front[0].column), int32(len(cells))})
	for j := front[0].column; j <= lastColumn; j++ {
		below := never
		if len(front) > 0 && front[0].column == j {
			below, front = front[0].at, front[1:]
		} else if left == never {
			break
		}
		k := j
		if k >= columns {
			k -= columns
		}
		column, top, right, note := q.pieces[k:k+2], 0.0, 0.0, uint8(0)
		radius := topLeash + column[0].stray
		if left == never && below > 0 || !(vertex.start.Sub(column[0].start).Square() < d.solid*radius*radius) {
			top = exit(q.meet(k, p, vertex, topLeash, discrete), below, left)
		}
		if below == never && left > 0 || !(base.start.Sub(column[1].start).Square() < rightOpen) {
			right = exit(p.meet(i, q, &column[1], rightLeash, discrete), left, below)
		}
		if top != never {
			next, note = append(next, arrival{way{at: top}, j}), getsTop
		}
		if right != never {
			note |= getsTop << 1
		}
		left, cells = right, append(cells, note)
	}
	d.front, d.trace.cells = next, cells
	return front
}

// exit is leave for the positions alone.
func exit(s side, opposite, adjacent float64) float64 {
	if adjacent == never {
		s.lo = larger(s.lo, opposite)
	}
	if s.empty() {
		return never
	}
	return s.lo
}

// shut reports that there is no path at the diagram's distance, if so much work shows that.
func (d *diagram) shut(work int64) bool { return d.shutIn(d.everywhere(), d.meter.Work+work) }

// shutIn halves the window of a ring as findLap does, but does not look at the order within the column of a start.
func (d *diagram) shutIn(w window, until int64) bool {
	if !d.flood(w, until) {
		return true
	}
	middle := (w.first + w.last) / 2
	return d.rule.Closed && w.first < w.last && d.meter.Work < until && !d.meter.stopped &&
		d.shutIn(d.lap(w.first, middle), until) && d.shutIn(d.lap(middle+1, w.last), until)
}
