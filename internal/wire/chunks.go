package wire

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/sourcegraph/conc/pool"
	"github.com/sourcegraph/conc/stream"

	"github.com/tcpsm/tcpsm/internal/pause"
	"github.com/tcpsm/tcpsm/internal/task"
)

const (
	largestChunk = 128 << 10
	// chunksAtOnce are asked for by one fetch, and read by one coordinator.
	chunksAtOnce = 4
	// A chunk is asked for again after firstWait, and then after twice as long each time, for a slow link.
	firstWait, longestWait = 2 * time.Second, 8 * time.Second
	// chunkTime is how long one chunk may take in all.
	chunkTime = 30 * time.Second
	// A coordinator that is not on NATS may take awayTime to connect again.
	awayTime, retryPause = time.Second, 100 * time.Millisecond
	// errorHeader is on an answer that has no chunk.
	errorHeader = "Tcpsm-Error"
)

// ErrAway is the error of a fetch whose coordinator has left. That is no fault of the geometry's.
var ErrAway = errors.New("the coordinator is away")

// Chunk is a piece of encoded geometry.
type Chunk struct {
	Hash         task.Hash
	Offset, Size int
}

// ChunkSize returns the size of the chunks that this link can send.
func (l *Link) ChunkSize() int {
	return max(8, min(largestChunk, int(l.Conn.MaxPayload())-headerRoom)&^7)
}

func (l *Link) chunkSubject(term int64) string {
	return l.cluster + ".chunks." + strconv.FormatInt(term, 10)
}

func (l *Link) cacheSubject(c Chunk) string {
	return fmt.Sprintf("%s%s.%d.%d", l.cachePrefix(), c.Hash, c.Offset, c.Size)
}

// ServeChunks answers the workers of a term until the context ends, and leaves each chunk in the cache.
func (l *Link) ServeChunks(ctx context.Context, term int64, read func(context.Context, Chunk) ([]byte, error)) error {
	requests := make(chan *nats.Msg, 1<<14) // one beyond that is made again
	subscription, err := l.Conn.ChanSubscribe(l.chunkSubject(term), requests)
	if err != nil {
		return err
	}
	defer func() { _ = subscription.Unsubscribe() }() // the connection may be closed
	readers := pool.New().WithMaxGoroutines(chunksAtOnce)
	defer readers.Wait()
	for {
		select {
		case <-ctx.Done():
			return nil
		case request := <-requests:
			readers.Go(func() { l.serveChunk(ctx, request, read) })
		}
	}
}

// serveChunk ignores what cannot be sent, since the worker asks again.
func (l *Link) serveChunk(ctx context.Context, request *nats.Msg, read func(context.Context, Chunk) ([]byte, error)) {
	var c Chunk
	var data []byte
	_, err := fmt.Sscan(string(request.Data), &c.Hash, &c.Offset, &c.Size)
	if err == nil && (!ValidName(string(c.Hash)) || c.Offset < 0 || c.Size < 1 || c.Size > largestChunk) {
		err = errors.New("no such chunk can exist")
	}
	if err == nil {
		data, err = read(ctx, c)
	}
	if err != nil {
		_ = request.RespondMsg(&nats.Msg{Header: nats.Header{errorHeader: {"1"}}, Data: fmt.Appendf(nil, "%.200s", err)})
		return
	}
	_, _ = request.Respond(data), l.Conn.Publish(l.cacheSubject(c), data)
}

// Source returns geometry in chunks of a size, from the cache or else from the coordinator of a term.
// Fresh passes over the cache, and so renews it.
func (l *Link) Source(term int64, chunkSize int, fresh bool) task.Source {
	return func(ctx context.Context, hash task.Hash, size int, to io.Writer) error {
		ctx, fail := context.WithCancelCause(ctx)
		defer fail(nil)
		f := fetch{link: l, term: term}
		if !fresh && size > chunkSize { // one chunk is not worth a look
			look, cancel := context.WithTimeout(ctx, firstWait/4)
			cache, err := l.Cache(look)
			if cancel(); err == nil {
				f.cache.Store(&cache)
			}
		}
		inOrder := stream.New().WithMaxGoroutines(chunksAtOnce)
		for offset := 0; offset < size && ctx.Err() == nil; offset += max(8, chunkSize) {
			inOrder.Go(func() stream.Callback {
				data, err := f.chunk(ctx, Chunk{hash, offset, min(chunkSize, size-offset)})
				return func() {
					if err == nil && ctx.Err() == nil {
						_, err = to.Write(data)
					}
					if err != nil {
						fail(err)
					}
				}
			})
		}
		inOrder.Wait()
		return context.Cause(ctx)
	}
}

// fetch is one transfer.
type fetch struct {
	link  *Link
	term  int64
	cache atomic.Pointer[jetstream.Stream] // nil once it has failed
}

func (f *fetch) chunk(ctx context.Context, c Chunk) ([]byte, error) {
	if cache := f.cache.Load(); cache != nil {
		try, cancel := context.WithTimeout(ctx, firstWait)
		found, err := (*cache).GetLastMsgForSubject(try, f.link.cacheSubject(c))
		if cancel(); err == nil {
			return found.Data, nil
		} else if !errors.Is(err, jetstream.ErrMsgNotFound) {
			f.cache.Store(nil)
		}
	}
	for wait, began, unheard := firstWait, time.Now(), 0; ; {
		try, cancel := context.WithTimeout(ctx, wait)
		answer, err := f.link.Conn.RequestWithContext(try, f.link.chunkSubject(f.term), fmt.Appendf(nil, "%s %d %d", c.Hash, c.Offset, c.Size))
		if cancel(); err == nil && answer.Header.Get(errorHeader) == "" {
			return answer.Data, nil
		} else if err == nil {
			return nil, fmt.Errorf("the coordinator cannot read it: %s", answer.Data)
		}
		if ctx.Err() != nil || time.Since(began) > chunkTime {
			return nil, fmt.Errorf("the coordinator does not send it: %w", cmp.Or(f.link.Refusal(), err))
		}
		if errors.Is(err, context.DeadlineExceeded) {
			wait = min(2*wait, longestWait)
			continue
		}
		if errors.Is(err, nats.ErrNoResponders) {
			if unheard++; unheard > int(awayTime/retryPause) {
				return nil, ErrAway
			}
		}
		pause.For(ctx, retryPause) // one of the two is not connected just now
	}
}
