package dispatch

import (
	"slices"
	"time"

	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/wire"
)

const (
	// An item waits behind at most one slice, so these bound how long a new sweep waits. Large
	// fleets get longer ones, which keeps the rate of reports within what one coordinator merges.
	shortestSlice, longestSlice = 250 * time.Millisecond, 2 * time.Second
	slicePerThread              = 400 * time.Microsecond
	// mostHurried bounds the items that are asked back at once, whose reports come a hundred times as often.
	mostHurried = 32
)

// send puts an open item in flight. It goes out with the orders at the end of the turn.
func (d *dispatcher) send(it *item, w *worker) {
	it.worker, it.serial, it.prepared = w, 0, it.cloud != 0 && slices.Contains(w.Clouds, it.cloud)
	w.items = append(w.items, it)
	d.count(it, 1)
	d.fleet.file(w)
	d.fleet.ordersFor(w)
	d.turn++
	it.sweep.served = d.turn
	if s := it.search; s != nil && !slices.Contains(s.workers, w) {
		s.workers = append(s.workers, w)
	}
	if it.cloud != 0 && !it.prepared && it.search == nil {
		d.begun = append(d.begun, it)
	}
	it.charge()
}

// land takes an item from its worker, which no longer has it.
func (d *dispatcher) land(it *item) {
	w := it.worker
	if d.count(it, -1); it.hurried {
		d.hurried--
	}
	w.items, it.worker, it.hurried = remove(w.items, it), nil, false
	d.fleet.file(w)
}

// recall is land for an item that its worker may still have, if it is in flight at all.
func (d *dispatcher) recall(it *item) {
	if w := it.worker; w != nil {
		orders := d.fleet.ordersFor(w)
		orders.Stop = append(orders.Stop, it.id)
		d.land(it)
	}
}

func (d *dispatcher) count(it *item, change int) {
	d.flying += change
	it.sweep.flying += change
	if it.search != nil {
		it.search.flying += change
	}
	if it.cloud != 0 {
		d.clouds[it.cloud].flying += change
	}
}

// hurry asks for running items back while threads are idle, so that their rest can be split. That is
// of no use while there is other work of theirs which those threads cannot take.
func (d *dispatcher) hurry() {
	wanted := min(d.fleet.idleThreads, mostHurried)
	if d.hurried >= wanted {
		return
	}
	for _, it := range d.items {
		w, s := it.worker, it.search
		if w == nil || it.hurried || s != nil && s.flying < len(s.items) || s == nil && len(it.sweep.queued) > 0 || slices.Index(w.items, it) >= w.Threads {
			continue
		}
		orders := d.fleet.ordersFor(w)
		orders.Hurry, it.hurried = append(orders.Hurry, it.id), true
		if d.hurried++; d.hurried == wanted {
			return
		}
	}
}

// sendOrders ignores what cannot be sent: the worker's heartbeats show what is missing.
func (d *dispatcher) sendOrders() {
	f := &d.fleet
	for _, w := range f.ordered {
		orders := w.orders
		if w.orders = nil; f.workers[w.Worker] != w {
			continue
		}
		f.serial++
		orders.Mark, orders.Pace, orders.Chunk = wire.Mark{Term: d.term, Serial: f.serial}, f.pace(), d.Link.ChunkSize()
		for _, it := range w.items {
			if it.serial == 0 {
				it.serial, orders.Items = f.serial, append(orders.Items, d.body(it))
			}
		}
		w.toldAt = time.Now()
		_ = d.Link.Send(d.Link.OrderSubject(w.Worker), "", orders)
	}
	f.ordered = slices.Delete(f.ordered, 0, len(f.ordered))
}

func (d *dispatcher) body(it *item) wire.Item {
	body := wire.Item{
		ID: it.id, Attempt: it.attempts, Run: it.id, Prepared: it.prepared,
		Slice: min(max(time.Duration(d.fleet.threads)*slicePerThread, shortestSlice), longestSlice),
	}
	s := it.search
	if s == nil {
		body.Tasks = make([]task.Task, len(it.batch))
		for i, in := range it.batch {
			body.Tasks[i] = in.Task
		}
		return body
	}
	body.Run, body.Tasks, body.Part, body.Ceiling = s.run, []task.Task{s.Task}, &it.part, s.progress.Ceiling()
	if s.effort.Items > 0 {
		body.Spent = time.Since(s.began)
	}
	return body
}
