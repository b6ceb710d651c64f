package freespace

import "slices"

const (
	// mostWitnesses is twice the contacts that hold a rigid motion in space.
	mostWitnesses = 14
	// Outlines of up to fewPieces are found again as fast as they are recalled.
	fewPieces = 64
	// Recalled outlines are dropped once they have grown by the factor bloat.
	bloat = 1.5
)

// Memory is what has refuted the last motions of one shape against another. Under a motion nearby it mostly does again, and
// it is only ever where a scan starts. The matchers of one goroutine may share it.
type Memory struct {
	first, second *Shape
	ways          [2]recollection
}

// recollection is the memory of one direction.
type recollection struct {
	witnesses []leg   // the last that a close look refuted
	proof     diagram // the outlines of the last No without those
	fresh     int     // their number of pieces before they were first recalled, or 0 if there are none
}

// of returns the memory of two shapes in one direction.
func (m *Memory) of(first, second *Shape, way int) *recollection {
	if m == nil {
		return nil
	}
	if m.first != first || m.second != second {
		*m = Memory{first: first, second: second}
	}
	return &m.ways[way]
}

// refutes tries the witnesses, and brings one that refutes eps to the front.
func (r *recollection) refutes(l *legs, eps float64) bool {
	for k := 0; r != nil && k < len(r.witnesses); k++ {
		if g := r.witnesses[k]; l.refutes(&g, eps) {
			copy(r.witnesses[1:], r.witnesses[:k])
			r.witnesses[0] = g
			return true
		}
	}
	return false
}

func (r *recollection) witness(g *leg) {
	if r != nil {
		others := slices.DeleteFunc(r.witnesses, func(old leg) bool { return old.from.i < g.to.i && old.to.i > g.from.i })
		r.witnesses = slices.Insert(others[:min(len(others), mostWitnesses-1)], 0, *g)
	}
}

// recall gives a diagram the last proof, once its own outlines have half as many pieces. Scans before that cost little.
func (r *recollection) recall(d *diagram) (recalled bool) {
	if recalled = r != nil && r.fresh > 0 && 2*d.pieces() >= r.proof.pieces(); recalled {
		d.follow(&d.p.course, &d.q.course, &r.proof, d.eps)
	}
	return recalled
}

func (r *recollection) prove(d *diagram, recalled bool) {
	if r == nil || d.pieces() <= fewPieces || r.fresh > 0 && !recalled {
		return
	}
	if !recalled {
		r.fresh = d.pieces()
	}
	if float64(d.pieces()) > bloat*float64(r.fresh) {
		r.fresh = 0
	}
	r.proof.rule, r.proof.solid = d.rule, d.solid
	r.proof.p.copy(&d.p)
	r.proof.q.copy(&d.q)
}

func (d *diagram) pieces() int { return d.p.count() + d.q.count() }
