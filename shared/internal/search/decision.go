package search

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// Decision is a round that asks whether any transformation is within one distance, by checking a
// sample built from the critical transformations.
//
// The sample is built for Radius, one margin above the distance. A transformation within the
// distance is then well inside the feasible set, so tangencies and ties cannot hide it. Samples lie
// on that set's boundary, and are checked one more margin higher so that rounding cannot fail them.
type Decision struct {
	Radius float64

	thread *Thread
	eps    float64
	passed bool
}

// NewDecision returns the decisions of one thread.
func NewDecision(t *Thread) *Decision { return &Decision{thread: t} }

// Begin starts on a part of the round at eps.
func (d *Decision) Begin(eps float64) {
	d.eps, d.Radius, d.passed = eps, eps+d.thread.In.Margin, false
}

// Check checks one sample.
func (d *Decision) Check(x transform.Sample) {
	t, eps := d.thread, d.Radius+d.thread.In.Margin
	if d.passed {
		return
	}
	verdict := t.Improve(x, eps)
	if verdict == cpsm.Unknown { // which must not count as a No
		t.Limits.Effort = math.MaxInt
		verdict = t.Improve(x, eps)
		t.Limits.Effort = SearchEffort
	}
	d.passed = verdict == cpsm.Yes
}

// Passed reports that the answer is yes, here or in another part, so the rest of the round is moot.
func (d *Decision) Passed() bool { return d.passed || d.thread.Best.Ceiling() <= d.eps }

// End returns what Runner.Run does for a part that got as far as the sample next.
func (d *Decision) End(p Part, next int64) (bound float64, rest *Part) {
	if d.Passed() {
		return 0, nil
	}
	return d.eps, p.Range(next)
}

// Bisect chooses the distance of the next decision. Polishing usually finds the optimum early, so
// two rounds in three ask whether anything beats it; the third halves the gap, which bounds their number.
func (in *Instance) Bisect(s Standing) (eps float64, more bool) {
	goal := in.Goal(s.Ceiling)
	for _, r := range s.Rounds {
		if s.Lower < r.Epsilon { // a sample passed, within two margins of that distance
			goal = min(goal, r.Epsilon-4*in.Margin)
		}
	}
	if s.Lower >= goal || s.Count > 200 { // 66 halvings exhaust a float64
		return 0, false
	}
	if s.Count%3 == 2 && !in.Decide {
		return (s.Lower + goal) / 2, true
	}
	return goal, true
}
