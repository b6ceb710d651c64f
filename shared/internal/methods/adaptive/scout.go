package adaptive

import (
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

const (
	// scoutShare is the part of the work that goes into scouting: one in this many.
	scoutShare = 10
	// scoutAmong is the fewest cells that a start is chosen from.
	scoutAmong = 32
	// For two curves, it is within scoutNear times the ceiling. From farther off, a polish of long ones is dear and gains nothing.
	scoutNear = 1.5
)

// scout polishes from promising cells even when their centres are no better than the best. A round
// below the optimum thus finds it, and the costly rounds start from the right distance.
type scout struct {
	start    transform.Sample
	distance float64 // that start is known to be within; Unbounded for none
	due      int64   // the thread's work at which the next is polished
	cells    int
	descends bool // iterates closest points first
}

// consider notes a cell that passed, and now and then polishes from the one that passed most narrowly.
func (s *scout) consider(t *search.Thread, x transform.Sample, distance float64) {
	if t.In.Version.TwoCurves && distance > scoutNear*t.Best.Ceiling() {
		return
	}
	if distance < s.distance {
		s.distance = distance
		s.start.Set(x)
	}
	if s.cells++; s.cells%scoutAmong == 0 && s.visit(t, s.start, s.distance) {
		s.distance = search.Unbounded
	}
}

// visit polishes from a sample that is within a distance, unless scouting has had its share.
func (s *scout) visit(t *search.Thread, x transform.Sample, distance float64) (visited bool) {
	began := t.Limits.Work
	if began < s.due {
		return false
	}
	if s.descends {
		t.Descend(x)
	} else {
		t.Improve(x, distance)
	}
	s.due = began + scoutShare*(t.Limits.Work-began)
	return true
}
