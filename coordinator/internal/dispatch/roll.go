package dispatch

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tcpsm/tcpsm/internal/memory"
	"github.com/tcpsm/tcpsm/internal/wire"
)

const (
	maxThreads = 4096 // of one worker
	// A worker's silence is counted in polls, which stand still while this process does or has no NATS.
	silentPolls = int(wire.Silence / pollEvery)
	// answerEvery is how long a worker goes without orders before its heartbeat is answered.
	answerEvery = wire.Silence / 5
	// largestFor is how long the largest worker's memory counts after it has gone, since it may be restarting.
	largestFor = time.Minute
)

var errLost = errors.New("its worker died or fell silent")

// hear takes a heartbeat.
func (d *dispatcher) hear(msg *nats.Msg) {
	var h wire.Heartbeat
	whole, err := d.reader.Read(msg, &h)
	if err != nil {
		d.warn("a worker cannot take part", "error", err)
	}
	if errors.Is(err, wire.ErrOtherProtocol) && msg.Reply != "" {
		_ = d.Link.Send(msg.Reply, "", &wire.Orders{}) // it asks again
	}
	w := d.fleet.workers[h.Worker]
	switch {
	case !whole || !wire.ValidName(h.Worker) || h.Threads < 0 || h.Threads > maxThreads:
	case h.Threads == 0 && w != nil:
		d.Log.Info("a worker left", "worker", w.Worker, "host", w.Host)
		d.dismiss(w, nil)
	case h.Threads == 0:
		d.fleet.left = append(d.fleet.left, h.Worker)
	case w == nil:
		d.Log.Info("a worker joined", "worker", h.Worker, "host", h.Host, "threads", h.Threads, "memory", memory.Text(h.Memory))
		d.compare(d.fleet.add(h))
	default:
		h.Threads, h.Memory = w.Threads, w.Memory
		w.Heartbeat, w.quiet, w.recorded = h, 0, false
		d.compare(w)
	}
}

// compare finds the items that a worker should have and lacks, and those that it has in vain. It has
// reported all that it does not list, so one whose orders it has seen went missing, or its report did.
func (d *dispatcher) compare(w *worker) {
	if at := slices.IndexFunc(w.Seen, func(m wire.Mark) bool { return m.Term == d.term }); at >= 0 {
		for _, it := range slices.Clone(w.items) {
			if it.worker == w && it.serial != 0 && it.serial <= w.Seen[at].Serial && !slices.Contains(w.Items, it.id) {
				d.vanish(it)
			}
		}
	}
	if time.Since(w.toldAt) < answerEvery {
		return
	}
	orders := d.fleet.ordersFor(w)
	for _, id := range w.Items {
		if d.items[id] == nil { // the worker passes over those of other terms
			orders.Stop = append(orders.Stop, id)
		}
	}
}

// callRoll gives up the workers that have fallen silent.
func (d *dispatcher) callRoll() {
	f, connected, largest := &d.fleet, d.Link.Conn.IsConnected(), int64(0)
	for _, w := range f.workers {
		if w.quiet++; !connected {
			w.quiet = 0
		}
		if largest = max(largest, w.Memory); w.quiet > silentPolls {
			d.Log.Info("a worker is gone", "worker", w.Worker, "host", w.Host)
			d.dismiss(w, errLost)
		}
	}
	if largest >= f.largest || time.Since(f.largestAt) > largestFor {
		f.largest, f.largestAt = largest, time.Now()
	}
}

// dismiss takes a worker's items back. With a cause, that counts against them, and the view of workers
// keeps it for a while.
func (d *dispatcher) dismiss(w *worker, cause error) {
	if d.fleet.remove(w); cause == nil {
		d.fleet.left = append(d.fleet.left, w.Worker)
	}
	for len(w.items) > 0 { // a failure may close others
		if cause == nil {
			d.requeue(w.items[0])
		} else {
			d.fail(w.items[0], cause)
		}
	}
}

// recordFleet writes the view of workers: at once when one has left, and else at every second heartbeat.
func (d *dispatcher) recordFleet(ctx context.Context) error {
	f := &d.fleet
	if len(f.left) == 0 && time.Since(f.recordedAt) < 2*f.pace() {
		return nil
	}
	var heard []*wire.Heartbeat
	for _, w := range f.workers {
		if !w.recorded {
			heard, w.recorded = append(heard, &w.Heartbeat), true
		}
	}
	left := f.left
	if len(heard)+len(left) == 0 {
		return nil
	}
	f.recordedAt, f.left = time.Now(), nil
	return d.Lead.SawWorkers(ctx, heard, left)
}
