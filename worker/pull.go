package worker

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tcpsm/tcpsm/internal/wire"
)

const (
	// pullWait bounds one pull, so that a consumer that was lost with its server is noticed.
	pullWait = 2 * time.Second
	// pullExpiry ends it for the server if the worker is cut off. The server sends a heartbeat after half
	// of that, which must not come first: it could take the one place that there is for an item.
	pullExpiry = 3 * pullWait
	// drainWait bounds the round trip that ends a pull.
	drainWait = 500 * time.Millisecond
)

// pull is one thread. It takes one item at a time, so that no worker hoards what others could run.
func (w *worker) pull(ctx context.Context) {
	var consumer jetstream.Consumer
	for pause := retryAfter / 10; ctx.Err() == nil; {
		msg, err := w.next(ctx, &consumer)
		switch {
		case msg != nil:
			pause = retryAfter / 10
			w.handle(ctx, msg)
		case err != nil:
			consumer, pause = nil, min(2*pause, 10*retryAfter)
			sleep(ctx, pause)
		}
	}
}

// next returns an item, or nothing if none comes in time.
func (w *worker) next(ctx context.Context, consumer *jetstream.Consumer) (_ jetstream.Msg, err error) {
	ctx, cancel := context.WithTimeout(ctx, pullWait)
	defer cancel()
	if *consumer == nil {
		if *consumer, err = w.link.JS.Consumer(ctx, w.link.WorkStream(), w.link.WorkStream()); err != nil {
			return nil, err
		}
	}
	items, err := (*consumer).Messages(jetstream.PullMaxMessages(1), jetstream.PullExpiry(pullExpiry))
	if err != nil {
		return nil, err
	}
	defer items.Stop()
	msg, err := items.Next(jetstream.NextContext(ctx))
	if err == nil || ctx.Err() == nil {
		return msg, err
	}
	// The server may be answering the pull just now. Without a drain, that item would count as lost.
	items.Drain()
	msg, _ = items.Next(jetstream.NextMaxWait(drainWait))
	return msg, nil
}

// handle answers one item. The ack follows the report, so an item is never dropped unanswered; and
// whatever fails here, the item comes back by its deadline or by the coordinator's audit.
func (w *worker) handle(ctx context.Context, msg jetstream.Msg) {
	var item wire.Item
	err := w.link.Read(ctx, msg.Headers(), msg.Data(), &item)
	if err == nil && (len(item.Tasks) == 0 || item.Part != nil && len(item.Tasks) > 1) {
		err = wire.ErrUnreadable
	}
	if err != nil {
		if w.log.Warn("cannot read an item", "error", err); errors.Is(err, wire.ErrUnreadable) {
			w.metrics.items.Inc("unreadable")
			_ = msg.Term()
		}
		return
	}
	report := wire.Report{Item: item.ID, Attempt: item.Attempt, Version: w.identity.Version}
	itemCtx, done := w.running.add(ctx, &item, msg)
	defer done()
	if metadata, err := msg.Metadata(); err == nil && metadata.NumDelivered > 1 {
		report.Lost = true
	} else {
		report.Outcomes = w.run(itemCtx, &item)
	}
	if err := w.send(context.WithoutCancel(ctx), &report); err != nil {
		w.metrics.items.Inc("unsent")
		w.log.Info("cannot report an item; it will be run again", "item", item.ID, "error", err)
		return
	}
	w.metrics.items.Inc("reported")
	_ = msg.Ack()
}

func (w *worker) send(ctx context.Context, report *wire.Report) error {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	msg, err := w.link.Message(ctx, w.link.ReportSubject(), report)
	if err != nil {
		return err
	}
	ctx, cancel = context.WithTimeout(ctx, 3*time.Second)
	defer cancel()
	_, err = w.link.JS.PublishMsg(ctx, msg)
	return err
}
