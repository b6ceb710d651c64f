package wire

import (
	"bytes"
	"crypto/rand"
	"errors"
	"math"
	"net"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/sourcegraph/conc"
)

// line is a connection that loses everything, in silence, once it has carried some bytes.
type line struct {
	net.Conn
	left  atomic.Int64
	delay atomic.Int64 // for each byte that is read
}

func (l *line) Dial(network, address string) (_ net.Conn, err error) {
	l.Conn, err = new(net.Dialer).Dial(network, address)
	return l, err
}

func (l *line) Read(p []byte) (int, error) {
	for {
		n, err := l.Conn.Read(p)
		if time.Sleep(time.Duration(int64(n) * l.delay.Load())); err != nil || l.left.Add(-int64(n)) >= 0 {
			return n, err
		}
	}
}

func (l *line) Write(p []byte) (int, error) {
	if l.left.Add(-int64(len(p))) < 0 {
		return len(p), nil
	}
	return l.Conn.Write(p)
}

const objectSize = 1 << 20

// linkWithObject returns a link to a server of its own, and the data of its object "x".
func linkWithObject(t *testing.T) (*Link, *line, []byte) {
	check := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	s, err := server.NewServer(&server.Options{Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, JetStream: true, StoreDir: t.TempDir()})
	check(err)
	t.Cleanup(s.Shutdown)
	if s.Start(); !s.ReadyForConnections(time.Minute) {
		t.Fatal("NATS did not come up")
	}
	wire, data := new(line), make([]byte, objectSize)
	wire.left.Store(math.MaxInt64)
	conn, err := nats.Connect(s.ClientURL(), nats.SetCustomDialer(wire), nats.Timeout(time.Minute))
	check(err)
	t.Cleanup(conn.Close)
	link, err := NewLink(conn, "test")
	check(err)
	_, err = link.Provision(t.Context())
	check(err)
	_, _ = rand.Read(data)
	check(link.Put(t.Context(), "x", data))
	return link, wire, data
}

func TestATransferThatIsCutOffEnds(t *testing.T) {
	t.Parallel()
	var cases conc.WaitGroup // all they do is wait
	defer cases.Wait()
	for _, carried := range []int64{0, objectSize / 2} {
		for name, move := range map[string]func(*Link, []byte) error{
			"fetch": func(l *Link, _ []byte) error { _, err := l.Fetch(t.Context(), "x"); return err },
			"put":   func(l *Link, data []byte) error { return l.Put(t.Context(), "y", data) },
		} {
			link, wire, data := linkWithObject(t)
			wire.left.Store(carried)
			cases.Go(func() {
				if err := move(link, data); !errors.Is(err, errStalled) {
					t.Errorf("%s, cut after %d bytes: %v", name, carried, err)
				}
			})
		}
	}
}

func TestASlowTransferGoesOn(t *testing.T) {
	t.Parallel()
	link, wire, data := linkWithObject(t)
	wire.delay.Store(int64((longestStall + 2*time.Second) / objectSize))
	if got, err := link.Fetch(t.Context(), "x"); err != nil || !bytes.Equal(got, data) {
		t.Errorf("got %d bytes, and %v", len(got), err)
	}
}
