package solver

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sourcegraph/conc/pool"
)

// shortestSlice keeps a part from being handed back before it has paid for the handing.
const shortestSlice = 200 * time.Microsecond

// driver runs the parts of one search on goroutines, as a coordinator does on workers. A part keeps
// running until another goroutine has nothing to do, and is then split with it.
type driver struct {
	search   *Search
	progress *Progress
	hungry   atomic.Int32 // goroutines that wait for a part

	mu      sync.Mutex
	changed *sync.Cond
	queue   []Part
}

func (s *Search) drive(ctx context.Context, progress *Progress, parts []Part, threads int) {
	if progress.Done() {
		return
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	d := &driver{search: s, progress: progress, queue: parts}
	d.changed = sync.NewCond(&d.mu)
	workers := pool.New()
	for range threads {
		workers.Go(func() {
			// Whoever leaves, even by a panic, takes the others along.
			defer d.wake()
			defer cancel()
			d.work(ctx)
		})
	}
	workers.Wait()
}

func (d *driver) wake() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.changed.Broadcast()
}

func (d *driver) work(ctx context.Context) {
	over := func(elapsed time.Duration) bool { return d.hungry.Load() > 0 && elapsed > shortestSlice }
	for part, found := d.take(ctx); found; part, found = d.take(ctx) {
		d.give(d.search.RunUntil(ctx, part, over))
	}
}

func (d *driver) take(ctx context.Context) (Part, bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for ctx.Err() == nil && !d.progress.Done() {
		if last := len(d.queue) - 1; last >= 0 {
			part := d.queue[last]
			d.queue = d.queue[:last]
			return part, true
		}
		d.hungry.Add(1)
		d.changed.Wait()
	}
	return Part{}, false
}

func (d *driver) give(outcome Outcome) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.progress.Done() {
		return
	}
	d.queue = append(d.queue, d.search.merge(d.progress, outcome, 1+int(d.hungry.Swap(0)))...)
	d.changed.Broadcast()
}
