package member

import (
	"context"
	"fmt"
	"time"

	"github.com/tcpsm/tcpsm/internal/pause"
	"github.com/tcpsm/tcpsm/internal/wire"
)

const (
	// firstPause follows a first heartbeat that has no answer, since a coordinator may be starting beside
	// the worker. The pauses double from there.
	firstPause = 2 * time.Millisecond
	// termOver is the silence after which the items and searches of a term are given up.
	termOver = 2 * wire.Silence
)

func (m *Member) beat(ctx context.Context) {
	for wait := firstPause; ctx.Err() == nil; wait *= 2 {
		heartbeat := m.identity
		m.work.Describe(&heartbeat)
		m.mu.Lock()
		ended := m.account(&heartbeat)
		if wait = min(wait, m.pace); !m.heard.IsZero() {
			wait = m.pace
		}
		m.mu.Unlock()
		_ = m.link.Send(m.link.HeartbeatSubject(), m.link.OrderSubject(heartbeat.Worker), &heartbeat) // its answer is missed
		for _, term := range ended {
			m.work.EndTerm(term)
		}
		pause.For(ctx, wait)
	}
}

// account adds the items and the marks to a heartbeat, and returns the terms that it has given up.
func (m *Member) account(heartbeat *wire.Heartbeat) (ended []int64) {
	for id, t := range m.terms {
		if time.Since(t.heard) > termOver {
			ended = append(ended, id)
			delete(m.terms, id)
		} else {
			heartbeat.Seen = append(heartbeat.Seen, wire.Mark{Term: id, Serial: t.serial})
		}
	}
	for job := range m.jobs {
		if _, lasts := m.terms[job.Term]; !lasts {
			job.stop()
		}
		heartbeat.Items = append(heartbeat.Items, job.ID)
	}
	return ended
}

// leave says goodbye. If that is lost, the coordinator notices the silence.
func (m *Member) leave() {
	goodbye := m.identity
	goodbye.Threads = 0
	if m.link.Send(m.link.HeartbeatSubject(), "", &goodbye) == nil {
		_ = m.link.Conn.FlushTimeout(time.Second)
	}
}

// Served reports whether a coordinator has sent orders lately, and still can. If not, it returns what is wrong with
// one that answered, or nil.
func (m *Member) Served() (bool, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if time.Since(m.heard) < wire.Silence && m.link.Conn.IsConnected() {
		return true, nil
	}
	if m.mismatch != nil {
		return false, fmt.Errorf("the coordinator cannot be worked for: %w", m.mismatch)
	}
	return false, nil
}
