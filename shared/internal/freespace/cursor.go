package freespace

import (
	"math"
	"sort"

	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// cursor moves along a stretch of a curve as a path moves along its chord.
type cursor struct {
	shape    *Shape
	edges    int // of the whole curve
	reversed bool

	from, to     int     // the edges up to the stretch's ends
	passed       int     // and up to the edge that it is on
	start, end   float64 // of that edge, on the chord
	along        float64
	origin, pace float64 // the length up to the start of the stretch, and the position that a unit more adds
}

// turn takes a vertex to the number of edges before it, and back.
func (c *cursor) turn(number int) int {
	if c.reversed {
		return c.edges - number
	}
	return number
}

// share returns the position on the chord that goes with the vertex after so many edges.
func (c *cursor) share(edges int) float64 {
	switch edges {
	case c.from:
		return 0
	case c.to:
		return 1
	}
	if c.pace == 0 && c.reversed { // a stretch without length stays at the start of its chord
		return 1
	}
	return (c.shape.arc[c.turn(edges)] - c.origin) * c.pace
}

// enter goes to a position on the chord between two vertices, and on the first edge that gets that far.
func (c *cursor) enter(first, last int32, at float64) {
	c.from, c.to = c.turn(int(first)), c.turn(int(last))
	if c.pace = 0; c.to > c.from+1 {
		c.origin = c.shape.arc[first]
		if length := c.shape.arc[last] - c.origin; math.Abs(length) > tiny {
			c.pace = 1 / length
		}
	}
	if c.passed = c.from; at > 0 && c.to > c.from+1 {
		c.passed += sort.Search(c.to-c.from, func(k int) bool { return c.share(c.from+k+1) >= at })
	}
	c.start, c.end, c.along = c.share(c.passed), c.share(c.passed+1), 0
	c.moveTo(at)
}

// pass goes to the start of the next edge.
func (c *cursor) pass() {
	c.passed++
	c.start, c.end, c.along = c.end, c.share(c.passed+1), 0
}

// due returns the share of the way between two positions of the chord at which the next vertex inside the stretch is passed,
// or never. One at the very end of that way waits, unless the stretch is left there.
func (c *cursor) due(from, to float64, leaves bool) float64 {
	switch {
	case c.passed+1 == c.to || c.end >= to && !leaves:
		return never
	case c.end <= from:
		return 0
	}
	return (c.end - from) / (to - from)
}

// moveTo goes on along the edge, towards a position of the chord.
func (c *cursor) moveTo(at float64) {
	if c.end > c.start {
		c.along = vec.Clamp((at-c.start)/(c.end-c.start), c.along, 1)
	}
}

// nearest returns the number of edges up to the nearer end of the cursor's.
func (c *cursor) nearest() int {
	if c.along < 0.5 {
		return c.passed
	}
	return c.passed + 1
}

func (c *cursor) position(discrete bool) frechet.Position {
	if discrete || c.along == 1 {
		return frechet.Position{Edges: c.nearest()}
	}
	return frechet.Position{Edges: c.passed, Along: c.along}
}

// passage is the straight way of a path through a cell, by its positions on the two chords.
type passage struct {
	s, u, nextS, nextU float64
	leavesP, leavesQ   bool
}

// walk moves two cursors from the start of a passage to its end. It stops after every vertex, and at the end.
func (w *passage) walk(p, q *cursor, stop func()) {
	first, second := p.due(w.s, w.nextS, w.leavesP), q.due(w.u, w.nextU, w.leavesQ)
	for first != never || second != never {
		if first <= second {
			p.pass()
			q.moveTo(smaller(w.u+first*(w.nextU-w.u), w.nextU))
			first = p.due(w.s, w.nextS, w.leavesP)
		} else {
			q.pass()
			p.moveTo(smaller(w.s+second*(w.nextS-w.s), w.nextS))
			second = q.due(w.u, w.nextU, w.leavesQ)
		}
		stop()
	}
	if p.moveTo(w.nextS); w.leavesP {
		p.along = 1
	}
	if q.moveTo(w.nextU); w.leavesQ {
		q.along = 1
	}
	stop()
}

// next returns the passage that follows, up to a crossing of the path.
func (w *passage) next(p *path, number int, pinned bool) passage {
	n := passage{s: w.nextS, u: w.nextU, nextS: p.at[number], nextU: 1, leavesQ: true}
	if w.leavesP {
		n.s = 0
	}
	if w.leavesQ {
		n.u = 0
	}
	if p.rises[number] {
		n.nextS, n.nextU, n.leavesP, n.leavesQ = 1, p.at[number], true, pinned && number == len(p.at)-1
	}
	return n
}
