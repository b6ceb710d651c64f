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
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/web"
	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/config"
)

const retryAfter = 500 * time.Millisecond

// The states of a coordinator that is healthy.
const stateStandby, stateLeading = "standby", "leading"

// doorEvery is how often a coordinator checks that workers are still led to its embedded NATS.
const doorEvery = time.Second

type coordinator struct {
	*Client
	stock   *stock.Stock
	metrics *dispatch.Metrics
	state   atomic.Pointer[state]
}

// state is what the health check reports.
type state struct {
	text    string
	healthy bool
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
		select {
		case <-ctx.Done():
		case <-time.After(retryAfter):
		}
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

func (c *coordinator) health(context.Context) (string, bool) {
	now := c.state.Load()
	return now.text, now.healthy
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
	return dispatch.Run(ctx, dispatch.Services{
		Store: c.store, Lead: lead, Link: link, Stock: c.stock, Log: c.log, Metrics: c.metrics, Check: c.checker(link, server),
	})
}

// checker returns a function that keeps the state of a leader up to date, and says when its NATS is of no
// more use. The server is nil unless it is the embedded one.
func (c *coordinator) checker(link *wire.Link, server *embedded.NATS) func(workers int) error {
	var refusal error // that of a subscription is told only once
	doorAt := time.Now()
	return func(workers int) error {
		if refused := link.Refusal(); refused != nil && refusal == nil {
			refusal = refused
			c.log.Warn("NATS refuses this coordinator a right that it needs", "error", refused)
		}
		switch {
		case link.Conn.IsClosed():
			return errors.Join(errors.New("NATS closed the connection"), link.Conn.LastError())
		case !link.Conn.IsConnected():
			c.state.Store(&state{text: "waiting for NATS at " + wire.Servers(c.cfg)})
			refusal = nil
		case refusal != nil && workers == 0:
			c.state.Store(&state{text: refusal.Error()})
		default:
			c.state.Store(&state{stateLeading, true})
		}
		if server != nil && time.Since(doorAt) > doorEvery {
			if doorAt = time.Now(); !server.Found() {
				return errors.New("another process has taken over the NATS of the data directory")
			}
		}
		return nil
	}
}
