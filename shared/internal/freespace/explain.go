package freespace

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
)

// Explain follows a Yes with reach at eps. The probe has the same shapes under one of the motions, and has said No. Explain
// names contacts that fail in the probe, and of which one holds under every motion that is within eps. It reports false if
// it cannot name them all, or if add does.
func (m *Matcher) Explain(probe *Matcher, eps float64, add func(contact.Contact) bool) bool {
	if m.explainer == nil {
		m.explainer = &explainer{own: diagram{meter: &m.Meter}, probe: diagram{meter: &m.Meter}}
	}
	e, placed := m.explainer, probe.p
	e.add, e.failed, placed.gain = add, false, m.p.gain
	for k, w := range m.ways {
		switch proof := probe.ways[k].proofs; {
		case obvious(&m.p, &w.course, m.rule) > eps*(1+lengthRounding):
		case proof == nil:
			e.explainEnds(&placed, &w.course)
		default:
			e.probe.follow(&placed, &w.course, proof, proof.eps)
			e.own.follow(&m.p, &w.course, &e.probe, eps)
			e.explain(e.probe.everywhere())
		}
	}
	return !e.failed && !m.stopped
}

// explainer has the outlines that gave the probe its No, under both motions. Every coupling within the reach is a path
// of its own. Going back along such a path, a side that the probe does not get to is followed by one that it does.
type explainer struct {
	own, probe diagram
	add        func(contact.Contact) bool
	failed     bool
	window     window
}

// follow sets a diagram to the outlines of another, on other courses.
func (d *diagram) follow(p, q *course, other *diagram, eps float64) {
	d.rule, d.solid, d.eps, d.floor = other.rule, other.solid, eps, eps*floorShare
	d.p.follow(p, &other.p)
	d.q.follow(q, &other.q)
}

func (e *explainer) explainEnds(p, q *course) {
	end := spot{p.edges, q.edges}
	if ends(p, q, spot{}, spot{}) > ends(p, q, end, end) {
		end = spot{}
	}
	e.name(contact.Pair(p.row(end.i), int32(q.row(q.turn(end.j)))))
}

func (e *explainer) name(c contact.Contact) { e.failed = e.failed || !e.add(c) }

// explain covers the paths of a window. On a ring, the probe may have one that does not close; each that does is in one half.
func (e *explainer) explain(w window) {
	if e.failed || !e.own.flood(w, math.MaxInt64) {
		return
	}
	if e.probe.flood(w, math.MaxInt64) {
		if e.failed = !e.own.rule.Closed || w.first == w.last || e.own.meter.stopped; !e.failed {
			middle := (w.first + w.last) / 2
			e.explain(e.own.lap(w.first, middle))
			e.explain(e.own.lap(middle+1, w.last))
		}
		return
	}
	t := &e.own.trace
	if e.window, e.failed = w, t.from > 0 || e.probe.trace.from > 0 || e.own.meter.stopped; e.failed {
		return
	}
	t.index()
	e.probe.trace.index()
	for _, end := range e.own.front {
		if end.column >= w.firstEnd {
			e.want(crossing{e.own.p.count() - 1, end.column, true})
		}
	}
	for k := len(t.runs) - 1; k >= 0 && !e.failed; k-- {
		e.coverRun(k)
	}
}

// coverRun covers the wanted sides of some cells in a row, from the right.
func (e *explainer) coverRun(k int) {
	t, row := &e.own.trace, int(e.own.trace.runs[k].row)
	first, end := t.columns(k)
	cells, probed := t.cells[t.runs[k].offset:], e.probe.trace.end(row)
	for j := end - 1; j >= first; j-- {
		switch note := cells[j-first]; {
		case note&(wantsTop|wantsTop<<1) == 0:
		case j >= probed && row > 0: // as for most cells, the probe has not entered it
			if j > first && cells[j-first-1]&(getsTop<<1) != 0 {
				cells[j-first-1] |= wantsTop << 1
			}
			if below := t.note(row-1, j); below != nil && *below&getsTop != 0 {
				*below |= wantsTop
			}
		default:
			for _, c := range [2]crossing{{row, j, true}, {row, j, false}} {
				if note&c.bit(wantsTop) != 0 {
					e.cover(c)
				}
			}
		}
	}
	e.own.meter.Work += int64(end - first)
}

