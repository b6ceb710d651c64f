package adaptive

const (
	// firstRuns of a test are made whatever they cost, to have any figures.
	firstRuns = 8
	// A test that does not seem to pay is still run on one cell in probeEvery. One that follows the
	// landmarks is far dearer than they are, and gets probeWork for each cell that skips it.
	probeEvery, probeWork = 8, workCell / 4.0
	// One in trialEvery of the cells that a test drops is split instead, and one of the first few.
	trialEvery, firstTrial = 64, 4
	// guessedSaving, times the cost of a test, is what a drop is taken to spare until that is known.
	guessedSaving = 4
	// rareSavings makes up for the rare large subtrees that a few trials miss.
	rareSavings = 3
	// leastAllowance lets a check walk some dozens of sparse tubes.
	leastAllowance = 5000
)

// test holds the account of one test that can drop a cell.
type test struct {
	cost, dropped mean
	spared        mean    // the work of splitting a cell that it would have dropped
	credit        float64 // towards the next run, while it does not pay
	drops         int
}

// wantsCheck reports whether the check should be run on the next cell of a level.
func (l *level) wantsCheck(afterMarks bool) bool {
	t := &l.check
	if afterMarks {
		return t.wanted(t.saving(), probeWork)
	}
	return t.wanted(t.saving(), t.cost.value/probeEvery)
}

// From a reach of cornerReach times the distance, corners may take cornerAllowances of what another test may.
// Halving a cell about a match leaves two that are nearly as hard, which trials seldom meet. So from sureReach on,
// corners that mostly succeed get sureWork, some 50 ms, whatever they seem to spare.
const (
	cornerAllowances, cornerReach = 10, 32
	sureReach, sureWork           = 8, 10_000_000
)

// cornerBudget returns the work that the corners of the next cell of a level may take, given the ratio of its reach to the
// distance. That is 0 if they should not be tried.
func (l *level) cornerBudget(ratio float64) (budget int64, sure bool) {
	switch t := &l.corners; {
	case ratio < sureReach && t.dropped.value > 0.5:
		return sureWork, true
	case ratio < cornerReach && t.wanted(t.saving(), probeWork):
		return cornerAllowances * t.allowance(), false
	}
	return 0, false
}

// saving returns the work that a drop is taken to spare.
func (t *test) saving() float64 {
	if t.spared.weight == 0 {
		return guessedSaving * t.cost.value
	}
	return rareSavings * t.spared.value
}

// wantsMarks reports whether the landmarks should be tested before the check is run.
func (l *level) wantsMarks() bool {
	return l.marks.wanted(l.check.cost.value, l.marks.cost.value/probeEvery)
}

// wanted takes the work that a drop spares, and the credit that the test earns if it is skipped.
func (t *test) wanted(spared, credit float64) bool {
	if t.cost.weight < firstRuns || t.dropped.value*spared >= t.cost.value {
		return true
	}
	if t.credit += credit; t.credit < t.cost.value {
		return false
	}
	t.credit = 0
	return true
}

// allowance returns the work after which a run is cut short: no drop is worth more.
func (t *test) allowance() int64 { return leastAllowance + int64(t.spared.value) }

func (t *test) record(cost int64, dropped bool) {
	t.cost.add(float64(cost))
	t.dropped.count(dropped)
}

// trial reports that the cell which was just dropped should be split and measured instead.
func (t *test) trial() bool {
	t.drops++
	return t.drops%trialEvery == firstTrial
}

const (
	// trySplits is how many splits' work a refutation may take.
	trySplits = 5
	// leastTry lets it take its first few steps, however cheap a split is.
	leastTry = 150
	// blindTry is the work that it may take before a split has been measured: some fifty steps.
	blindTry = 7000
	// One cell in measureEvery is split without a try. Among the first few times as many, it is one in measureEarly.
	measureEvery, measureEarly = 16, 4
	// longestWait is the most cells that pass between two tries that are not expected to pay.
	longestWait = 63
)

// refutation holds the account of refuting cells rather than splitting them.
type refutation struct {
	splitCost, tryCost, failure mean
	// fallbackCost is that of a split after a failed try. Those cells are harder than the rest.
	fallbackCost  mean
	cells         int
	wait, backOff int // cells to let pass before the next try that is not expected to pay
}

// plan returns the work that a refutation of the next cell may take, which is 0 if it should be
// split at once. Some cells are split whatever the odds, and measured, to know what that costs; until
// that is known, only small cells are tried.
func (r *refutation) plan(small bool) (budget int64, measured bool) {
	r.cells, r.wait = r.cells+1, r.wait-1
	early := r.cells < measureEarly*measureEvery && r.cells%measureEarly == 0
	switch {
	case r.cells%measureEvery == 0 || early || r.splitCost.weight == 0 && !small:
		return 0, true
	case r.splitCost.weight == 0:
		return blindTry, true
	case r.wait >= 0 && r.tryCost.value+r.failure.value*max(r.fallbackCost.value, r.splitCost.value) >= r.splitCost.value:
		return 0, false
	}
	return int64(trySplits*r.splitCost.value) + leastTry, true
}

func (r *refutation) record(cost int64, refuted bool) {
	r.tryCost.add(float64(cost))
	r.failure.count(!refuted)
	if r.wait < 0 {
		r.backOff = min(r.backOff+1, longestWait)
		r.wait = r.backOff
	}
}
