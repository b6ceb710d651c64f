package freespace

import "math"

const (
	// lenience times its reach is what a row may add to the distance without a closer look.
	lenience = 1.5
	// The real coupling of a cell is measured if the leash between the chords is too long by at most hope times what the
	// stretches may add, and if they have at most stridesEach edges for each cell of the scan. That is cheaper than more scans.
	hope, stridesEach = 0.25, 2
)

// review sets a width that the path's coupling of the real curves is within. It marks pieces wherever that may
// exceed eps, and reports whether there is such a place.
//
// The leash between the real curves differs from that between the chords by at most the two strays, and by the steps if both
// are held to their vertices.
func (d *diagram) review(eps float64) (marked bool) {
	p, q := &d.p, &d.q
	d.width = 0
	for c := range d.cells {
		if !p.inFocus(c.row) && !q.inFocus(c.column) {
			continue
		}
		if p.pieces[c.row].node == edge && q.pieces[c.column].node == edge {
			d.width = larger(d.width, c.leash)
			continue
		}
		a, b := p.pieces[c.row].stray, q.pieces[c.column].stray
		if d.rule.Discrete {
			a, b = a+p.step(c.row), b+q.step(c.column)
		}
		most, allowed := (c.leash+a+b)*(1+lengthRounding), eps+lenience*p.chordReach(c.row)
		if most > allowed && c.leash-hope*(a+b) <= allowed && p.length(c.row)+q.length(c.column) <= stridesEach*len(d.trace.cells) {
			most = d.stride(c.row, c.column, &c.passage)
		}
		if d.width = larger(d.width, most); most > allowed {
			d.markCell(c.row, c.column, a, b)
			marked = true
		}
	}
	return marked
}

// cell is one that a path goes through, with the longest leash between its chords.
type cell struct {
	passage
	row, column int
	leash       float64
}

// cells yields those of the path. The leash is convex in a cell, so it is longest at a side.
func (d *diagram) cells(yield func(cell) bool) {
	p, q, path := &d.p, &d.q, &d.path
	i, j, way := 0, path.first, passage{nextU: path.at[0]}
	before := q.leash(j, path.at[0], p, &p.pieces[0])
	for number := 1; number < len(path.at); number++ {
		if j == q.count() {
			j = 0
		}
		way = way.next(path, number, d.rule.Pinned())
		c := cell{way, i, j, before}
		if path.rises[number] {
			i++
			before = q.leash(j, path.at[number], p, &p.pieces[i])
		} else {
			j++
			before = p.leash(i, path.at[number], q, &q.pieces[j])
		}
		if c.leash = larger(c.leash, before); !yield(c) {
			return
		}
	}
}

// stride returns the longest leash of the coupling that a passage stands for.
func (d *diagram) stride(row, column int, way *passage) float64 {
	p, q, longest, discrete := d.p.cursor(), d.q.cursor(), 0.0, d.rule.Discrete
	p.enter(d.p.pieces[row].vertex, d.p.pieces[row+1].vertex, way.s)
	q.enter(d.q.pieces[column].vertex, d.q.pieces[column+1].vertex, way.u)
	placed := p.passed - 1
	measure := func() {
		for ; d.p.motion != nil && placed <= p.passed; placed++ {
			d.p.place(placed + 1)
		}
		a, b, s := d.p.edgeAt(&p, discrete)
		c, e, u := d.q.edgeAt(&q, discrete)
		sum := 0.0
		b, c, e = b[:len(a)], c[:len(a)], e[:len(a)]
		for k, x := range a {
			gap := x - c[k] + s*(b[k]-x) - u*(e[k]-c[k])
			sum += gap * gap
		}
		longest = larger(longest, sum)
		d.meter.Work += 2
	}
	measure()
	way.walk(&p, &q, measure)
	return math.Sqrt(longest)
}

// edgeAt returns a cursor's position as a part of the way from the nearer end of its edge to the other.
func (o *outline) edgeAt(c *cursor, discrete bool) (near, far []float64, part float64) {
	near, far, part = o.points.At(o.row(c.turn(c.passed))), o.points.At(o.row(c.turn(c.passed+1))), c.along
	if part >= 0.5 {
		near, far, part = far, near, 1-part
	}
	if discrete {
		part = 0
	}
	return near, far, part
}

// markCell marks the pieces of a cell, given what each adds to its leash. One that adds less than half as much as the other
// is spared, if the other can be split.
func (d *diagram) markCell(row, column int, a, b float64) {
	if a >= b/2 || d.q.pieces[column].node == edge {
		d.p.mark(row, splitDepth)
	}
	if b >= a/2 || d.p.pieces[row].node == edge {
		d.q.mark(column, splitDepth)
	}
}
