package freespace

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// piece is a stretch of an outline. It ends where the next one starts.
type piece struct {
	start  vec.XYZ // in the first three dimensions
	stray  float64
	vertex int32 // at its start; that after the last of a ring is its number of vertices
	node   node
}

// outline is a part of a course with only some of its vertices, in the direction of travel.
type outline struct {
	course
	pieces []piece // and one more for the end
	depths []uint8 // how many times each is yet to be split
	// Only what is between these two vertices matters for a Yes.
	focus [2]int
}

// begin sets the outline to the fewest pieces that lead from so many edges of a course to so many.
func (o *outline) begin(c *course, from, to int) {
	o.course, o.pieces = *c, o.pieces[:0]
	a, b, last := min(o.turn(from), o.turn(to)), max(o.turn(from), o.turn(to)), o.shape.vertices-1
	if o.focus = [2]int{a, b}; b > last && o.reversed {
		o.pieces = append(o.pieces, o.corner(b))
	}
	if last > 0 {
		o.collect(o.shape.root, 0, last, a, b)
	}
	if b > last && !o.reversed {
		o.pieces = append(o.pieces, o.corner(last))
	}
	o.pieces = append(o.pieces, o.corner(o.turn(to)))
	o.unmark()
}

// collect appends what the stretch from a to b has between two vertices.
func (o *outline) collect(n node, a, b, first, last int) {
	switch {
	case b <= first || a >= last:
	case n == edge && b > a+1: // of a shape without a hierarchy
		for k := max(a, first); k < min(b, last); k++ {
			o.pieces = append(o.pieces, o.piece(edge, k, k+1))
		}
	case a >= first && b <= last:
		o.pieces = append(o.pieces, o.piece(n, a, b))
	case o.reversed:
		at, before, after := o.shape.parts(n, a, b)
		o.collect(after, at, b, first, last)
		o.collect(before, a, at, first, last)
	default:
		at, before, after := o.shape.parts(n, a, b)
		o.collect(before, a, at, first, last)
		o.collect(after, at, b, first, last)
	}
}

// follow sets the outline to the pieces of another, on a course of the same shape. It has yet to get a focus.
func (o *outline) follow(c *course, other *outline) {
	o.course, o.pieces = *c, append(o.pieces[:0], other.pieces...)
	for k := range o.pieces {
		p := &o.pieces[k]
		if p.start = vec.Solid(o.place(int(p.vertex))); p.node != edge && o.gain != other.gain {
			a, b := o.span(k)
			p.stray = o.gain * o.shape.stray(p.node, a, b)
		}
	}
	o.unmark()
}

// copy keeps what follow needs of another outline.
func (o *outline) copy(other *outline) {
	o.pieces, o.gain = append(o.pieces[:0], other.pieces...), other.gain
}

func (o *outline) unmark() {
	o.depths = sized(o.depths, len(o.pieces))
	clear(o.depths)
}

// sized returns a slice of a length, in the old one's memory if that is enough.
func sized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

// count returns the number of pieces.
func (o *outline) count() int { return len(o.pieces) - 1 }

func (o *outline) point(p *piece) []float64 { return o.points.At(o.row(int(p.vertex))) }

// rowOf returns the row of the curve at which piece k starts.
func (o *outline) rowOf(k int) int { return o.row(int(o.pieces[k].vertex)) }

// reachOf returns the reach of the vertex at which piece k starts.
func (o *outline) reachOf(k int) float64 { return o.reachAt(int(o.pieces[k].vertex)) }

// chordReach returns that of the chord of piece k. Under an affine map, no position of it moves farther than its ends.
func (o *outline) chordReach(k int) float64 { return larger(o.reachOf(k), o.reachOf(k+1)) }

// corner returns an edge that starts at a vertex.
func (o *outline) corner(vertex int) piece {
	return piece{start: vec.Solid(o.place(vertex)), vertex: int32(vertex), node: edge}
}

