package adaptive

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
)

const (
	// Cells are grouped by the ratio of their reach to the distance, in quarters of a doubling. Above
	// 2^coarsest every test is blind, and below 2^finest a refutation is all that helps.
	perDoubling      = 4
	coarsest, finest = 14, -10
	// memory is how many values a mean follows. Costs change as the walk moves through the space.
	memory = 32
)

// ledger learns which tests pay at which sizes of cell, since that differs from instance to
// instance. It counts work, so it decides alike in every run, and it affects no bound. Its levels are
// made on first use, since a small instance needs only a few.
type ledger struct {
	limits   *cpsm.Limits
	levels   [perDoubling * (coarsest - finest)]*level
	open     []subtree // the splits whose cells are not all done, outermost first
	counting bool      // cells are sampled rather than walked, so no subtree is ever done
}

// level holds what is known about cells of one size.
type level struct {
	marks, check, corners test
	refutation            refutation
}

type subtree struct {
	cost  *mean
	depth int // of the stack without its cells
	began int64
}

// mean follows the latest values.
type mean struct{ value, weight float64 }

func (m *mean) add(x float64) {
	if m.weight < memory {
		m.weight++
		m.value += (x - m.value) / m.weight
	} else {
		m.value += (x - m.value) * (1.0 / memory)
	}
}

func (m *mean) count(happened bool) {
	if happened {
		m.add(1)
	} else {
		m.add(0)
	}
}

// level returns the level of cells whose reach is ratio times the distance.
func (l *ledger) level(ratio float64) *level {
	// The exponent of a float, with the first two bits after it, is close to 4·log₂.
	quarters := int(math.Float64bits(ratio)>>50) - perDoubling*1023
	at := &l.levels[max(0, min(len(l.levels)-1, perDoubling*coarsest-quarters))]
	if *at == nil {
		*at = new(level)
	}
	return *at
}

// measure starts to count the work of a cell that is split with the stack at the given depth.
func (l *ledger) measure(cost *mean, depth int) {
	l.open = append(l.open, subtree{cost, depth, l.limits.Steady()})
}

// settle books the subtrees that are done now that the stack is at the given depth.
func (l *ledger) settle(depth int) {
	for n := len(l.open); n > 0 && l.open[n-1].depth >= depth; n = len(l.open) {
		l.open[n-1].cost.add(float64(l.limits.Steady() - l.open[n-1].began))
		l.open = l.open[:n-1]
	}
}
