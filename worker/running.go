package worker

import (
	"context"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tcpsm/tcpsm/internal/wire"
)

// running is the items under way.
type running struct {
	mu    sync.Mutex
	items map[*wire.Item]job
}

type job struct {
	msg  jetstream.Msg
	stop context.CancelFunc
}

func newRunning() *running { return &running{items: map[*wire.Item]job{}} }

// add returns the context of an item, and the function to call when it has been answered.
func (r *running) add(ctx context.Context, item *wire.Item, msg jetstream.Msg) (context.Context, func()) {
	ctx, stop := context.WithCancel(ctx)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.items[item] = job{msg, stop}
	return ctx, func() {
		stop()
		r.mu.Lock()
		defer r.mu.Unlock()
		delete(r.items, item)
	}
}

func (r *running) each(do func(*wire.Item, job)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for item, j := range r.items {
		do(item, j)
	}
}

func (r *running) ids() (ids []int64) {
	r.each(func(item *wire.Item, _ job) { ids = append(ids, item.ID) })
	return ids
}

func (r *running) stop(unwanted func(*wire.Item) bool) {
	r.each(func(item *wire.Item, j job) {
		if unwanted(item) {
			j.stop()
		}
	})
}

// keepAlive tells NATS that the items are still being worked on, however long one check takes.
func (r *running) keepAlive(ctx context.Context) {
	for tick := time.Tick(wire.InProgressEvery); ; {
		select {
		case <-ctx.Done():
			return
		case <-tick:
			r.each(func(_ *wire.Item, j job) { _ = j.msg.InProgress() }) // without NATS the item is run again
		}
	}
}