// crossing is the top or the right side of a cell. The tops of row -1 are where paths start.
type crossing struct {
	row, column int
	rises       bool
}

// bit returns what a trace notes of this side, given that of a top.
func (c crossing) bit(ofTop uint8) uint8 {
	if c.rises {
		return ofTop
	}
	return ofTop << 1
}

// entries returns the sides through which a path may enter the cell.
func (c crossing) entries() (opposite, adjacent crossing) {
	below, left := crossing{c.row - 1, c.column, true}, crossing{c.row, c.column - 1, false}
	if c.rises {
		return below, left
	}
	return left, below
}

// gets reports that a diagram's scan got through a side.
func (e *explainer) gets(d *diagram, c crossing) bool {
	if c.row < 0 {
		return c.row == -1 && c.column >= e.window.first && c.column <= e.window.last && !d.sideAt(c).empty()
	}
	note := d.trace.note(c.row, c.column)
	return note != nil && *note&c.bit(getsTop) != 0
}

// want has the paths through a side covered, which the probe does not get through.
func (e *explainer) want(c crossing) {
	e.own.meter.Work += workCrossing
	if c.row < 0 && e.gets(&e.own, c) {
		e.blame(c, c)
	} else if note := e.own.trace.note(c.row, c.column); note != nil && *note&c.bit(getsTop) != 0 {
		*note |= c.bit(wantsTop)
	}
}

// cover names what the probe lacks at a side if it gets into the cell, and else asks the same of the sides before.
func (e *explainer) cover(c crossing) {
	opposite, adjacent := c.entries()
	straight := e.gets(&e.probe, opposite)
	if !straight && !e.gets(&e.probe, adjacent) {
		e.want(opposite)
		e.want(adjacent)
		return
	}
	last := e.probe.sideAt(c)
	if last.empty() {
		e.blame(c, c)
		return
	}
	// The probe comes straight and too late. Other paths have turned in since the side that holds it back.
	for e.want(adjacent); e.probe.sideAt(opposite).lo <= last.hi; e.want(adjacent) {
		if opposite, adjacent = opposite.entries(); !e.gets(&e.probe, opposite) {
			e.failed = true // by rounding
			return
		}
	}
	if e.own.sideAt(opposite).lo <= e.own.sideAt(c).hi {
		e.blame(opposite, c)
	}
}

// parts returns the piece that a side is on, and the piece of the other outline that starts at its vertex.
func (d *diagram) parts(c crossing) (piece, vertex int) {
	if c.rises {
		return c.column % d.q.count(), c.row + 1
	}
	return c.row, c.column%d.q.count() + 1
}

func (d *diagram) sideAt(c crossing) side {
	piece, vertex := d.parts(c)
	return d.side(c.rises, piece, vertex, d.eps)
}

// blame names the contact of two sides in a row, or of one. On an edge of a discrete coupling, the first vertex must be at
// its start or the second at its end.
func (e *explainer) blame(first, second crossing) {
	d := &e.own
	piece, a := d.parts(first)
	_, b := d.parts(second)
	c := d.contact(first.rises, piece, a, b)
	if own, _ := d.outlines(first.rises); !d.rule.Discrete || own.pieces[piece].node != edge {
		e.name(c)
		return
	}
	if d.sideAt(first).lo == 0 {
		e.name(contact.Pair(int(c.I), c.S))
	}
	if d.sideAt(second).hi == 1 {
		e.name(contact.Pair(int(c.J), c.T))
	}
}
