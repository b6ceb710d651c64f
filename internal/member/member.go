// Package member is a worker's side of the protocol: it takes orders, runs their items on its threads,
// reports, and beats. What an item means is left to a Work.
package member

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/sourcegraph/conc/pool"

	"github.com/tcpsm/tcpsm/internal/wire"
)

// Work is what a worker does. Its methods are called from several goroutines.
type Work interface {
	// Run returns the outcomes of a job, and at once when the context ends. The rest of the report is filled in.
	Run(ctx context.Context, job *Job) wire.Report
	// Heed takes the ceilings and the ended searches of some orders.
	Heed(orders *wire.Orders)
	// EndTerm says that a term is over.
	EndTerm(term int64)
	// Describe adds the rate and the clouds to a heartbeat.
	Describe(heartbeat *wire.Heartbeat)
	// Reported is told of each report, and why it could not be sent.
	Reported(report *wire.Report, err error)
}

// Member is one worker in a cluster.
type Member struct {
	link     *wire.Link
	log      *slog.Logger
	identity wire.Heartbeat
	work     Work
	queue    chan *Job
	reader   wire.Reader // of the subscription's goroutine

	mu       sync.Mutex
	jobs     map[*Job]struct{} // a job leaves only once its report is sent
	terms    map[int64]term
	pace     time.Duration
	heard    time.Time // the last orders
	mismatch error     // of the last answer, if that could not be read
}

// term is what the last orders of one said, and when.
type term struct {
	serial int64
	heard  time.Time
}

// New returns a member with a name, threads and memory.
func New(link *wire.Link, identity wire.Heartbeat, work Work, log *slog.Logger) *Member {
	// A coordinator sends two items for each thread, and two coordinators may overlap.
	const queuedPerThread = 4
	return &Member{
		link: link, log: log, identity: identity, work: work, queue: make(chan *Job, queuedPerThread*identity.Threads),
		jobs: map[*Job]struct{}{}, terms: map[int64]term{}, pace: wire.HeartbeatEvery,
	}
}

// Run works until the context ends. It then hands back what it has not finished, and says goodbye.
func (m *Member) Run(ctx context.Context) error {
	subscription, err := m.link.Conn.Subscribe(m.link.OrderSubject(m.identity.Worker), func(msg *nats.Msg) { m.take(ctx, msg) })
	if err == nil {
		err = subscription.SetPendingLimits(-1, -1) // a part may be large, and the coordinator bounds their number
	}
	if err != nil {
		return err
	}
	threads := pool.New()
	threads.Go(func() { m.beat(ctx) })
	for range m.identity.Threads {
		threads.Go(func() { m.thread(ctx) })
	}
	threads.Wait()
	_ = subscription.Unsubscribe() // the connection may be closed
	m.leave()
	return nil
}

func (m *Member) take(ctx context.Context, msg *nats.Msg) {
	var orders wire.Orders
	whole, err := m.reader.Read(msg, &orders)
	if errors.Is(err, wire.ErrOtherProtocol) {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.mismatch = err
		return
	} else if err != nil {
		m.log.Warn("cannot read some orders", "error", err) // the coordinator learns which items are missing
	}
	if whole {
		m.work.Heed(&orders)
		m.obey(ctx, &orders)
	}
}
