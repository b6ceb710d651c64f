package adaptive

import "github.com/tcpsm/tcpsm/shared/internal/cpsm"

// screen runs the tests that pay at the cell's level. It reports whether the check was among them
// and ran to its end, so that the cell can be refuted or settled.
//
// If no vertex moves farther than its reach inside the cell, then a curve of the cell that is
// within the target makes the centre pass each test with that reach. So a No drops the cell.
func (w *walker) screen(level *level, eps, reach float64) (_ cpsm.Verdict, checked bool) {
	small := reach < smallReach*eps || w.steering != nil
	checks := small || level.wantsCheck(w.screens)
	if w.screens && (!checks || level.wantsMarks()) && w.marksDrop(&level.marks, eps) {
		return cpsm.No, false
	}
	if !checks {
		return cpsm.Unknown, false
	}
	// Where the landmarks go first, the check is a luxury until the cell is small.
	optional := w.screens && (!small || w.ledger.counting)
	verdict := w.runCheck(&level.check, eps, optional)
	if verdict == cpsm.No && optional && !w.ledger.counting && level.check.trial() {
		// The cell is split all the same, to learn what the check would have spared.
		w.ledger.measure(&level.check.spared, len(w.stack.values))
		return cpsm.Unknown, false
	}
	return verdict, verdict == cpsm.Yes || !optional
}

func (w *walker) marksDrop(account *test, eps float64) bool {
	began := w.thread.Limits.Steady()
	dropped := w.marks.drops(w.pose, eps)
	account.record(w.thread.Limits.Steady()-began, dropped)
	return dropped
}

func (w *walker) runCheck(account *test, eps float64, optional bool) cpsm.Verdict {
	limits := &w.thread.Limits
	began := limits.Steady()
	if optional {
		limits.Until = limits.Work + account.allowance()
	}
	verdict := w.check.Within(w.pose, eps)
	limits.Until = 0
	account.record(limits.Steady()-began, verdict == cpsm.No)
	return verdict
}
