package coordinator

import (
	"context"
	"errors"
	"time"

	"github.com/tcpsm/tcpsm/internal/embedded"
	"github.com/tcpsm/tcpsm/internal/wire"
)

// The states of a coordinator that is healthy.
const stateStandby, stateLeading = "standby", "leading"

// doorEvery is how often a leader checks that workers are still led to its embedded NATS.
const doorEvery = time.Second

// state is what the health check reports.
type state struct {
	text    string
	healthy bool
}

func (c *coordinator) health(context.Context) (string, bool) {
	now := c.state.Load()
	return now.text, now.healthy
}

// vigil keeps the state of a leader up to date.
type vigil struct {
	c      *coordinator
	link   *wire.Link
	server *embedded.NATS // nil for a configured one

	stall   *time.Timer // fires when the loop has long not checked
	refusal error       // that of a subscription is told only once
	doorAt  time.Time
}

func (c *coordinator) newVigil(link *wire.Link, server *embedded.NATS) *vigil {
	return &vigil{c: c, link: link, server: server, doorAt: time.Now(), stall: time.AfterFunc(wire.Silence, func() {
		const text = "the coordinator stands still: Postgres is slow to answer, or this process was suspended"
		c.state.Store(&state{text: text})
		c.log.Warn(text)
	})}
}

// check is called by the loop, and says when its NATS is of no more use.
func (v *vigil) check(workers int) error {
	v.stall.Reset(wire.Silence)
	if refused := v.link.Refusal(); refused != nil && v.refusal == nil {
		v.refusal = refused
		v.c.log.Warn("NATS refuses this coordinator a right that it needs", "error", refused)
	}
	switch conn := v.link.Conn; {
	case conn.IsClosed():
		return errors.Join(errors.New("NATS closed the connection"), conn.LastError())
	case !conn.IsConnected():
		v.refusal = nil
		v.c.state.Store(&state{text: "waiting for NATS at " + wire.Servers(v.c.cfg)})
	case v.refusal != nil && workers == 0:
		v.c.state.Store(&state{text: v.refusal.Error()})
	default:
		v.c.state.Store(&state{stateLeading, true})
	}
	if v.server != nil && time.Since(v.doorAt) > doorEvery {
		if v.doorAt = time.Now(); !v.server.Found() {
			return errors.New("another process has taken over the NATS of the data directory")
		}
	}
	return nil
}
