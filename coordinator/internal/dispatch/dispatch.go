// Package dispatch is the leading coordinator's loop. It turns queued instances and open parts into
// work items, and workers' reports into results.
//
// One goroutine does it all, in turns: take the messages that have come, give each free place at a
// worker an item, commit, and send the orders. Any error ends the loop, and the next one starts from
// what Postgres holds; so no fault needs a repair of its own.
package dispatch

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/sourcegraph/conc"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/wire"
)

const (
	pollEvery = 50 * time.Millisecond
	// inboxSize is the messages that may wait. One beyond that is lost, as any may be.
	inboxSize = 1 << 16
	// turnTime bounds the taking of messages, so that the first of them is soon answered.
	turnTime = 2 * time.Millisecond
	// windUpTime is how long a loop that is told to end may take to store what it has.
	windUpTime = 5 * time.Second
)

// Services is what the loop works with.
type Services struct {
	Store   *store.Store
	Lead    *store.Lead
	Link    *wire.Link
	Stock   *stock.Stock
	Log     *slog.Logger
	Metrics *Metrics
	// Check is asked at each poll whether the term can go on.
	Check func(workers int) error
}

type dispatcher struct {
	Services
	term   int64
	inbox  chan *nats.Msg // reports and heartbeats, so that those of one worker stay in order
	reader wire.Reader
	wanted chan *task.Task // whose large clouds this process will soon need
	fleet  fleet

	sweeps map[int64]*sweep
	items  map[int64]*item // all that are open, in flight or not
	clouds map[task.Cloud]*cloud
	// Suspects wait here, and not in their sweep.
	suspects []*item
	reserved []*worker
	begun    []*item // the batches of this turn whose worker has to load a large cloud

	flying, hurried int
	turn            int64 // counts dispatches, for fairness
	vacant          int   // the places that the last turn left free, less the parts made for them since
	checkpointAt    time.Time
	warnedAt        map[string]time.Time
}

func newDispatcher(s Services) *dispatcher {
	return &dispatcher{
		Services: s, term: newID(), inbox: make(chan *nats.Msg, inboxSize), wanted: make(chan *task.Task, mostHeralded), fleet: fleet{workers: map[string]*worker{}},
		sweeps: map[int64]*sweep{}, items: map[int64]*item{}, clouds: map[task.Cloud]*cloud{}, warnedAt: map[string]time.Time{},
	}
}

// Run dispatches until the context ends or something fails. The connection to NATS may come and go.
func Run(ctx context.Context, s Services) error {
	d := newDispatcher(s)
	defer s.Metrics.idle()
	defer s.Stock.ForgetTerm(d.judgeTerm())
	// A statement that is cancelled takes the lead's session with it.
	working, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer context.AfterFunc(ctx, func() { time.AfterFunc(windUpTime, stop) })()
	var geometry conc.WaitGroup
	defer geometry.Wait()
	defer stop()
	for _, subject := range []string{s.Link.HeartbeatSubject(), s.Link.ReportSubject(d.term)} {
		if _, err := s.Link.Conn.ChanSubscribe(subject, d.inbox); err != nil {
			return err
		}
	}
	geometry.Go(func() { d.serveGeometry(working) })
	err := d.loop(working, ctx.Done())
	if wound := d.windUp(working, err == nil); wound != nil && err == nil {
		s.Log.Warn("cannot store the latest progress", "error", wound)
	}
	return errors.Join(err, ctx.Err())
}

func (d *dispatcher) loop(ctx context.Context, end <-chan struct{}) error {
	err := d.poll(ctx)
	for tick := time.Tick(pollEvery); err == nil; {
		if err = d.dispatch(ctx); err != nil {
			break
		}
		select {
		case <-end:
			return nil
		case msg := <-d.inbox:
			err = d.receive(ctx, msg)
			for began := time.Now(); err == nil && len(d.inbox) > 0 && time.Since(began) < turnTime; {
				err = d.receive(ctx, <-d.inbox)
			}
		case <-tick:
			err = d.poll(ctx)
		}
	}
	return err
}

// dispatch ends a turn. The commit comes before the orders, so that an attempt is counted before it can kill.
func (d *dispatcher) dispatch(ctx context.Context) error {
	if err := d.fill(ctx); err != nil {
		return err
	}
	if err := d.commit(ctx); err != nil {
		return err
	}
	d.hurry()
	d.herald()
	d.sendOrders()
	d.Metrics.observe(d)
	return nil
}

func (d *dispatcher) receive(ctx context.Context, msg *nats.Msg) error {
	if msg.Subject == d.Link.HeartbeatSubject() {
		d.hear(msg)
		return nil
	}
	var report wire.Report
	whole, err := d.reader.Read(msg, &report)
	if err != nil {
		d.warn("dropping a report", "error", err) // its worker's next heartbeat lacks the item
		d.Metrics.reports.Inc("unreadable")
	}
	if !whole {
		return nil
	}
	return d.merge(ctx, &report)
}

// poll does all that goes by the clock.
func (d *dispatcher) poll(ctx context.Context) error {
	d.callRoll()
	d.Stock.Tidy()
	if err := d.Check(len(d.fleet.workers)); err != nil {
		return err
	}
	for _, step := range [...]func(context.Context) error{d.follow, d.expire, d.checkpoint, d.recordFleet} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// windUp stores what a loop has when it ends, so that nothing in flight counts as having killed it.
// One that was told to end first takes what its workers have handed back.
func (d *dispatcher) windUp(ctx context.Context, told bool) error {
	if told && d.Link.Conn.FlushTimeout(time.Second) == nil {
		for waiting := len(d.inbox); waiting > 0; waiting-- {
			if err := d.receive(ctx, <-d.inbox); err != nil {
				return err
			}
		}
	}
	for _, w := range d.fleet.workers {
		d.dismiss(w, nil)
	}
	for _, sw := range d.sweeps {
		for _, s := range sw.searches {
			if s.changed {
				s.save()
			}
		}
	}
	if err := d.commit(ctx); err != nil {
		return err
	}
	return d.recordFleet(ctx)
}

// warn logs a kind of trouble at most once a minute.
func (d *dispatcher) warn(message string, attributes ...any) {
	if time.Since(d.warnedAt[message]) > time.Minute {
		d.warnedAt[message] = time.Now()
		d.Log.Warn(message, attributes...)
	}
}
