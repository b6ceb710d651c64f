package freespace

import (
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Contacts appends those that hold the coupling together. They leave out the orders that have room, and that at the
// start of a ring.
func (m *Matcher) Contacts(out []contact.Contact) []contact.Contact {
	coupling := m.Coupling()
	l := lister{p: &m.p, q: &m.found.course, width: m.width, out: out}
	for i := range l.p.edges + 1 {
		l.p.place(i)
	}
	at, end, started := spot{}, spot{}, false
	for a, b := range coupling.Pairs {
		switch end = (spot{a.Edges, b.Edges}); {
		case m.rule.Discrete:
			l.pair(end)
		case !started:
			at.j, started = min(b.Edges, l.q.edges-1), true
			l.cross(0, at, true)
		case at.i < end.i && at.i+1 < l.p.edges:
			at.i++
			l.cross(at.i, at, true)
		}
		// The second curve is left at its last position without entering another edge.
		if !m.rule.Discrete && at.j < end.j && (m.rule.Closed || at.j+1 < l.q.edges) {
			at.j++
			l.cross(at.j, at, false)
		}
		m.Work += workCrossing
	}
	if m.rule.Discrete {
		return l.out
	}
	if l.cross(l.p.edges, at, true); m.rule.Pinned() {
		l.pair(spot{})
		l.pair(end)
	}
	return l.out
}

// lister lists the contacts of a coupling.
type lister struct {
	p, q  *course
	width float64
	out   []contact.Contact

	// Of the vertices that have crossed the last edge in a row, the one that has to go farthest along it.
	rises  bool
	latest int
	at     float64
}

// second returns the row of the second curve after so many edges, of up to two laps.
func (l *lister) second(edges int) int {
	for edges > l.q.edges {
		edges -= l.q.edges
	}
	return l.q.row(l.q.turn(edges))
}

func (l *lister) pair(at spot) {
	l.out = append(l.out, contact.Pair(l.p.row(at.i), int32(l.second(at.j))))
}

// cross adds the contact of a vertex with the other curve's edge in a cell. It rises if it is one of the first curve.
func (l *lister) cross(vertex int, cell spot, rises bool) {
	var row int
	var lo float64
	p, q := l.p.points, l.q.points
	c := contact.OnChord(l.p.row(cell.i), l.p.row(cell.i+1), int32(l.second(cell.j)), int32(l.second(cell.j+1)))
	if rises {
		row = l.p.row(vertex)
		lo, _ = vec.Interval(p.At(row), q.At(int(c.S)), q.At(int(c.T)), l.width)
	} else {
		row = l.second(vertex)
		lo, _ = vec.Interval(q.At(row), p.At(int(c.I)), p.At(int(c.J)), l.width)
	}
	if rises != l.rises {
		l.rises, l.latest, l.at = rises, row, lo
	}
	if rises {
		c = contact.OnEdge(l.latest, row, c.S, c.T)
	} else {
		c.S, c.T = int32(l.latest), int32(row)
	}
	if l.out = append(l.out, c); lo >= l.at {
		l.latest, l.at = row, lo
	}
}
