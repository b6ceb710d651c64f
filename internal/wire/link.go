package wire

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"sync"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	protocolHeader = "Tcpsm-Protocol"
	// spillHeader names the object that holds a body too large for a message.
	spillHeader = "Tcpsm-Object"
	// SpillPrefix starts the names of those objects.
	SpillPrefix = "message-"
	headerRoom  = 4096
)

// ErrUnreadable matches the errors for a message that can never be read.
var ErrUnreadable = errors.New("unreadable message")

// Link is a connection to one cluster's subjects, streams and objects. No text of a user's is in
// any of their names.
type Link struct {
	Conn *nats.Conn
	JS   jetstream.JetStream

	cluster string
	mu      sync.Mutex
	objects jetstream.ObjectStore
}

// NewLink returns the link for a cluster name that the configuration has accepted.
func NewLink(conn *nats.Conn, cluster string) (*Link, error) {
	js, err := jetstream.New(conn)
	return &Link{Conn: conn, JS: js, cluster: cluster}, err
}

// WorkStream is the name of the stream of items, and of the consumer that all workers share.
func (l *Link) WorkStream() string { return l.cluster + "_work_" + Protocol }

// ReportStream is the name of the stream of reports.
func (l *Link) ReportStream() string { return l.cluster + "_reports_" + Protocol }

func (l *Link) bucket() string { return l.cluster + "_objects" }

// WorkSubject is the subject of a sweep's items.
func (l *Link) WorkSubject(sweep int64) string { return l.workPrefix() + strconv.FormatInt(sweep, 10) }

func (l *Link) workPrefix() string { return l.cluster + "." + Protocol + ".work." }

// ReportSubject is the subject of reports.
func (l *Link) ReportSubject() string { return l.cluster + "." + Protocol + ".report" }

// NoticeSubject is the subject of notices.
func (l *Link) NoticeSubject() string { return l.cluster + "." + Protocol + ".notice" }

// HeartbeatSubject is the same in all versions, so that both sides learn of a mismatch.
func (l *Link) HeartbeatSubject() string { return l.cluster + ".heartbeat" }

// Message encodes a body, through the object store if it is too large.
func (l *Link) Message(ctx context.Context, subject string, body any) (*nats.Msg, error) {
	data, err := json.Marshal(body)
	if err != nil {
		return nil, err
	}
	msg := &nats.Msg{Subject: subject, Data: data, Header: nats.Header{protocolHeader: {Protocol}}}
	if int64(len(data)) > max(l.Conn.MaxPayload(), 2*headerRoom)-headerRoom {
		name := SpillPrefix + rand.Text()
		msg.Data, msg.Header[spillHeader] = nil, []string{name}
		err = l.Put(ctx, name, data)
	}
	return msg, err
}

// Send publishes a body that may be lost.
func (l *Link) Send(ctx context.Context, subject string, body any) error {
	msg, err := l.Message(ctx, subject, body)
	if err != nil {
		return err
	}
	return l.Conn.PublishMsg(msg)
}

// Read decodes the body of a message.
func (l *Link) Read(ctx context.Context, header nats.Header, data []byte, body any) (err error) {
	if got := header.Get(protocolHeader); got != Protocol {
		return fmt.Errorf("%w: it has protocol %.20q, and this program has %q", ErrUnreadable, got, Protocol)
	}
	if name := header.Get(spillHeader); name != "" {
		if data, err = l.Fetch(ctx, name); errors.Is(err, jetstream.ErrObjectNotFound) {
			return fmt.Errorf("%w: its body is gone", ErrUnreadable)
		} else if err != nil {
			return err
		}
	}
	if err := json.Unmarshal(data, body); err != nil {
		return fmt.Errorf("%w: %w", ErrUnreadable, err)
	}
	return nil
}
