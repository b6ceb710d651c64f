package solver

import (
	"sync/atomic"

	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// hand is what one goroutine needs to run parts, for each region. Hands are kept, since their buffers are warm.
type hand struct {
	threads []*search.Thread
	runners []search.Runner
}

func newHand(regions []searched, best *search.Best) *hand {
	h := &hand{}
	for _, r := range regions {
		thread := r.in.NewThread(best, r.method.Relaxed())
		h.threads, h.runners = append(h.threads, thread), append(h.runners, r.method.NewRunner(thread))
	}
	return h
}

// obey sets what ends the work at once, and what asks for the rest of a part.
func (h *hand) obey(stop *atomic.Bool, yield func() bool) {
	for _, t := range h.threads {
		t.Limits.Stop, t.Yield = stop, yield
	}
}

// work returns all that the hand has done, in the unit of cpsm.Limits.
func (h *hand) work() (sum int64) {
	for _, t := range h.threads {
		sum += t.Limits.Work
	}
	return sum
}
