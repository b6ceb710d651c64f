package freespace

// Loosen follows a Yes or a Measure without reach, whose coupling may stay close to its width where it need not. It looks
// for one that is no wider and has short leashes throughout: where a stretch strays by more than a share of the room that its
// leash has, it is split. That ends after about so much work.
func (m *Matcher) Loosen(share float64, work int64) {
	if m.keep(); m.found.walks {
		return // a greedy walk is like that
	}
	m.outline(m.found)
	d := &m.found.diagram
	d.eps, d.floor = m.width, 0
	for until := m.Work + work; ; d.refine() {
		if _, found := d.find(); !found {
			return
		}
		d.place(d.eps)
		marked := d.markTight(share)
		if !d.review(d.eps) {
			m.best.keep(d)
			m.kept, m.found.strolls = true, false
		}
		if !marked || m.Work > until {
			return
		}
	}
}

// markTight marks the cells of the path that stray by more than a share of their room, and reports that there are some.
func (d *diagram) markTight(share float64) (marked bool) {
	for c := range d.cells {
		a, b := d.p.pieces[c.row].stray, d.q.pieces[c.column].stray
		if a+b > 0 && a+b > share*(d.eps-c.leash) {
			d.markCell(c.row, c.column, a, b)
			marked = true
		}
	}
	return marked
}
