package wire

import (
	"errors"
	"math/rand/v2"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tcpsm/tcpsm/internal/compact"
)

const (
	protocolHeader = "Tcpsm-Protocol"
	// pieceHeader is on each piece of a body that is too large for one message: the body's random name,
	// the number of the piece from 1, and how many there are.
	pieceHeader = "Tcpsm-Piece"
	// headerRoom is more than those two take of a message's payload.
	headerRoom = 128
)

// Link is a connection to one cluster's subjects. No text of a user's is in any of their names.
type Link struct {
	Conn *nats.Conn

	js      jetstream.JetStream
	cluster string
	refusal atomic.Pointer[error]
}

// NewLink returns the link for a cluster name that the configuration has accepted.
func NewLink(conn *nats.Conn, cluster string) (*Link, error) {
	js, err := jetstream.New(conn)
	l := &Link{Conn: conn, js: js, cluster: cluster}
	conn.SetErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
		if errors.Is(err, nats.ErrPermissionViolation) || errors.Is(err, nats.ErrMaxSubscriptionsExceeded) {
			l.refusal.Store(&err)
		}
	})
	return l, err
}

// Refusal returns what the server has refused since the last call, or nil. It tells that only on the side.
func (l *Link) Refusal() error {
	if err := l.refusal.Swap(nil); err != nil {
		return *err
	}
	return nil
}

// HeartbeatSubject is the same in all versions. A heartbeat names a subject for the answer, so that both
// sides learn of a mismatch.
func (l *Link) HeartbeatSubject() string { return l.cluster + ".heartbeat" }

// OrderSubject is that of a worker with a ValidName.
func (l *Link) OrderSubject(worker string) string { return l.cluster + ".orders." + worker }

// ValidName reports whether a worker's name can be part of a subject.
func ValidName(name string) bool {
	const allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-"
	return name != "" && len(name) <= 64 && strings.Trim(name, allowed) == ""
}

// ReportSubject is that of a term's reports.
func (l *Link) ReportSubject(term int64) string {
	return l.cluster + ".reports." + strconv.FormatInt(term, 10)
}

// Send publishes a body, in as many pieces as the server demands. The subject for an answer may be "".
func (l *Link) Send(subject, answer string, body any) error {
	data, err := compact.Marshal(body)
	if err != nil {
		return err
	}
	msg := nats.Msg{Subject: subject, Reply: answer, Data: data, Header: nats.Header{protocolHeader: {Protocol}}}
	size := max(1, int(l.Conn.MaxPayload())-headerRoom)
	if len(data) <= size {
		return l.Conn.PublishMsg(&msg)
	}
	p := piece{body: rand.Uint64(), of: (len(data) + size - 1) / size}
	for ; len(data) > 0 && err == nil; data = data[len(msg.Data):] {
		p.number++
		msg.Data, msg.Header[pieceHeader] = data[:min(size, len(data))], []string{p.String()}
		err = l.Conn.PublishMsg(&msg)
	}
	return err
}
