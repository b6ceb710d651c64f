package dispatch

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/wire"
)

const (
	// A batch grows while workers finish all of it, and shrinks to what they did finish.
	firstBatch, maxBatch = 32, 1000
	// An item waits behind at most one slice, so these bound how long a new sweep waits. Large
	// fleets get the longer one, which keeps the rate of reports within what one coordinator merges.
	shortestSlice = 250 * time.Millisecond
	longestSlice  = 800 * time.Millisecond
	// hungrySlice brings work back to be split while threads are idle.
	hungrySlice = 10 * time.Millisecond
)

// window is the most items in flight: one for each thread to run and one to follow it.
func (d *dispatcher) window() int { return 2 * d.fleet.threads() }

// width is into how many items the rest of a part may be split. Splitting costs a little, so it
// only fills the room that queued instances cannot.
func (d *dispatcher) width() int {
	room := d.window() - len(d.items)
	for _, sw := range d.sweeps {
		if room <= 0 || d.mayBegin(sw) {
			return 1
		}
	}
	return 1 + room
}

// mayBegin reports whether a sweep can take on more instances. It has no more under way than there
// are threads, so that each has a thread for about all of its time limit.
func (d *dispatcher) mayBegin(sw *sweep) bool {
	under := len(sw.searches)
	if !sw.easy {
		under += sw.opening
	}
	return (len(sw.queued) > 0 || sw.scanned < sw.Instances) && under < d.fleet.threads()
}

// fill tops up the window, always from the sweep that has the least in flight, and sends the notice.
func (d *dispatcher) fill(ctx context.Context) error {
	var chosen []*item
	for spent := map[*sweep]bool{}; d.flying < d.window(); {
		var next *sweep
		for _, sw := range d.sweeps {
			if !spent[sw] && (next == nil || sw.flying < next.flying || sw.flying == next.flying && sw.served < next.served) {
				next = sw
			}
		}
		if next == nil {
			break
		}
		it, err := d.take(ctx, next)
		if err != nil {
			return err
		}
		if spent[next] = it == nil; it != nil {
			d.turn++
			d.setFlying(it, true)
			chosen, next.served = append(chosen, it), d.turn
		}
	}
	d.notice.Hungry = d.flying > 0 && d.flying < d.fleet.threads()
	d.Metrics.observe(d)
	if err := d.publish(ctx, chosen); err != nil {
		return fmt.Errorf("sending work items: %w", err)
	}
	return d.announce(ctx)
}

// take returns a sweep's next item, or nil.
func (d *dispatcher) take(ctx context.Context, sw *sweep) (*item, error) {
	for d.mayBegin(sw) && len(sw.queued) < sw.batch && sw.scanned < sw.Instances {
		last := min(sw.scanned+max(256, 2*sw.batch), sw.Instances)
		tasks, err := d.Store.Queued(ctx, sw.ID, sw.scanned+1, last)
		if err != nil {
			return nil, err
		}
		sw.queued, sw.scanned = append(sw.queued, tasks...), last
	}
	if d.mayBegin(sw) {
		// A batch leaves enough for the threads that are idle.
		left := len(sw.queued) + sw.Instances - sw.scanned
		size := min(sw.batch, len(sw.queued), 1+left/max(1, d.fleet.threads()-d.flying))
		it := &item{id: newID(), sweep: sw, batch: slices.Clone(sw.queued[:size])}
		sw.queued, d.items[it.id] = sw.queued[size:], it
		return it, nil
	}
	for len(sw.waiting) > 0 {
		it := sw.waiting[0]
		sw.waiting[0], sw.waiting = nil, sw.waiting[1:]
		if d.items[it.id] == it && (it.search == nil || it.search.Items == 0 || it.search.overdue() < 0) {
			return it, nil
		}
	}
	return nil, nil
}

func (d *dispatcher) publish(ctx context.Context, items []*item) error {
	acks := make([]jetstream.PubAckFuture, len(items))
	for i, it := range items {
		body := d.body(it)
		if err := d.upload(ctx, body.Tasks); err != nil {
			return err
		}
		msg, err := d.Link.Message(ctx, d.Link.WorkSubject(it.sweep.ID), body)
		if err == nil {
			acks[i], err = d.Link.JS.PublishMsgAsync(msg, jetstream.WithStallWait(natsTime))
		}
		if err != nil {
			return err
		}
	}
	for i, ack := range acks {
		select {
		case stored := <-ack.Ok():
			items[i].sequence = stored.Sequence
		case err := <-ack.Err():
			return err
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(natsTime):
			return context.DeadlineExceeded
		}
	}
	return nil
}

// natsTime is how long NATS may take to answer.
const natsTime = 5 * time.Second

func (d *dispatcher) body(it *item) *wire.Item {
	body := &wire.Item{
		ID: it.id, Sweep: it.sweep.ID, Attempt: it.attempts, Run: it.id, Tasks: it.batch,
		Slice: min(max(time.Duration(d.fleet.threads())*2*time.Millisecond, shortestSlice), longestSlice),
	}
	if d.notice.Hungry {
		body.Slice = hungrySlice
	}
	if s := it.search; s != nil {
		body.Run, body.Tasks, body.Part = s.Run, []task.Task{s.Task}, &it.part
		if s.Items > 0 {
			body.Spent = time.Since(s.began)
		}
	}
	return body
}

// announce sends what the workers should know. Hunger is repeated, but not at every turn.
func (d *dispatcher) announce(ctx context.Context) error {
	n := d.notice
	d.notice = wire.Notice{}
	if n.Hungry = n.Hungry && time.Since(d.fleet.hungryAt) >= hungrySlice/2; n.Hungry {
		d.fleet.hungryAt = time.Now()
	}
	if len(n.Ceilings)+len(n.Ended) == 0 && !n.Hungry && !n.RollCall {
		return nil
	}
	return d.Link.Send(ctx, d.Link.NoticeSubject(), n)
}
