// Package worker takes work items from NATS and checks their samples. It needs no database.
package worker

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/sourcegraph/conc"

	"github.com/tcpsm/tcpsm/internal/member"
	"github.com/tcpsm/tcpsm/internal/memory"
	"github.com/tcpsm/tcpsm/internal/pause"
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/version"
	"github.com/tcpsm/tcpsm/internal/web"
	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/config"
)

// retryStep is how much longer each pause before trying NATS again is, up to a second.
const retryStep = 5 * time.Millisecond

type worker struct {
	cfg      config.Config
	log      *slog.Logger
	identity wire.Heartbeat
	stock    *stock.Stock
	metrics  metrics
	health   health
	link     *wire.Link
	expected chan *wire.Orders // one at a time
}

// Run works until the context ends, and then hands back what it has not finished. It waits for NATS
// and for a coordinator, and outlives both; only bad settings or credentials make it fail.
func Run(ctx context.Context, cfg config.Config, log *slog.Logger) error {
	cfg, err := cfg.Complete()
	if err != nil {
		return err
	}
	host, _ := os.Hostname() // it is only a label
	w := &worker{cfg: cfg, log: log, stock: stock.Of(ctx, cfg.MemoryLimit), health: health{log: log}, expected: make(chan *wire.Orders)}
	w.identity = wire.Heartbeat{Worker: rand.Text()[:12], Host: host, Version: version.String(), Threads: cfg.Threads, Memory: w.stock.Room()}
	w.health.set(errors.New("waiting for NATS"))
	registry := new(web.Registry)
	w.metrics.register(registry)
	stop, err := web.Serve(ctx, cfg, web.Site{Metrics: registry, Health: w.health.report}, log)
	if err != nil {
		return err
	}
	defer stop()

	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	conn, err := w.connect(ctx, fail)
	if conn == nil {
		return err
	}
	defer conn.Close()
	if w.link, err = wire.NewLink(conn, cfg.Cluster); err != nil {
		return err
	}
	m := member.New(w.link, w.identity, w, log)
	w.health.member.Store(m)
	var beside conc.WaitGroup
	beside.Go(func() { w.watch(ctx, m) })
	beside.Go(func() { w.prepare(ctx) })
	err = m.Run(ctx)
	fail(err)
	beside.Wait()
	log.Info("worker left", "worker", w.identity.Worker, "samples", w.metrics.samples.Get())
	if cause := context.Cause(ctx); errors.Is(cause, errClosed) {
		return cause
	}
	return err
}

var errClosed = errors.New("NATS closed the connection for good")

// connect returns nil and no error if the context ends first.
func (w *worker) connect(ctx context.Context, fail context.CancelCauseFunc) (*nats.Conn, error) {
	for wait := retryStep; ctx.Err() == nil; wait = min(wait+retryStep, time.Second) {
		conn, err := wire.Connect(w.cfg, "tcpsm worker "+w.identity.Worker, wire.LogOutages(ctx, w.log))
		if err == nil {
			conn.SetClosedHandler(func(c *nats.Conn) { fail(errors.Join(errClosed, c.LastError())) })
			w.log.Info("worker connected", "worker", w.identity.Worker, "threads", w.cfg.Threads,
				"memory", memory.Text(w.identity.Memory), "nats", wire.Servers(w.cfg))
			return conn, nil
		}
		if w.cfg.NATSURL != "" && wire.Refused(err) {
			return nil, err
		}
		w.health.set(fmt.Errorf("waiting for NATS: %w", err))
		pause.For(ctx, wait)
	}
	return nil, nil
}
