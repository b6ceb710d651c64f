package wire

import (
	"context"
	"errors"
	"io"
	"time"
)

const (
	// longestTransfer takes the place of the library's limit, which is a few seconds for a whole object.
	longestTransfer = 10 * time.Minute
	// longestStall is how long a transfer may move nothing. The library does not ask again when a request
	// or its answer is lost with the connection, and would wait for all of longestTransfer.
	longestStall = 5 * time.Second
)

var errStalled = errors.New("the transfer through NATS stalled")

// watchdog is a timer that each write winds up again.
type watchdog struct{ timer *time.Timer }

func (w watchdog) Write(p []byte) (int, error) {
	w.timer.Reset(longestStall)
	return len(p), nil
}

// transfer runs move, which writes all that it moves to progress, and gives up when that stalls.
func transfer(ctx context.Context, move func(ctx context.Context, progress io.Writer) ([]byte, error)) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, longestTransfer)
	defer cancel()
	progress := watchdog{time.NewTimer(longestStall)}
	var data []byte
	done := make(chan error, 1)
	go func() { // only its deadline ends a read of an object, so a stalled one is left behind
		var err error
		data, err = move(ctx, progress)
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-progress.timer.C:
		return nil, errStalled
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
