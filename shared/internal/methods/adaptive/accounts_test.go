package adaptive

import (
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
)

// runs returns on how many of 1000 cells a check is run that drops one cell in dropEvery.
func runs(l *level, afterMarks bool, cost int64, dropEvery int) (count int) {
	for range 1000 {
		if l.wantsCheck(afterMarks) {
			count++
			l.check.record(cost, count%dropEvery == 0)
		}
	}
	return count
}

func TestACheckIsRunWhereItPaysAndProbedWhereNot(t *testing.T) {
	t.Parallel()
	if got := runs(new(level), false, 50, 2); got != 1000 {
		t.Errorf("a check that drops half was run %d times", got)
	}
	if got := runs(new(level), false, 50, 20); got < 100 || got > 150 {
		t.Errorf("a check that rarely drops was run %d times", got)
	}
	for spared, want := range map[float64][2]int{100: {firstRuns + 1, 20}, 1e4: {1000, 1000}} {
		l := new(level)
		l.check.spared.add(spared)
		if got := runs(l, true, 500, 2); got < want[0] || got > want[1] {
			t.Errorf("a check that spares %g was run %d times", spared, got)
		}
	}
}

func TestRefutationsAreTriedWhileTheyAreCheaperThanSplitting(t *testing.T) {
	t.Parallel()
	for cost, want := range map[int64][2]int{100: {900, 950}, 5000: {10, 60}} {
		account, tries := new(refutation), 0
		account.splitCost.add(1000)
		for range 1000 {
			if budget, _ := account.plan(true); budget > 0 {
				tries++
				account.record(cost, true)
			}
		}
		if tries < want[0] || tries > want[1] {
			t.Errorf("at a cost of %d there were %d tries", cost, tries)
		}
	}
}

func TestASubtreeIsBookedWhenTheStackIsBackAtItsDepth(t *testing.T) {
	t.Parallel()
	l := ledger{limits: new(cpsm.Limits)}
	var outer, inner mean
	l.measure(&outer, 0)
	l.limits.Work += 10
	l.measure(&inner, 1)
	l.limits.Work += 5
	l.limits.Learn()
	if l.settle(1); inner.value != 5 || outer.weight != 0 {
		t.Errorf("got %v inside %v", inner, outer)
	}
	if l.settle(0); outer.value != 15 {
		t.Errorf("got %v", outer)
	}
}
