package freespace

import (
	"math"
	"slices"
)

const (
	// Pieces are joined if the No would hold with trimRoom times the stray of their stretch. It then holds for other motions too.
	trimRoom = 1.5
	// Fewer than fewestJoined are not worth a scan.
	fewestJoined = 4
	// Trimming may take trimShare times the work of finding the No.
	trimShare = 16
)

// trimmer joins the pieces that a No does not need. Most were split for paths that have since been cut off elsewhere.
type trimmer struct {
	*diagram
	work, until int64 // that of the last No, and the meter's at which to stop
	saved       []piece
}

// trim follows a No on the whole curves, and returns the work of one on the outlines that it leaves.
func (d *diagram) trim() (work int64) {
	t := trimmer{diagram: d, until: d.meter.Work + trimShare*(d.meter.Work-d.began)}
	if !t.stillShut(math.MaxInt32) {
		return t.work // it rests on the order at the start of a ring
	}
	for _, o := range [...]*outline{&d.p, &d.q} {
		first := 0
		if o.reversed && o.edges == o.shape.vertices {
			first = 1 // after the edge that closes a ring
		}
		t.join(o, o.shape.root, 0, o.shape.vertices-1, first)
	}
	for _, o := range [...]*outline{&d.p, &d.q} {
		for k := range o.count() {
			a, b := o.span(k)
			o.pieces[k].stray = o.gain * o.shape.stray(o.pieces[k].node, a, b)
		}
		o.unmark()
	}
	return t.work
}

func (t *trimmer) stillShut(work int64) bool {
	began := t.meter.Work
	shut := t.shut(work)
	if shut || t.work == 0 {
		t.work = t.meter.Work - began
	}
	return shut
}

// join tries the stretch from a to b as one piece, and else its parts. It starts at piece k, and the next at the result.
func (t *trimmer) join(o *outline, n node, a, b, k int) (next int) {
	last := int32(b)
	if o.reversed {
		last = int32(a)
	}
	next = k + slices.IndexFunc(o.pieces[k:], func(p piece) bool { return p.vertex == last })
	if next-k < fewestJoined || n == edge || t.meter.Work > t.until {
		return next
	}
	whole := o.piece(n, a, b)
	whole.stray *= trimRoom
	t.saved = append(t.saved[:0], o.pieces[k:next]...)
	if o.pieces = slices.Replace(o.pieces, k, next, whole); t.stillShut(proofRoom * t.work) {
		return k + 1
	}
	o.pieces = slices.Replace(o.pieces, k, k+1, t.saved...)
	at, before, after := o.shape.parts(n, a, b)
	if o.reversed {
		return t.join(o, before, a, at, t.join(o, after, at, b, k))
	}
	return t.join(o, after, at, b, t.join(o, before, a, at, k))
}
