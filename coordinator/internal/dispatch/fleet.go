package dispatch

import (
	"context"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tcpsm/tcpsm/internal/wire"
)

const (
	// gone is the silence after which a worker's threads no longer count.
	gone        = 6 * wire.HeartbeatEvery
	recordEvery = time.Second
	maxThreads  = 4096 // of one worker
)

// fleet is the workers that have been heard lately.
type fleet struct {
	workers map[string]member
	total   int // of their threads

	recordedAt, hungryAt, warnedAt time.Time
}

type member struct {
	wire.Heartbeat
	heard time.Time
}

func newFleet() fleet { return fleet{workers: map[string]member{}} }

// threads is at least 1, so that the first worker finds something to do.
func (f *fleet) threads() int { return max(1, f.total) }

// hear takes a heartbeat, and answers with the worker's items that are no longer open.
func (d *dispatcher) hear(ctx context.Context, msg *nats.Msg) {
	var h wire.Heartbeat
	var orders wire.Orders
	f := &d.fleet
	if err := d.Link.Read(ctx, msg.Header, msg.Data, &h); err == nil {
		h.Threads = max(0, min(h.Threads, maxThreads))
		old, known := f.workers[h.Worker]
		if !known && h.Threads > 0 {
			d.Log.Info("a worker joined", "worker", h.Worker, "host", h.Host, "threads", h.Threads)
		}
		f.workers[h.Worker], f.total = member{h, time.Now()}, f.total+h.Threads-old.Threads
	} else if time.Since(f.warnedAt) > time.Minute {
		f.warnedAt = time.Now()
		d.Log.Warn("a worker cannot take part", "error", err)
	}
	for _, id := range h.Items {
		if d.items[id] == nil {
			orders.Stop = append(orders.Stop, id)
		}
	}
	if msg.Reply != "" {
		_ = d.Link.Send(ctx, msg.Reply, orders) // it asks again
	}
}

// recordFleet writes the workers view, and forgets the workers that have left.
func (d *dispatcher) recordFleet(ctx context.Context) error {
	f := &d.fleet
	if time.Since(f.recordedAt) < recordEvery {
		return nil
	}
	var heard []wire.Heartbeat
	for name, m := range f.workers {
		if m.heard.After(f.recordedAt) {
			heard = append(heard, m.Heartbeat)
		}
		if m.Threads == 0 || time.Since(m.heard) > gone {
			d.Log.Info("a worker is gone", "worker", name, "host", m.Host)
			f.total -= m.Threads
			delete(f.workers, name)
		}
	}
	if len(heard) == 0 {
		return nil
	}
	f.recordedAt = time.Now()
	return d.Lead.SawWorkers(ctx, heard)
}
