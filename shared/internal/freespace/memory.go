package freespace

import "slices"

const (
	// mostProofs is about twice the contacts that hold a rigid motion in space.
	mostProofs = 12
	// A proof is tried with up to proofRoom times the work that it took at first. One that takes more is seldom a No.
	proofRoom = 4
)

// Memory is what has refuted the last motions of one shape against another. Under a motion nearby it mostly does again, and
// it only ever chooses the outlines of a scan. The matchers of one goroutine may share it.
type Memory struct {
	first, second *Shape
	ways          [2]recollection
}

// recollection is the memory of one direction. The proof that was last of use comes first.
type recollection struct{ proofs []*proof }

// proof is two outlines that had no path.
type proof struct {
	p, q outline
	work int64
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

// refutes tries the proofs on two courses, and leaves a diagram at one that refutes its distance.
func (r *recollection) refutes(d *diagram, p, q *course) bool {
	for k := 0; r != nil && k < len(r.proofs) && !d.meter.stopped; k++ {
		old := r.proofs[k]
		d.p.follow(p, &old.p)
		d.q.follow(q, &old.q)
		if d.meter.Work += workPlace * int64(d.pieces()); d.shut(proofRoom * old.work) {
			copy(r.proofs[1:], r.proofs[:k])
			r.proofs[0] = old
			return true
		}
	}
	return false
}

// keep trims the outlines of a No, and keeps them in the place of the oldest.
func (r *recollection) keep(d *diagram) {
	if r == nil {
		return
	}
	if len(r.proofs) < mostProofs {
		r.proofs = append(r.proofs, new(proof))
	}
	last := len(r.proofs) - 1
	r.proofs = slices.Insert(r.proofs[:last], 0, r.proofs[last])
	r.proofs[0].work = d.trim()
	r.proofs[0].p.copy(&d.p)
	r.proofs[0].q.copy(&d.q)
}
