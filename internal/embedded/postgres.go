package embedded

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
)

// Postgres is one process's hold on the Postgres of a data directory. The first holder starts the
// server and the last stops it. The holds are file locks, so a killed process leaves none behind,
// and the next holder adopts the server that it left.
//
// The server has no TCP port, and its socket is inside a directory that only this user can enter.
type Postgres struct {
	dir       string // private; holds the locks, the log and home
	socketDir string // private; holds the directory of the socket
	hold      *flock.Flock
	log       *slog.Logger
}

// maxSocketDir keeps the socket's path within the 104 bytes that every system allows.
const maxSocketDir = 80

// HoldPostgres starts the server if it is not running, and keeps it up until Close.
func HoldPostgres(ctx context.Context, dataDir string, log *slog.Logger) (*Postgres, error) {
	dir := place(dataDir, "postgres", holdsPostgres)
	p := &Postgres{dir: dir, socketDir: dir, hold: flock.New(filepath.Join(dir, "holders.lock")), log: log}
	if len(dir) > maxSocketDir || strings.ContainsAny(dir, `,"`) { // Postgres reads those as a list
		sum := sha256.Sum256([]byte(dir))
		p.socketDir = fmt.Sprintf("/tmp/tcpsm-%d-%x", os.Getuid(), sum[:8])
	}
	err := p.exclusively(ctx, func() error {
		if _, err := p.hold.TryRLockContext(ctx, lockRetry); err != nil {
			return err
		}
		return p.start(ctx)
	})
	if err != nil {
		return nil, errors.Join(fmt.Errorf("the embedded Postgres in %s: %w", dir, err), p.Close())
	}
	return p, nil
}

// holdsPostgres reports whether a folder is empty or has been used for the embedded Postgres. One that
// cannot be read may be, and an error is better than an empty database beside the user's.
func holdsPostgres(dir string) bool {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return false
	}
	entries, _ := os.ReadDir(dir)
	return len(entries) == 0 || exists(filepath.Join(dir, setupLock)) || exists(filepath.Join(dir, "home", "data", "PG_VERSION"))
}

// URL returns the connection string, for this user on this machine. It has no secret.
func (p *Postgres) URL() string {
	return "postgresql:///postgres?user=tcpsm&port=5432&sslmode=disable&host=" + strings.ReplaceAll(url.QueryEscape(p.socket()), "+", "%20")
}

// Revive starts the server again if it has died.
func (p *Postgres) Revive(ctx context.Context) error {
	if p.ready() { // without the lock, which a process that is suspended just now would keep
		return nil
	}
	return p.exclusively(ctx, func() error { return p.start(ctx) })
}

// Close gives up the hold, and stops the server if nobody else has one.
func (p *Postgres) Close() error {
	ctx := context.Background()
	if !p.hold.RLocked() {
		return nil
	}
	return p.exclusively(ctx, func() error {
		if err := p.hold.Unlock(); err != nil {
			return err
		}
		if last, err := p.hold.TryLock(); !last {
			return err
		}
		return errors.Join(p.stop(ctx), p.hold.Unlock())
	})
}

func (p *Postgres) exclusively(ctx context.Context, do func() error) error {
	setup, err := lock(ctx, p.dir, p.log)
	if err != nil {
		return err
	}
	return errors.Join(do(), setup.Close())
}

func (p *Postgres) socket() string { return filepath.Join(p.socketDir, "socket") }

// home belongs to the server's account, and data is in it.
func (p *Postgres) home() string { return filepath.Join(p.dir, "home") }
func (p *Postgres) data() string { return filepath.Join(p.home(), "data") }
