package dispatch

import (
	"errors"
	"fmt"
	"slices"
)

const (
	// maxAttempts is how often one item may fail before its instance does.
	maxAttempts = 5
	// An item that has failed suspectAt times runs alone on its worker, so that it takes no other with it,
	// and none takes it.
	suspectAt = 2
	// A suspect batch is split in this many. Two splits leave one instance of maxBatch.
	batchSplit = 48
	// An item may vanish freeVanishes times before that counts against it. It is mostly the network's doing.
	freeVanishes = 3
	// mostLogged failures of a sweep get a line each. All of a million may be too large for the workers.
	mostLogged = 20
)

var (
	errVanished = errors.New("it vanished without a readable report")
	errDied     = errors.New("the coordinator died while it was out; in tcpsm run, that is also the worker's process")
)

// requeue takes back an item in flight, through no fault of its own.
func (d *dispatcher) requeue(it *item) {
	d.recall(it)
	it.note()
	d.wait(it)
}

// wait puts an open item that is not in flight in its queue.
func (d *dispatcher) wait(it *item) {
	if it.attempts >= suspectAt {
		d.suspects = append(d.suspects, it)
	} else {
		it.sweep.waiting = append(it.sweep.waiting, it)
	}
}

func (d *dispatcher) vanish(it *item) {
	if it.vanished++; it.vanished > freeVanishes {
		d.fail(it, errVanished)
	} else {
		d.requeue(it)
	}
}

// fail counts an attempt against an open item that is in no queue.
func (d *dispatcher) fail(it *item, cause error) {
	d.Metrics.failures.Inc()
	d.Log.Warn("a work item failed", "sweep", it.sweep.Name, "item", it.id, "attempt", it.attempts+1, "error", cause)
	d.recall(it)
	it.attempts++
	it.note()
	d.sentence(it, cause)
}

// sentence decides by its attempts what becomes of an open item that is in no queue.
func (d *dispatcher) sentence(it *item, cause error) {
	switch {
	case len(it.batch) > 1 && it.attempts >= suspectAt:
		d.close(it)
		for some := range slices.Chunk(it.batch, (len(it.batch)+batchSplit-1)/batchSplit) {
			piece := newBatch(it.sweep, newID(), it.attempts, some)
			d.enter(piece)
			piece.note()
			d.wait(piece)
		}
	case it.attempts < maxAttempts:
		d.wait(it)
	case it.search != nil:
		d.end(it.search, nil, fmt.Errorf("a work item failed %d times, at last because %w", it.attempts, cause))
	default:
		d.close(it)
		d.reject(it.sweep, it.batch[0], fmt.Errorf("a work item failed %d times, at last because %w", it.attempts, cause))
	}
}

// isolate reserves a worker for each suspect, as far as there are any, and sends a suspect to each that
// has finished all else.
func (d *dispatcher) isolate() {
	d.suspects = slices.DeleteFunc(d.suspects, func(it *item) bool { return !d.pending(it) })
	for i, it := range d.suspects {
		fits := func(w *worker) bool { return d.fits(it.demand, w) }
		if len(d.reserved) >= len(d.fleet.workers) || i < len(d.reserved) && slices.ContainsFunc(d.reserved, fits) {
			continue
		}
		var best *worker
		for _, w := range d.fleet.workers {
			if !w.reserved && fits(w) && (best == nil || len(w.items) < len(best.items)) {
				best = w
			}
		}
		if best != nil {
			best.reserved, d.reserved = true, append(d.reserved, best)
			d.fleet.file(best)
		}
	}
	d.reserved = slices.DeleteFunc(d.reserved, func(w *worker) bool {
		if len(w.items) > 0 {
			return false
		}
		if at := slices.IndexFunc(d.suspects, func(it *item) bool { return d.fits(it.demand, w) }); at >= 0 && d.fleet.workers[w.Worker] == w {
			d.send(d.suspects[at], w)
			d.suspects = slices.Delete(d.suspects, at, at+1)
			return false
		}
		w.reserved = false
		d.fleet.file(w)
		return true
	})
}
