// Package freespace decides and measures the Fréchet distance of two curves.
//
// It works on outlines, in which a chord stands for a whole stretch of a curve. Each cell of their free-space diagram
// is a box of the real one. With every chord as thick as its stretch strays from it, that diagram has a path whenever the
// real one has, so its No is a proof. A path that has room for those strays is a coupling of the real curves. Where it has
// none, the stretches are split. So the curves are looked at closely only where they decide the distance.
package freespace

import "github.com/tcpsm/tcpsm/shared/internal/frechet"

// How outlines are refined. The figures come from benchmarks, and no bound depends on them.
const (
	// splitDepth is how often a piece is split at once. The first outlines are split as often.
	splitDepth = 2
	// A piece that a scan enters is split if it strays by more than coarse times the distance.
	coarse = 0.5
	// That share is halved once all scans have cost patience times the last.
	patience = 64
	// floorShare of the distance is the floor of a decision.
	floorShare = 0.9
)

// diagram is the free space of two outlines, for one direction of the second.
type diagram struct {
	p, q  outline
	rule  frechet.Rule
	meter *Meter
	solid float64 // 1 if the starts of the pieces have all dimensions, and else 0

	eps   float64 // the distance of a scan
	floor float64 // leashes up to this length cost nothing

	front, spare []arrival
	trace        trace
	ending       arrival
	path         path
	sides        []side  // of a visit
	width        float64 // that the path's coupling is within

	widest     float64 // the most that a piece may stray which a scan enters, as a share of the distance
	floorShare float64
	began      int64 // the meter's work
	finding    int64 // the work of the last find, which on a ring is several scans
}

func (d *diagram) pieces() int { return d.p.count() + d.q.count() }

func (d *diagram) setRule(rule frechet.Rule, dim int) {
	d.rule, d.widest, d.floorShare, d.began, d.solid = rule, coarse, floorShare, d.meter.Work, 0
	if dim <= 3 {
		d.solid = 1
	}
}

// begin makes the first outlines of two courses, from one spot to another.
func (d *diagram) begin(p, q *course, rule frechet.Rule, from, to spot) {
	d.setRule(rule, p.points.Dim)
	d.p.begin(p, from.i, to.i)
	d.q.begin(q, from.j, to.j)
	d.p.markFar(0, d.p.count(), -1)
	d.q.markFar(0, d.q.count(), -1)
	d.p.refine(0)
	d.q.refine(0)
}

// refine splits the marked pieces, and all that the last scan entered and that stray far. Once the scans so far have
// cost many times the last, far is less. So a plateau of paths that are about equally good is not tried one by one.
func (d *diagram) refine() {
	if d.meter.Work-d.began > patience*(d.finding+workCell*int64(len(d.path.at))) {
		d.widest /= 2
	}
	far := d.widest * (d.eps + d.p.reachOf(0))
	d.p.markFar(0, d.p.count(), far)
	if d.rule.Pinned() {
		d.q.markFar(0, d.q.count(), far)
	}
	for k := 0; k < len(d.trace.runs) && !d.rule.Pinned(); k++ {
		first, end := d.trace.columns(k)
		d.q.markFar(first, end, far)
	}
	d.p.refine(0)
	d.q.refine(0)
}

// decide scans once. Unless that settles the distance, it refines the outlines.
func (d *diagram) decide(eps float64) (within, settled bool) {
	d.eps, d.floor = eps, eps*d.floorShare
	if _, found := d.find(); !found {
		return false, true
	}
	d.place(eps)
	if !d.review(eps) {
		return true, true
	}
	d.refine()
	return false, false
}

// within decides a distance at which the ends are close enough. It reports false if it is stopped.
func (d *diagram) within(eps float64) bool {
	for {
		if within, settled := d.decide(eps); settled {
			return within
		}
	}
}
