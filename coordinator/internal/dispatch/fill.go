package dispatch

import (
	"context"
	"slices"
)

const (
	// A batch grows while workers finish all of it, and shrinks to what they did finish.
	firstBatch, maxBatch = 32, 2000
	// mostBatched bounds the instances in flight, and so the coordinator's memory, in a large fleet.
	mostBatched = 50_000
	// lookAhead queued instances are at hand, so that a worker can be given those of a cloud that it has.
	lookAhead = 256
)

// fill gives each free place an item, always of the sweep that has the least in flight.
func (d *dispatcher) fill(ctx context.Context) error {
	d.isolate()
	for _, eager := range [2]bool{false, true} {
		if d.fleet.vacancies == 0 || eager && len(d.fleet.idle) == 0 {
			break
		}
		turns := make([]*turn, 0, len(d.sweeps))
		for _, sw := range d.sweeps {
			turns = append(turns, &turn{d: d, sweep: sw, eager: eager})
		}
		for len(turns) > 0 && d.fleet.vacancies > 0 {
			next := slices.MinFunc(turns, func(a, b *turn) int {
				if a.sweep.flying != b.sweep.flying {
					return a.sweep.flying - b.sweep.flying
				}
				return int(a.sweep.served - b.sweep.served)
			})
			if err := d.topUp(ctx, next.sweep); err != nil {
				return err
			}
			if !next.take() {
				turns = remove(turns, next)
			}
		}
	}
	d.vacant = d.fleet.vacancies
	return nil
}

// mayBegin reports whether a sweep can take on more instances. It has no more under way than there
// are threads, so that each has a thread for about all of its time limit.
func (d *dispatcher) mayBegin(sw *sweep) bool {
	under := len(sw.searches)
	if !sw.easy {
		under += sw.batches
	}
	return under < d.fleet.threads
}

// topUp reads queued instances from the database.
func (d *dispatcher) topUp(ctx context.Context, sw *sweep) error {
	for d.mayBegin(sw) && len(sw.queued)+len(sw.again) < max(lookAhead, sw.batch) && sw.scanned < sw.Instances {
		last := min(sw.scanned+max(lookAhead, 2*sw.batch), sw.Instances)
		tasks, err := d.Store.Queued(ctx, sw.ID, sw.scanned+1, last)
		if err != nil {
			return err
		}
		for i := range tasks {
			switch t := &tasks[i]; {
			case sw.sent[t.Instance]:
			case sw.retried[t.Instance] && !t.InPlace():
				sw.again = append(sw.again, newInstance(t))
			default:
				sw.queued = append(sw.queued, newInstance(t))
			}
		}
		sw.scanned = last
	}
	for ; len(sw.again) > 0 && d.mayBegin(sw); sw.again = sw.again[1:] {
		if err := d.retry(ctx, sw, sw.again[0]); err != nil {
			return err
		}
	}
	return nil
}

// turn is one sweep's part in a round of filling. Places only get fewer, so a demand that found none is
// not tried again.
type turn struct {
	d     *dispatcher
	sweep *sweep
	eager bool
	unmet map[demand]bool
}

func (t *turn) choose(need demand) *worker {
	if t.unmet[need] {
		return nil
	}
	w := t.d.choose(t.sweep, need, t.eager)
	if w == nil {
		if t.unmet == nil {
			t.unmet = map[demand]bool{}
		}
		t.unmet[need] = true
	}
	return w
}

// take sends the sweep's next item, and reports whether it has one that a worker can take.
func (t *turn) take() bool { return t.d.mayBegin(t.sweep) && t.begin() || t.resume() }

// begin sends a batch of queued instances. On the way it fails those that nobody has the memory for.
func (t *turn) begin() bool {
	d, sw := t.d, t.sweep
	for at := 0; at < len(sw.queued); {
		first := sw.queued[at]
		if err := d.refusal(first.demand); err != nil {
			sw.queued = slices.Delete(sw.queued, at, at+1)
			d.reject(sw, first, err)
		} else if w := t.choose(first.demand); w == nil {
			at++
		} else {
			it := newBatch(sw, newID(), 0, d.cut(sw, at, w))
			d.enter(it)
			d.send(it, w)
			return true
		}
	}
	return false
}

// cut takes the instances for a batch out of the queue: one, and those after it that have its cloud and
// fit its worker. It leaves enough for the threads that are idle.
func (d *dispatcher) cut(sw *sweep, first int, w *worker) (batch []*instance) {
	left, cloud := len(sw.queued)+sw.Instances-sw.scanned, sw.queued[first].cloud
	size := min(sw.batch, 1+left/max(1, d.fleet.idleThreads), 1+mostBatched/d.fleet.window())
	rest := slices.DeleteFunc(sw.queued[first:], func(in *instance) bool {
		taken := len(batch) < size && in.cloud == cloud && d.fits(in.demand, w)
		if taken {
			batch = append(batch, in)
		}
		return taken
	})
	sw.queued = sw.queued[:first+len(rest)]
	return batch
}

// resume sends the longest waiting item that a worker can take.
func (t *turn) resume() bool {
	d, sw := t.d, t.sweep
	for at := 0; at < len(sw.waiting); {
		it := sw.waiting[at]
		var w *worker
		if d.pending(it) {
			if w = t.choose(it.demand); w == nil {
				at++
				continue
			}
		}
		if at == 0 {
			sw.waiting[0], sw.waiting = nil, sw.waiting[1:]
		} else {
			sw.waiting = slices.Delete(sw.waiting, at, at+1)
		}
		if w != nil {
			d.send(it, w)
			return true
		}
	}
	return false
}

// pending reports whether an item in a queue is still to be sent. A batch that nobody has the memory
// for goes back among the queued instances. A search that has had work has progress to lose, so it waits
// for a worker like its last.
func (d *dispatcher) pending(it *item) bool {
	if d.items[it.id] != it || it.search != nil && it.search.overdue() >= 0 {
		return false
	}
	switch err := d.refusal(it.demand); {
	case err == nil:
	case it.search == nil:
		d.close(it)
		it.sweep.queued = slices.Concat(it.batch, it.sweep.queued)
		return false
	case it.search.effort.Items == 0:
		d.end(it.search, nil, err)
		return false
	default:
		d.warn("an instance under way is waiting", "sweep", it.sweep.Name, "instance", it.search.Instance, "error", err)
	}
	return true
}
