package member

import (
	"context"
	"slices"
	"time"

	"github.com/tcpsm/tcpsm/internal/wire"
)

// ShortestSlice is how long even a hurried job runs. Handing work back takes a millisecond or two.
const ShortestSlice = 10 * time.Millisecond

// Job is an item that has arrived and is not reported yet.
type Job struct {
	wire.Item
	Term  int64
	Chunk int // as in its orders

	hurry chan struct{}
	ctx   context.Context
	stop  context.CancelFunc
}

// Hurry is closed when the coordinator wants the rest of the item soon.
func (j *Job) Hurry() <-chan struct{} { return j.hurry }

// Hurried reports whether it is.
func (j *Job) Hurried() bool {
	select {
	case <-j.hurry:
		return true
	default:
		return false
	}
}

// obey queues new items, and hurries or stops those that the orders name. An item that it drops is
// missing from the next heartbeat, and so is sent again.
func (m *Member) obey(ctx context.Context, orders *wire.Orders) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.heard, m.mismatch = time.Now(), nil
	m.terms[orders.Term], m.pace = term{orders.Serial, m.heard}, min(max(orders.Pace, wire.HeartbeatEvery), wire.Silence/2)
	for _, item := range orders.Items {
		if len(item.Tasks) == 0 || item.Part != nil && len(item.Tasks) > 1 || len(m.queue) == cap(m.queue) {
			continue
		}
		job := &Job{Item: item, Term: orders.Term, Chunk: orders.Chunk, hurry: make(chan struct{})}
		job.ctx, job.stop = context.WithCancel(ctx)
		m.jobs[job] = struct{}{}
		m.queue <- job
	}
	if len(orders.Hurry)+len(orders.Stop) == 0 {
		return
	}
	for job := range m.jobs {
		if job.Term == orders.Term && slices.Contains(orders.Hurry, job.ID) && !job.Hurried() {
			close(job.hurry)
		}
		if job.Term == orders.Term && slices.Contains(orders.Stop, job.ID) {
			job.stop()
		}
	}
}

// thread runs one job at a time. What is still queued when the worker leaves, its goodbye hands back.
func (m *Member) thread(ctx context.Context) {
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case job := <-m.queue:
			report := m.work.Run(job.ctx, job)
			report.Worker, report.Version, report.Item, report.Attempt = m.identity.Worker, m.identity.Version, job.ID, job.Attempt
			m.work.Reported(&report, m.link.Send(m.link.ReportSubject(job.Term), "", &report))
			job.stop()
			m.mu.Lock()
			delete(m.jobs, job)
			m.mu.Unlock()
		}
	}
}
