package worker

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tcpsm/tcpsm/internal/member"
	"github.com/tcpsm/tcpsm/internal/wire"
)

const (
	// quietTrouble is how long a worker may be unable to work before its log says so. Services start in any order.
	quietTrouble = 3 * time.Second
	// remindEvery is how often it says the same again.
	remindEvery = time.Minute
	watchEvery  = 500 * time.Millisecond
)

// health is why the worker cannot work, for its log and its health check.
type health struct {
	log    *slog.Logger
	member atomic.Pointer[member.Member] // once it is connected

	mu       sync.Mutex
	trouble  error
	since    time.Time // that there is any
	logged   string
	loggedAt time.Time
}

// set takes nil when all is well.
func (h *health) set(trouble error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.trouble == nil {
		h.since = time.Now()
	}
	switch h.trouble = trouble; {
	case trouble == nil && h.logged != "":
		h.logged = ""
		h.log.Info("a coordinator answers")
	case trouble == nil || time.Since(h.since) < quietTrouble:
	case trouble.Error() != h.logged || time.Since(h.loggedAt) > remindEvery:
		h.logged, h.loggedAt = trouble.Error(), time.Now()
		h.log.Warn("this worker is idle", "error", trouble)
	}
}

func (h *health) report(context.Context) (state string, healthy bool) {
	if m := h.member.Load(); m != nil { // at once, since work may begin and end between two looks of watch
		if served, _ := m.Served(); served {
			return "connected", true
		}
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.trouble == nil {
		return "waiting for a coordinator", false
	}
	return h.trouble.Error(), false
}

// watch keeps the health up to date until the context ends.
func (w *worker) watch(ctx context.Context, m *member.Member) {
	var refusal error // that of a subscription is told only once
	w.health.set(fmt.Errorf("waiting for a coordinator of the cluster %q", w.cfg.Cluster))
	for tick := time.Tick(watchEvery); ; {
		select {
		case <-ctx.Done():
			return
		case <-tick:
		}
		w.stock.Tidy()
		if refused := w.link.Refusal(); refused != nil && refusal == nil {
			refusal = refused
			w.log.Warn("NATS refuses this worker a right that it needs", "error", refused)
		}
		w.health.set(w.diagnose(ctx, m, refusal))
	}
}

func (w *worker) diagnose(ctx context.Context, m *member.Member, refusal error) error {
	switch served, err := m.Served(); {
	case served || err != nil:
		return err
	case !w.link.Conn.IsConnected():
		return fmt.Errorf("waiting for NATS at %s", wire.Servers(w.cfg))
	case refusal != nil:
		return refusal
	}
	if err := w.link.CheckJetStream(ctx); err != nil {
		return err
	}
	return fmt.Errorf("no coordinator of the cluster %q answers on NATS at %s; start one, or give both the same cluster and nats_url",
		w.cfg.Cluster, wire.Servers(w.cfg))
}
