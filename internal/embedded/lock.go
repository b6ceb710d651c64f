package embedded

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/gofrs/flock"
)

const (
	// setupLock is held while the server is started or stopped. It has the id of the process that holds it.
	setupLock = "setup.lock"
	// lockRetry is how often a waiting process tries a file lock.
	lockRetry = 10 * time.Millisecond
	// quietWait is longer than making a database takes.
	quietWait = 3 * time.Second
)

// lock waits for the setupLock of a private directory, which it makes if need be. If that takes
// long, it says which process is in the way.
func lock(ctx context.Context, dir string, log *slog.Logger) (*flock.Flock, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("the data directory: %w", err)
	}
	l := flock.New(filepath.Join(dir, setupLock))
	defer time.AfterFunc(quietWait, func() {
		holder, _ := os.ReadFile(l.Path()) // then the line has no number
		log.Warn("waiting for another tcpsm that starts or stops the embedded Postgres; if it is suspended, resume or end it",
			"process", string(holder))
	}).Stop()
	if _, err := l.TryLockContext(ctx, lockRetry); err != nil {
		return nil, fmt.Errorf("locking %s: %w", l.Path(), err)
	}
	_ = os.WriteFile(l.Path(), []byte(strconv.Itoa(os.Getpid())), 0o600) // it is only a label
	return l, nil
}
