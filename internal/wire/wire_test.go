package wire

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"math"
	"net"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/sourcegraph/conc"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// line is a connection that may be slow.
type line struct {
	net.Conn
	delay atomic.Int64 // for each byte that is read
}

func (l *line) Dial(network, address string) (_ net.Conn, err error) {
	l.Conn, err = new(net.Dialer).Dial(network, address)
	return l, err
}

func (l *line) Read(p []byte) (int, error) {
	n, err := l.Conn.Read(p)
	time.Sleep(time.Duration(int64(n) * l.delay.Load()))
	return n, err
}

// links returns two on a server of their own, and the line of the second.
func links(t *testing.T, maxPayload int32) (coordinator, worker *Link, _ *line) {
	s, err := server.NewServer(&server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, JetStream: true, StoreDir: t.TempDir(), MaxPayload: maxPayload,
	})
	check(t, err)
	t.Cleanup(s.Shutdown)
	if s.Start(); !s.ReadyForConnections(time.Minute) {
		t.Fatal("NATS did not come up")
	}
	connect := func(l *line) *Link {
		conn, err := nats.Connect(s.ClientURL(), nats.SetCustomDialer(l), nats.Timeout(time.Minute))
		check(t, err)
		t.Cleanup(conn.Close)
		link, err := NewLink(conn, "test")
		check(t, err)
		return link
	}
	second := new(line)
	return connect(new(line)), connect(second), second
}

func TestABodyOfAnySizeArrivesWholeOrNotAtAll(t *testing.T) {
	t.Parallel()
	link, _, _ := links(t, 1024)
	subscription, err := link.Conn.SubscribeSync("x")
	check(t, err)
	var reader Reader
	for _, size := range []int{0, 890, 893, 894, 1789, 1790, 5000} {
		for _, lose := range []int{-1, 0, 1, 5} {
			sent, got, whole, lost := strings.Repeat("a", size), "", false, false
			check(t, errors.Join(link.Send("x", "", sent), link.Conn.Flush()))
			for piece, pieces := 0, first(subscription.Pending()); piece < pieces; piece++ {
				msg, err := subscription.NextMsg(time.Minute)
				if check(t, err); piece == lose {
					lost = true
					continue
				}
				whole, err = reader.Read(msg, &got)
				check(t, err)
			}
			if whole == lost || whole && got != sent {
				t.Errorf("%d bytes without piece %d: %d arrived, whole: %v", size, lose, len(got), whole)
			}
		}
	}
}

func first(n, _ int, _ error) int { return n }

func TestTasksOfSeveralKindsTravelTogether(t *testing.T) {
	var sent, got Tasks
	for i := range 40 {
		next := task.Task{Instance: 100 - i, Options: solver.Options{Tolerance: float64(i % 3), Pivot: []float64{1}}, Count: i % 2}
		if next.Points = "stored"; i%2 == 0 {
			next.Points, next.Generate = "", &planted.Params{Seed: math.MinInt64 + int64(i), Noise: float64(i % 4)}
		}
		sent = append(sent, next)
	}
	data, err := sent.MarshalBinary()
	if check(t, errors.Join(err, got.UnmarshalBinary(data))); !reflect.DeepEqual(got, sent) {
		t.Errorf("got %+v", got)
	}
}

// geometry is served by a coordinator of the term 1, which calls a function before each read.
type geometry struct {
	data  []byte
	reads atomic.Int64
	stop  context.CancelFunc
}

func serve(t *testing.T, link *Link, size int, before func(ctx context.Context, c Chunk, read int64) error) *geometry {
	g := &geometry{data: make([]byte, size)}
	_, _ = rand.Read(g.data)
	ctx, stop := context.WithCancel(t.Context())
	var serving conc.WaitGroup
	g.stop = func() { stop(); serving.Wait() }
	t.Cleanup(g.stop)
	serving.Go(func() {
		_ = link.ServeChunks(ctx, 1, func(ctx context.Context, c Chunk) ([]byte, error) {
			return g.data[c.Offset : c.Offset+c.Size], before(ctx, c, g.reads.Add(1))
		})
	})
	return g
}

func (g *geometry) fetch(t *testing.T, link *Link, fresh bool) error {
	var got bytes.Buffer
	err := link.Source(1, link.ChunkSize(), fresh)(t.Context(), "abc", len(g.data), &got)
	if err == nil && !bytes.Equal(got.Bytes(), g.data) {
		t.Errorf("got %d other bytes", got.Len())
	}
	return err
}

func atOnce(context.Context, Chunk, int64) error { return nil }

func TestGeometryIsReadOnceForAllWorkers(t *testing.T) {
	t.Parallel()
	coordinator, worker, _ := links(t, 64<<10)
	check(t, coordinator.MakeCache(t.Context()))
	g := serve(t, coordinator, 1<<20, atOnce)
	check(t, g.fetch(t, worker, false))
	chunks := g.reads.Load()
	for deadline := time.Now().Add(time.Minute); ; { // the cache is filled on the side
		before := g.reads.Load()
		if check(t, g.fetch(t, worker, false)); g.reads.Load() == before {
			break
		} else if time.Now().After(deadline) {
			t.Fatal("the cache is not used")
		}
	}
	before := g.reads.Load()
	if check(t, g.fetch(t, worker, true)); g.reads.Load() < before+chunks || chunks < 17 {
		t.Errorf("a fresh fetch read %d of %d chunks", g.reads.Load()-before, chunks)
	}
}

func TestATransferOutlastsALostChunkAndASlowLine(t *testing.T) {
	t.Parallel()
	coordinator, worker, slow := links(t, 0)
	g := serve(t, coordinator, 3*largestChunk, func(ctx context.Context, _ Chunk, read int64) error {
		if read == 1 {
			<-ctx.Done()
		}
		return nil
	})
	slow.delay.Store(int64(firstWait * 3 / 4 / largestChunk))
	check(t, g.fetch(t, worker, false))
}

func TestATransferEndsWithTheReason(t *testing.T) {
	t.Parallel()
	coordinator, worker, _ := links(t, 0)
	g := serve(t, coordinator, 1<<20, func(_ context.Context, c Chunk, _ int64) error {
		return map[bool]error{true: errors.New("it was deleted")}[c.Offset > 0]
	})
	if err := g.fetch(t, worker, false); err == nil || !strings.Contains(err.Error(), "it was deleted") {
		t.Errorf("got %v", err)
	}
	g.stop()
	if err := g.fetch(t, worker, false); !errors.Is(err, ErrAway) {
		t.Errorf("without a coordinator: %v", err)
	}
}
