package solver

import (
	"cmp"
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tcpsm/tcpsm/internal/watch"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// Search is one instance, ready to be worked on in parts. Every process that takes part makes its
// own from the same problem and options. It is safe for concurrent use.
//
// One process keeps the Progress. It starts with the Opening, has each Part run somewhere, passes each
// Outcome to Merge exactly once, and has the parts that Merge returns run in turn, until the
// progress is done. A part may be run more than once.
type Search struct {
	question
	regions []searched
	margin  float64 // the largest of the regions'
	best    *search.Best
	proven  atomic.Uint64 // the bits of the lower bound that was last merged here

	mu   sync.Mutex
	idle []*hand
}

// searched is one region of an instance, and the method on it.
type searched struct {
	in     *search.Instance
	method search.Method
}

// NewSearch checks and prepares an instance. The time limit and the threads are left to the caller.
func NewSearch(problem Problem, options Options) (*Search, error) {
	q, err := newQuestion(problem, options, false)
	if err != nil {
		return nil, err
	}
	return newSearch(q), nil
}

// NewDistanceSearch is NewSearch for two curves, as Distance takes them.
func NewDistanceSearch(first, second geometry.Points, options Options) (*Search, error) {
	q, err := newQuestion(Problem{first, second}, options.ofTwoCurves(), true)
	if err != nil {
		return nil, err
	}
	return newSearch(q), nil
}

func newSearch(q question) *Search {
	s := &Search{question: q, best: search.NewBest()}
	for _, in := range search.NewInstances(q.spec, region.All(q.spec.Points)) {
		s.regions, s.margin = append(s.regions, searched{in, methods[q.options.Method].start(in)}), max(s.margin, in.Margin)
	}
	return s
}

// goal returns the lower bound that ends the search, which is the same in all regions.
func (s *Search) goal(ceiling float64) float64 { return s.regions[0].in.Goal(ceiling) }

// bounds returns what this process knows.
func (s *Search) bounds() watch.Bounds {
	b := watch.Bounds{Lower: math.Float64frombits(s.proven.Load())}
	if best := s.best.Placement(); best != nil {
		b.Distance, b.Placed = best.Distance, true
	}
	return b
}

// Share tells the running parts a ceiling from the Progress, so that they prune with it.
func (s *Search) Share(ceiling float64) { s.best.Lower(ceiling) }

// Run works on a part, on the calling goroutine, for about the given slice of time; for longer if
// one check takes longer. It returns at once when the context ends. What is left of the part is in
// the outcome.
func (s *Search) Run(ctx context.Context, part Part, slice time.Duration) Outcome {
	return s.RunUntil(ctx, part, func(elapsed time.Duration) bool { return elapsed >= slice })
}

// RunUntil is Run with a function that says when the slice is over. It is called often, from the
// calling goroutine.
func (s *Search) RunUntil(ctx context.Context, part Part, over func(elapsed time.Duration) bool) Outcome {
	began := time.Now()
	return s.run(ctx, part.part, func(int64) bool { return over(time.Since(began)) })
}

// run is RunUntil with a function that is told the work done so far.
func (s *Search) run(ctx context.Context, p partData, over func(work int64) bool) Outcome {
	for _, r := range s.regions {
		if !r.in.Prepare(ctx) {
			return Outcome{outcome{Bound: search.Unbounded, Ceiling: search.Unbounded, Rest: []partData{p}}}
		}
	}
	h := s.takeHand()
	stop := new(atomic.Bool)
	stop.Store(ctx.Err() != nil)
	defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	began := h.work()
	h.obey(stop, func() bool { return over(h.work() - began) })

	var o outcome
	if p.Opening {
		s.best.Lower(cmp.Or(p.Ceiling, search.Unbounded)) // the first has none
		o = s.open(h, p.Lower)
	} else {
		o = s.runPart(h, p)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle = append(s.idle, h)
	return Outcome{o}
}

func (s *Search) takeHand() *hand {
	s.mu.Lock()
	if last := len(s.idle) - 1; last >= 0 {
		defer s.mu.Unlock()
		h := s.idle[last]
		s.idle = s.idle[:last]
		return h
	}
	s.mu.Unlock()
	return newHand(s.regions, s.best)
}

func (s *Search) runPart(h *hand, p partData) outcome {
	s.best.Lower(p.Ceiling)
	thread, began := h.threads[p.Round.Region], h.work()
	thread.Samples = 0
	bound, rest := h.runners[p.Round.Region].Run(p.Part)
	o := s.found(thread, p.Distance)
	if o.Bound, o.Work = bound, h.work()-began; rest != nil {
		o.Rest = []partData{{Part: *rest}}
	}
	return o
}

// found starts an outcome. It has this process's best placement whenever that is news, whichever
// part found it: so a bound never rests on a ceiling whose placement was lost with another outcome.
func (s *Search) found(thread *search.Thread, known float64) outcome {
	o := outcome{Samples: thread.Samples, Ceiling: s.best.Ceiling()}
	if best := s.best.Placement(); best != nil && best.Distance < known {
		o.Best = best
	}
	return o
}

// open runs the opening part, which is the whole search: it seeds it and goes through its rounds
// for as long as the slice lasts. It starts from a lower bound that is proven.
func (s *Search) open(h *hand, lower float64) outcome {
	progress, first := NewProgress(), h.threads[0]
	progress.state.Lower, first.Samples = lower, 0
	first.Seed()
	seeded := s.found(first, search.Unbounded)
	if seeded.Bound = 0; first.Stopped() {
		seeded.Rest = []partData{Opening().part}
		return seeded
	}
	parts := s.merge(progress, Outcome{seeded}, 1)
	for len(parts) > 0 && !first.Stopped() && !first.Yield() {
		parts = s.merge(progress, Outcome{s.runPart(h, parts[0].part)}, 1)
	}
	state := progress.state
	o := outcome{Bound: state.Bound, Samples: state.Samples, Ceiling: state.Ceiling, Best: state.Best, Opened: &state.standing}
	for _, p := range parts {
		o.Rest = append(o.Rest, p.part)
	}
	return o
}
