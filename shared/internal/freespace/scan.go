package freespace

import "math"

// The work of a cell and of placing a vertex, in the unit of cpsm.Limits.
const workCell, workPlace = 3, 2

// way is how paths get to a side.
type way struct {
	at   float64 // the earliest position that any gets to, or never
	cost float64 // of the one that is followed back: the sum of the squares by which its leashes may exceed the floor
	// bound is at most the least, over all paths, of the longest leash that one of their sides needs by itself.
	bound float64
}

var noWay = way{never, math.MaxFloat64, math.MaxFloat64}

// arrival is a way to the side of a vertex of the first outline and a column, which is a piece of the second.
// A ring's columns go on into a second lap.
type arrival struct {
	way
	column int
}

// window is the columns in which a path may start and end.
type window struct {
	first, last       int
	from              float64 // the earliest position at which it may start
	firstEnd, lastEnd int
}

// start sets the front to the sides of the first vertex.
func (d *diagram) start(w window) {
	d.front = d.front[:0]
	leash := d.eps + d.p.reachOf(0)
	for j := w.first; j <= w.last; j++ {
		s := d.q.meet(j, &d.p, &d.p.pieces[0], leash, d.rule.Discrete)
		if at := larger(s.lo, w.from); at <= s.hi {
			stray := d.q.pieces[j].stray
			excess := larger(0, s.near+stray-d.floor)
			d.front = append(d.front, arrival{way{at, excess * excess, s.near - stray}, j})
		}
	}
	d.meter.Work += int64(w.last - w.first + 1)
}

// arrive scans a window, and returns the ends that paths get to. There are none if it is stopped.
func (d *diagram) arrive(w window) []arrival {
	d.start(w)
	d.scanRows(0, d.p.count(), w.lastEnd)
	return d.ends(w)
}

// ends returns the part of the last front at which a path may end.
func (d *diagram) ends(w window) []arrival {
	ends := d.front
	for len(ends) > 0 && ends[0].column < w.firstEnd {
		ends = ends[1:]
	}
	return ends
}

func (d *diagram) scanRows(from, to, lastColumn int) {
	d.trace.begin(from)
	for i := from; i < to && len(d.front) > 0; i++ {
		d.trace.makeRoom(i)
		if d.advance(i, lastColumn); d.meter.due() {
			d.front = d.front[:0]
		}
	}
}

// advance moves the front across row i, which is a piece of the first outline. It looks at the cells that are entered.
func (d *diagram) advance(i, lastColumn int) {
	front, known := d.front, len(d.trace.cells)
	d.front, d.spare = d.spare[:0], front
	for len(front) > 0 && front[0].column <= lastColumn {
		front = d.advanceRun(i, lastColumn, front)
	}
	d.meter.Work += workCell * int64(len(d.trace.cells)-known)
}

// advanceRun goes along a row from the first arrival of the old front, for as long as cells are entered. It returns the rest.
func (d *diagram) advanceRun(i, lastColumn int, front []arrival) []arrival {
	p, q, discrete, columns := &d.p, &d.q, d.rule.Discrete, d.q.count()
	base, vertex := &p.pieces[i], &p.pieces[i+1]
	topLeash, rightLeash := d.eps+p.reachOf(i+1), d.eps+p.chordReach(i)
	next, cells, left := d.front, d.trace.cells, noWay
	d.trace.runs = append(d.trace.runs, run{int32(i), int32(front[0].column), int32(len(cells))})
	for j := front[0].column; j <= lastColumn; j++ {
		below := noWay
		if len(front) > 0 && front[0].column == j {
			below, front = front[0].way, front[1:]
		} else if left.at == never {
			break
		}
		k := j
		if k >= columns {
			k -= columns
		}
		column := q.pieces[k : k+2]
		spare := d.floor - base.stray - column[0].stray
		easy := spare * math.Abs(spare) * d.solid

		top, rises := noWay, false
		if (left.at != never || below.at == 0) && vertex.start.Sub(column[0].start).Square() < easy {
			top, rises = pass(below, left)
		} else if s := q.meet(k, p, vertex, topLeash, discrete); s.lo <= s.hi {
			top, rises = leave(s, below, left, column[0].stray, spare)
		}
		if top.at != never {
			next = append(next, arrival{top, j})
		}
		right, runs := noWay, false
		if (below.at != never || left.at == 0) && base.start.Sub(column[1].start).Square() < easy {
			right, runs = pass(left, below)
		} else if s := p.meet(i, q, &column[1], rightLeash, discrete); s.lo <= s.hi {
			right, runs = leave(s, left, below, base.stray, spare)
		}
		left, cells = right, append(cells, noted(top, rises)|noted(right, runs)<<1)
	}
	d.front, d.trace.cells = next, cells
	return front
}

// leave returns the way out of a cell through a side, given those in through the opposite and the adjacent one. Free
// space is convex in a cell, so only a path from the opposite side can be too late. It is the one that is followed, and so
// straight, if it is the only one, or as early and cheaper.
func leave(s side, opposite, adjacent way, stray, spare float64) (out way, straight bool) {
	out = way{s.lo, adjacent.cost, adjacent.bound}
	if opposite.at <= s.hi {
		if adjacent.at == never {
			out.at = larger(s.lo, opposite.at)
		}
		if out.bound = smaller(out.bound, opposite.bound); opposite.at <= out.at && opposite.cost < out.cost {
			out.cost, straight = opposite.cost, true
		}
	} else if adjacent.at == never {
		return noWay, false
	}
	excess := larger(0, s.near-spare)
	return way{out.at, out.cost + excess*excess, larger(out.bound, s.near-stray)}, straight
}

// pass is leave for a side whose start is within the floor, and which a path gets to. Most sides are such.
func pass(opposite, adjacent way) (out way, straight bool) {
	out = way{0, adjacent.cost, smaller(opposite.bound, adjacent.bound)}
	if straight = opposite.at == 0 && opposite.cost < adjacent.cost; straight {
		out.cost = opposite.cost
	}
	return out, straight
}
