package worker

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tcpsm/tcpsm/internal/wire"
)

// beat tells the coordinator that this worker exists, and stops the items that it no longer wants.
func (w *worker) beat(ctx context.Context) {
	heartbeat, mismatched := w.identity, false
	counted, countedAt := uint64(0), time.Now()
	for tick := time.Tick(wire.HeartbeatEvery); ; {
		if elapsed := time.Since(countedAt); elapsed >= 2*wire.HeartbeatEvery {
			samples := w.metrics.samples.Get()
			heartbeat.SamplesPerSecond = float64(samples-counted) / elapsed.Seconds()
			counted, countedAt = samples, time.Now()
		}
		heartbeat.Items = w.running.ids()
		orders, err := w.ask(ctx, heartbeat)
		w.running.stop(func(item *wire.Item) bool { return slices.Contains(orders.Stop, item.ID) })
		if errors.Is(err, wire.ErrUnreadable) && !mismatched {
			w.log.Error("the coordinator is another version, so this worker stays idle", "error", err)
		}
		mismatched = errors.Is(err, wire.ErrUnreadable)
		select {
		case <-ctx.Done():
			return
		case <-tick:
		case <-w.rollCall:
		}
	}
}

func (w *worker) ask(ctx context.Context, heartbeat wire.Heartbeat) (orders wire.Orders, err error) {
	ctx, cancel := context.WithTimeout(ctx, wire.HeartbeatEvery)
	defer cancel()
	msg, err := w.link.Message(ctx, w.link.HeartbeatSubject(), heartbeat)
	if err == nil {
		msg, err = w.link.Conn.RequestMsgWithContext(ctx, msg)
	}
	if err == nil {
		err = w.link.Read(ctx, msg.Header, msg.Data, &orders)
	}
	return orders, err
}

// leave says goodbye. If that is lost, the coordinator notices the silence.
func (w *worker) leave(ctx context.Context) {
	goodbye := w.identity
	goodbye.Threads = 0
	if w.link.Send(ctx, w.link.HeartbeatSubject(), goodbye) == nil {
		_ = w.link.Conn.FlushTimeout(time.Second)
	}
	w.log.Info("worker left", "worker", w.identity.Worker, "samples", w.metrics.samples.Get())
}

func (w *worker) heed(ctx context.Context, msg *nats.Msg) {
	var notice wire.Notice
	if err := w.link.Read(ctx, msg.Header, msg.Data, &notice); err != nil {
		w.log.Warn("cannot read a notice", "error", err)
		return
	}
	for _, c := range notice.Ceilings {
		w.searches.share(c)
	}
	for _, ended := range notice.Ended {
		w.searches.forget(ended)
		w.running.stop(func(item *wire.Item) bool {
			return item.Part != nil && ended == wire.Search{Run: item.Run, Instance: item.Tasks[0].Instance}
		})
	}
	if notice.Hungry {
		w.hungers.Add(1)
	}
	if notice.RollCall {
		select {
		case w.rollCall <- struct{}{}:
		default:
		}
	}
}
