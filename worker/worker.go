// Package worker pulls work items from NATS and checks their samples. It needs no database.
package worker

import (
	"context"
	"crypto/rand"
	"errors"
	"log/slog"
	"os"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/sourcegraph/conc/pool"

	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/version"
	"github.com/tcpsm/tcpsm/internal/web"
	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/config"
)

// retryAfter is the pause before trying NATS again.
const retryAfter = 50 * time.Millisecond

type worker struct {
	link     *wire.Link
	log      *slog.Logger
	identity wire.Heartbeat
	loader   *task.Loader
	searches *searches
	running  *running
	metrics  metrics
	hungers  atomic.Int64 // counts the notices that ask for work back
	rollCall chan struct{}
}

// Run works until the context ends, and then hands back what it has not finished. It waits for NATS
// and for a coordinator, and outlives both; only bad settings or credentials make it fail.
func Run(ctx context.Context, cfg config.Config, log *slog.Logger) error {
	cfg, err := cfg.Complete()
	if err != nil {
		return err
	}
	host, _ := os.Hostname() // it is only a label
	w := &worker{
		log: log, searches: newSearches(2*cfg.Threads + 2), running: newRunning(), rollCall: make(chan struct{}, 1),
		identity: wire.Heartbeat{Worker: rand.Text()[:12], Host: host, Version: version.String(), Threads: cfg.Threads},
	}
	var connection atomic.Pointer[nats.Conn]
	registry := new(web.Registry)
	w.metrics.register(registry, w.running)
	stop, err := web.Serve(ctx, cfg, web.Site{Metrics: registry, Health: func(context.Context) (string, bool) {
		if conn := connection.Load(); conn != nil && conn.IsConnected() {
			return "connected", true
		}
		return "waiting for NATS", false
	}}, log)
	if err != nil {
		return err
	}
	defer stop()

	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	conn, err := w.connect(ctx, cfg, fail)
	if conn == nil {
		return err
	}
	defer conn.Close()
	connection.Store(conn)
	if w.link, err = wire.NewLink(conn, cfg.Cluster); err != nil {
		return err
	}
	if err := w.work(ctx); err != nil || !errors.Is(context.Cause(ctx), errClosed) {
		return err
	}
	return context.Cause(ctx)
}

var errClosed = errors.New("NATS closed the connection for good")

// connect returns nil and no error if the context ends first.
func (w *worker) connect(ctx context.Context, cfg config.Config, fail context.CancelCauseFunc) (*nats.Conn, error) {
	handlers := []nats.Option{
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil && ctx.Err() == nil {
				w.log.Info("lost NATS; reconnecting", "error", err)
			}
		}),
		nats.ReconnectHandler(func(*nats.Conn) { w.log.Info("NATS is back") }),
	}
	for attempt, warnAt := 0, time.Now().Add(5*time.Second); ctx.Err() == nil; attempt++ {
		conn, err := wire.Connect(cfg, "tcpsm worker "+w.identity.Worker, handlers...)
		if err == nil {
			conn.SetClosedHandler(func(c *nats.Conn) { fail(errors.Join(errClosed, c.LastError())) })
			w.log.Info("worker connected", "worker", w.identity.Worker, "threads", cfg.Threads, "nats", wire.Servers(cfg))
			return conn, nil
		}
		if cfg.NATSURL != "" && wire.Refused(err) {
			return nil, err
		}
		if time.Now().After(warnAt) {
			warnAt = time.Now().Add(time.Minute)
			w.log.Warn("waiting for NATS", "error", err)
		}
		sleep(ctx, min(time.Duration(attempt+1)*retryAfter/10, time.Second))
	}
	return nil, nil
}

func (w *worker) work(ctx context.Context) error {
	w.loader = task.NewLoader(func(ctx context.Context, hash task.Hash) ([]byte, error) {
		// Other items may wait for the same geometry, so the end of this one must not end the fetch.
		return w.link.Fetch(context.WithoutCancel(ctx), string(hash))
	})
	if _, err := w.link.Conn.Subscribe(w.link.NoticeSubject(), func(msg *nats.Msg) { w.heed(ctx, msg) }); err != nil {
		return err
	}
	threads := pool.New()
	threads.Go(func() { w.beat(ctx) })
	threads.Go(func() { w.running.keepAlive(ctx) })
	for range w.identity.Threads {
		threads.Go(func() { w.pull(ctx) })
	}
	threads.Wait()
	w.leave(context.WithoutCancel(ctx))
	return nil
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
