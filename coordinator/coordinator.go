package coordinator

import (
	"context"
	"errors"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tcpsm/tcpsm/coordinator/internal/dispatch"
	"github.com/tcpsm/tcpsm/coordinator/internal/pages"
	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/embedded"
	"github.com/tcpsm/tcpsm/internal/pause"
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/web"
	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/config"
)

const retryAfter = 500 * time.Millisecond

type coordinator struct {
	*Client
	stock   *stock.Stock
	metrics *dispatch.Metrics
	state   atomic.Pointer[state]
}

// Run coordinates all sweeps of the database until the context ends. While another coordinator
// leads, it stands by. It waits for Postgres and NATS and outlives their restarts; only bad settings
// or credentials make it fail.
func Run(ctx context.Context, cfg config.Config, log *slog.Logger) error {
	client, err := newClient(ctx, cfg, log)
	if err != nil {
		return unlessDone(ctx, err)
	}
	defer client.Close()
	registry := new(web.Registry)
	c := &coordinator{Client: client, stock: stock.Of(ctx, cfg.MemoryLimit), metrics: dispatch.NewMetrics(registry)}
	c.state.Store(&state{text: "waiting for Postgres or NATS"})
	dashboard := pages.Pages{Store: c.store, Stock: c.stock}.Dashboard(log)
	stop, err := web.Serve(ctx, c.cfg, web.Site{Health: c.health, Metrics: registry, Pages: dashboard}, log)
	if err != nil {
		return err
	}
	defer stop()
	for lastError, loggedAt := "", time.Now(); ; {
		err := c.term(ctx)
		if ctx.Err() != nil || store.Refused(err) || wire.Refused(err) || errors.Is(err, embedded.ErrNATSStart) {
			return unlessDone(ctx, err)
		}
		c.state.Store(&state{text: "waiting for Postgres or NATS: " + err.Error()})
		if err.Error() != lastError || time.Since(loggedAt) > time.Minute {
			lastError, loggedAt = err.Error(), time.Now()
			log.Warn("cannot coordinate; trying again", "error", err)
		}
		pause.For(ctx, retryAfter)
	}
}

func unlessDone(ctx context.Context, err error) error {
	select {
	case <-ctx.Done():
		return nil
	default:
		return err
	}
}

// term waits for the lead and keeps it until something fails. The embedded NATS lives as long.
func (c *coordinator) term(ctx context.Context) error {
	if err := c.store.Migrate(ctx); err != nil {
		return err
	}
	lead, err := c.store.Lead(ctx, func(leader string) {
		c.state.Store(&state{stateStandby, true})
		c.log.Info("another coordinator leads; standing by", "leader", leader)
	})
	if err != nil {
		return err
	}
	defer lead.Close()
	options := []nats.Option{wire.LogOutages(ctx, c.log)}
	var server *embedded.NATS
	if c.cfg.NATSURL == "" {
		if server, err = embedded.StartNATS(ctx, c.cfg); err != nil {
			return err
		}
		defer server.Close()
		options = append(options, server.Options()...)
	}
	conn, err := wire.Connect(c.cfg, "tcpsm coordinator", options...)
	if err != nil {
		return err
	}
	defer conn.Close()
	link, err := wire.NewLink(conn, c.cfg.Cluster)
	if err == nil {
		// Without it every worker's copy of every cloud would come from Postgres, through this process.
		err = link.CheckJetStream(ctx)
	}
	if err != nil {
		return err
	}
	c.log.Info("leading", "nats", wire.Servers(c.cfg))
	v := c.newVigil(link, server)
	defer v.stall.Stop()
	return dispatch.Run(ctx, dispatch.Services{Store: c.store, Lead: lead, Link: link, Stock: c.stock, Log: c.log, Metrics: c.metrics, Check: v.check})
}
