// Package dispatch is the leading coordinator's loop. It turns queued instances and open parts into
// work items, and workers' reports into results.
//
// One goroutine does it all, in turns: merge the reports that have come, commit, acknowledge them,
// and refill the window of items in flight. Any error ends the loop, and the next one starts from
// what Postgres holds; so no fault needs a repair of its own.
package dispatch

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/wire"
)

const (
	pollEvery = 50 * time.Millisecond
	// maxReports bounds one turn, and the reports that wait in memory.
	maxReports = 256
)

// Services is what the loop works with.
type Services struct {
	Store   *store.Store
	Lead    *store.Lead
	Link    *wire.Link
	Log     *slog.Logger
	Metrics *Metrics
}

type dispatcher struct {
	Services
	streams wire.Streams
	loader  *task.Loader
	fleet   fleet
	objects objects
	audit   audit

	sweeps  map[int64]*sweep
	items   map[int64]*item // all that are open, in flight or not
	flying  int
	turn    int64 // counts dispatches, for fairness
	notice  wire.Notice
	reports chan jetstream.Msg
}

// Run dispatches until the context ends or something fails.
func Run(ctx context.Context, s Services) (err error) {
	d := &dispatcher{
		Services: s, loader: task.NewLoader(s.Store.Geometry), fleet: newFleet(), objects: newObjects(),
		sweeps: map[int64]*sweep{}, items: map[int64]*item{}, reports: make(chan jetstream.Msg, maxReports),
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer s.Metrics.idle()
	if d.streams, err = s.Link.Provision(ctx); err != nil {
		return err
	}
	consuming, err := d.streams.Inbox.Consume(func(msg jetstream.Msg) {
		select {
		case d.reports <- msg:
		case <-ctx.Done():
		}
	}, jetstream.PullMaxMessages(maxReports))
	if err != nil {
		return err
	}
	defer consuming.Stop()
	heartbeats := make(chan *nats.Msg, 4096)
	if _, err := s.Link.Conn.ChanSubscribe(s.Link.HeartbeatSubject(), heartbeats); err != nil {
		return err
	}
	d.notice.RollCall = true
	return d.loop(ctx, heartbeats)
}

func (d *dispatcher) loop(ctx context.Context, heartbeats <-chan *nats.Msg) error {
	err := d.poll(ctx)
	for tick := time.Tick(pollEvery); err == nil; {
		if err = d.fill(ctx); err != nil {
			break
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case msg := <-d.reports:
			err = d.receive(ctx, msg)
		case msg := <-heartbeats:
			for d.hear(ctx, msg); len(heartbeats) > 0; {
				d.hear(ctx, <-heartbeats)
			}
		case <-tick:
			err = d.poll(ctx)
		}
	}
	return err
}

// receive merges a report and those waiting behind it. The acks follow the commit.
func (d *dispatcher) receive(ctx context.Context, first jetstream.Msg) error {
	messages := []jetstream.Msg{first}
	for len(messages) < maxReports && len(d.reports) > 0 {
		messages = append(messages, <-d.reports)
	}
	for _, msg := range messages {
		var report wire.Report
		err := d.Link.Read(ctx, msg.Headers(), msg.Data(), &report)
		if errors.Is(err, wire.ErrUnreadable) {
			d.Log.Warn("dropping a report", "error", err) // the audit finds its item
			d.Metrics.reports.Inc("unreadable")
			continue
		}
		if err == nil {
			err = d.merge(ctx, &report)
		}
		if err != nil {
			return err
		}
	}
	if err := d.commit(ctx); err != nil {
		return err
	}
	for _, msg := range messages {
		if err := msg.Ack(); err != nil {
			return fmt.Errorf("acknowledging a report: %w", err)
		}
	}
	return nil
}

// poll does all that goes by the clock.
func (d *dispatcher) poll(ctx context.Context) error {
	if !d.Link.Conn.IsConnected() {
		return errors.New("the connection to NATS is lost")
	}
	for _, step := range [...]func(context.Context) error{d.follow, d.expire, d.inspect, d.commit, d.recordFleet, d.collect} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// commit stores what has changed, one transaction for each sweep.
func (d *dispatcher) commit(ctx context.Context) error {
	for _, sw := range d.sweeps {
		if sw.changes.Empty() {
			continue
		}
		err := d.Lead.Commit(ctx, sw.Active, &sw.changes)
		if errors.Is(err, store.ErrStale) {
			err = d.drop(ctx, sw)
		} else if err == nil {
			d.committed(sw)
		}
		if err != nil {
			return fmt.Errorf("storing results: %w", err)
		}
	}
	return nil
}

// committed may now tell the workers of better distances: their placements can no longer be lost.
func (d *dispatcher) committed(sw *sweep) {
	for instance := range sw.changes.Searches {
		s := sw.searches[instance]
		if s.stored = true; s.Progress.Ceiling() != s.announced {
			s.announced = s.Progress.Ceiling()
			d.notice.Ceilings = append(d.notice.Ceilings, wire.Ceiling{Search: s.name(), Value: s.announced})
		}
	}
	for id := range sw.changes.Items {
		d.items[id].stored = true
	}
	for i := range sw.changes.Answers {
		d.Metrics.instances.Inc(string(sw.changes.Answers[i].Result.Status))
	}
	sw.resetChanges()
}