// piece returns that of the stretch from a to b. An affine map takes a position's way to its own on the chord to the same
// for their images, so the stray grows by at most the gain.
func (o *outline) piece(n node, a, b int) piece {
	start := a
	if o.reversed {
		start = b
	}
	return piece{vec.Solid(o.place(start)), o.gain * o.shape.stray(n, a, b), int32(start), n}
}

// span returns the vertices at the ends of piece k, in the order of the curve as it was given.
func (o *outline) span(k int) (a, b int) {
	a, b = int(o.pieces[k].vertex), int(o.pieces[k+1].vertex)
	return min(a, b), max(a, b)
}

func (o *outline) inFocus(k int) bool {
	a, b := o.span(k)
	return a < o.focus[1] && b > o.focus[0]
}

// zoom sets the focus, from so many edges to so many, and splits the pieces there until none strays farther than far.
func (o *outline) zoom(from, to int, far float64) {
	o.focus = [2]int{min(o.turn(from), o.turn(to)), max(o.turn(from), o.turn(to))}
	for count := 0; count < o.count(); o.refine(far) {
		count = o.count()
		o.markFar(0, count, far)
	}
}

// length returns the number of edges of piece k.
func (o *outline) length(k int) int {
	a, b := o.span(k)
	return b - a
}

// step returns how far a position of piece k may be from the nearest of its vertices.
func (o *outline) step(k int) float64 {
	if n := o.pieces[k].node; n != edge {
		a, b := o.span(k)
		return o.gain * o.shape.step(n, a, b) * (1 + lengthRounding)
	}
	return vec.Dist(o.point(&o.pieces[k]), o.point(&o.pieces[k+1])) / 2 * (1 + lengthRounding)
}

// mark has piece k split so many times, if it can be.
func (o *outline) mark(k int, depth uint8) {
	if o.pieces[k].node != edge {
		o.depths[k] = max(o.depths[k], depth)
	}
}

// markFar marks the pieces from first to before end that stray farther than far. They may go on into a second lap.
func (o *outline) markFar(first, end int, far float64) {
	for j := first; j < end; j++ {
		k := j
		if k >= o.count() {
			k -= o.count()
		}
		if o.pieces[k].stray > far && o.inFocus(k) {
			o.mark(k, splitDepth)
		}
	}
}

// room is the factor by which the memory of the pieces grows. Pages that are not used cost nothing, and copies do.
const room = 8

// refine splits the marked pieces, in place and from the end. Parts that stray less than enough stay whole.
func (o *outline) refine(enough float64) {
	for {
		added := 0
		for _, depth := range o.depths {
			added += int(min(depth, 1))
		}
		if added == 0 {
			return
		}
		old := len(o.pieces)
		if need := old + added; need > cap(o.pieces) {
			o.pieces = append(make([]piece, 0, min(room*need, o.edges+1)), o.pieces...)
		}
		o.pieces, o.depths = o.pieces[:old+added], slices.Grow(o.depths, added)[:old+added]
		for k := old - 1; added > 0; k-- {
			if o.pieces[k+added], o.depths[k+added] = o.pieces[k], o.depths[k]; o.depths[k] > 0 {
				added--
				o.halve(k+added, enough)
			}
		}
	}
}

// halve makes pieces k and k+1 of the piece that is at k+1.
func (o *outline) halve(k int, enough float64) {
	a, b := o.span(k + 1)
	at, before, after := o.shape.parts(o.pieces[k+1].node, a, b)
	first, second := o.piece(before, a, at), o.piece(after, at, b)
	if o.reversed {
		first, second = second, first
	}
	o.pieces[k], o.pieces[k+1] = first, second
	for part, depth := k, o.depths[k+1]-1; part <= k+1; part++ {
		if o.depths[part] = 0; o.pieces[part].stray >= enough {
			o.mark(part, depth)
		}
	}
}

// The built-in min and max take care of NaN and of the sign of 0, which the innermost loops cannot afford.

func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func smaller(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}
