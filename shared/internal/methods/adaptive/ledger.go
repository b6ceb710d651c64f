package adaptive

import (
	"math"
	"time"
)

const (
	rarelyDropped = 0.25 // below this share of drops, the checks of a level cost more than they save
	trySplits     = 5    // a refutation may take as long as this many splits
	timeEvery     = 16   // one cell in this many is split without a try
)

var epoch = time.Now()

// now reads only the monotonic clock, which is the cheaper one.
func now() time.Duration { return time.Since(epoch) }

// ledger learns at which sizes of cell a refutation is cheaper than splitting, since that differs
// from instance to instance. It affects the time alone.
type ledger struct {
	levels [96]level
	open   []subtree // the splits whose cells are not all done, outermost first
}

// level holds running means for cells of one size.
type level struct {
	splitCost, tryCost, failure mean
	// fallbackCost is that of a split after a failed try. Those cells are harder than the rest.
	fallbackCost   mean
	dropped        mean // the share of cells that the check dropped
	cells, skipped int
	wait, backOff  int // cells to let pass before the next try that is not expected to pay
}

type subtree struct {
	cost  *mean
	depth int // of the stack without its cells
	began time.Duration
}

// mean follows the last few dozen values.
type mean struct{ value, weight float64 }

func (m *mean) add(x float64) {
	m.weight = min(m.weight+1, 32)
	m.value += (x - m.value) / m.weight
}

func (m *mean) count(happened bool) {
	if happened {
		m.add(1)
	} else {
		m.add(0)
	}
}

// index groups cells by the ratio of their reach to the distance, four to a doubling.
func (l *ledger) index(ratio float64) int {
	// The bits of a float are close to its logarithm.
	octaves := int(math.Float64bits(ratio)>>50) - 4*1023
	return max(0, min(len(l.levels)-1, 56-octaves))
}

// time starts to measure the subtree of a cell that is split with the stack at the given depth.
func (l *ledger) time(cost *mean, depth int) { l.open = append(l.open, subtree{cost, depth, now()}) }

// settle books the subtrees that are done now that the stack is at the given depth.
func (l *ledger) settle(depth int) {
	for n := len(l.open); n > 0 && l.open[n-1].depth >= depth; n = len(l.open) {
		l.open[n-1].cost.add(float64(now() - l.open[n-1].began))
		l.open = l.open[:n-1]
	}
}

// hopeless reports that the next cell is so unlikely to be dropped that checking its halves instead
// is cheaper. A check that passes costs several times as much as one that fails.
func (l *level) hopeless() bool {
	l.skipped++
	return l.dropped.weight >= 16 && l.dropped.value < rarelyDropped && l.skipped%8 != 0
}

func (l *level) checked(dropped bool) { l.dropped.count(dropped) }

// plan returns the time that a refutation of the next cell may take, which is 0 if it should be
// split at once. Some cells are split whatever the odds, and timed, to know what that costs; until
// that is known, only small cells are tried.
func (l *level) plan(small bool) (budget time.Duration, timed bool) {
	l.cells, l.wait = l.cells+1, l.wait-1
	if l.cells%timeEvery == 0 || l.cells < 4*timeEvery && l.cells%4 == 0 || l.splitCost.weight == 0 && !small {
		return 0, true
	}
	if l.splitCost.weight == 0 {
		return 50 * time.Microsecond, true
	}
	if l.wait >= 0 && l.tryCost.value+l.failure.value*max(l.fallbackCost.value, l.splitCost.value) >= l.splitCost.value {
		return 0, false
	}
	return time.Duration(trySplits*l.splitCost.value) + time.Microsecond, true
}

func (l *level) record(cost time.Duration, refuted bool) {
	l.tryCost.add(float64(cost))
	l.failure.count(!refuted)
	if l.wait < 0 {
		l.backOff = min(l.backOff+1, 63)
		l.wait = l.backOff
	}
}
