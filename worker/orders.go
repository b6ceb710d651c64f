package worker

import (
	"context"

	"github.com/sourcegraph/conc/panics"

	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/wire"
)

// Heed passes on what a coordinator knows and expects.
func (w *worker) Heed(orders *wire.Orders) {
	for _, c := range orders.Ceilings {
		w.stock.Share(stock.Key{Term: orders.Term, Run: c.Run, Instance: c.Instance}, c.Value)
	}
	for _, ended := range orders.Ended {
		w.stock.Forget(stock.Key{Term: orders.Term, Run: ended.Run, Instance: ended.Instance})
	}
	if orders.Expect != nil {
		select {
		case w.expected <- orders:
		default:
		}
	}
}

// prepare builds the indexes of the tasks that it is told to expect, and leaves them in the stock. An item
// would meet any failure again.
func (w *worker) prepare(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case orders := <-w.expected:
			key := stock.Key{Term: orders.Term} // no instance has the number 0
			_ = panics.Try(func() {
				lease, err := w.stock.Open(ctx, key, stock.Request{Task: orders.Expect, Source: w.link.Source(orders.Term, orders.Chunk, false)})
				if err == nil {
					defer lease.Close()
					_ = lease.Build(ctx)
				}
			})
			w.stock.Forget(key)
		}
	}
}

// EndTerm forgets the searches of a term.
func (w *worker) EndTerm(term int64) { w.stock.ForgetTerm(term) }

// Describe completes a heartbeat.
func (w *worker) Describe(heartbeat *wire.Heartbeat) {
	heartbeat.SamplesPerSecond, heartbeat.Clouds = w.metrics.samplesPerSecond(), w.stock.Clouds()
}

// Reported counts a report.
func (w *worker) Reported(report *wire.Report, err error) {
	if err != nil {
		w.metrics.items.Inc("unsent")
		w.log.Info("cannot report an item; it will be run again", "item", report.Item, "error", err)
		return
	}
	w.metrics.items.Inc("reported")
}
