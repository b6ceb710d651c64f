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
	// Where the landmarks go first, the check is a luxury until the cell is small.
	verdict, optional := cpsm.Unknown, w.screens && (!small || w.ledger.counting)
	if checks {
		verdict = w.runCheck(&level.check, eps, optional)
	}
	if verdict == cpsm.No && optional && w.trial(&level.check) {
		return cpsm.Unknown, false
	}
	if verdict != cpsm.No && w.cornersDrop(level, eps, reach) {
		return cpsm.No, false
	}
	return verdict, checks && (verdict == cpsm.Yes || !optional)
}

// trial reports that a cell which a test has dropped is split all the same, to learn what the test spares.
func (w *walker) trial(account *test) bool {
	if w.ledger.counting || !account.trial() {
		return false
	}
	w.ledger.measure(&account.spared, len(w.stack.values))
	return true
}

// cornersDrop refutes the cell by its corners, if it has any and that pays. A count leaves out all refutations.
func (w *walker) cornersDrop(level *level, eps, reach float64) bool {
	if w.refuter.corners == nil || w.ledger.counting || w.steering != nil || reach <= w.in.Margin {
		return false
	}
	budget, sure := level.cornerBudget(reach / eps)
	if budget == 0 {
		return false
	}
	began := w.thread.Limits.Work
	dropped := w.refuter.refuteCorners(reach, began+budget)
	level.corners.record(w.thread.Limits.Work-began, dropped)
	return dropped && (sure || !w.trial(&level.corners))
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
