package adaptive

import (
	"time"

	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// scoutShare is the part of the time that goes into scouting: one in this many.
const scoutShare = 10

// scout polishes from promising cells even when their centres are no better than the best. A round
// below the optimum thus finds it, and the costly rounds start from the right distance.
type scout struct {
	start    transform.Sample
	distance float64 // that start is known to be within; Unbounded for none
	due      time.Duration
	cells    int
}

// consider notes a cell that passed, and now and then polishes from the one that passed most narrowly.
func (s *scout) consider(t *search.Thread, x transform.Sample, distance float64) {
	if distance < s.distance {
		s.distance = distance
		s.start.Set(x)
	}
	if s.cells++; s.cells%32 != 0 {
		return
	}
	if began := now(); began >= s.due {
		t.Improve(s.start, s.distance)
		s.distance, s.due = search.Unbounded, began+scoutShare*(now()-began)
	}
}
