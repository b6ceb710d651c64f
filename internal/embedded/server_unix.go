//go:build unix

package embedded

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

// patience is how long the server may take to start, recovery included, or to stop.
const patience = 5 * time.Minute

// alive reports whether any process of the server exists. They all inherit a lock, which unlike a
// process id cannot outlive them.
func (p *Postgres) alive() (bool, error) {
	l := flock.New(filepath.Join(p.dir, "server.lock"))
	free, err := l.TryRLock() // shared, so that two who ask do not take each other for the server
	return !free, errors.Join(err, l.Close())
}

// status returns the server's process id and state, as it writes them to postmaster.pid.
func (p *Postgres) status() (pid int, state string) {
	data, _ := os.ReadFile(filepath.Join(p.data(), "postmaster.pid")) // without it there is no state
	if lines := strings.Split(string(data), "\n"); len(lines) >= 8 {
		pid, _ = strconv.Atoi(lines[0])
		state = strings.TrimSpace(lines[7])
	}
	return pid, state
}

// ready reports that the server takes connections.
func (p *Postgres) ready() bool {
	alive, err := p.alive()
	pid, state := p.status()
	return alive && err == nil && state == "ready" && syscall.Kill(pid, 0) == nil
}

// start returns once the server takes connections.
func (p *Postgres) start(ctx context.Context) error {
	launched := false
	return poll(ctx, func() (bool, error) {
		alive, err := p.alive()
		switch {
		case err != nil:
			return false, err
		case alive:
			return p.ready(), nil
		case launched:
			return false, fmt.Errorf("it stopped at once: %s", p.lastWords())
		}
		launched = true
		return false, p.launch(ctx)
	})
}

func (p *Postgres) stop(ctx context.Context) error {
	signalled := false
	err := poll(ctx, func() (bool, error) {
		alive, err := p.alive()
		if pid, _ := p.status(); alive && !signalled && pid > 1 {
			signalled = true
			_ = syscall.Kill(pid, syscall.SIGINT) // a fast shutdown; it may have gone already
		}
		return !alive, err
	})
	if p.socketDir != p.dir && err == nil {
		_, _ = os.Remove(p.socket()), os.Remove(p.socketDir) // unless somebody has put something there
	}
	return err
}

func poll(ctx context.Context, done func() (bool, error)) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	for {
		if finished, err := done(); finished || err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(5 * time.Millisecond):
		}
	}
}

func (p *Postgres) logFile() string { return filepath.Join(p.dir, "postgres.log") }

func (p *Postgres) lastWords() string {
	data, _ := os.ReadFile(p.logFile()) // an unreadable log has no words
	return strings.TrimSpace(string(data[max(0, len(data)-1000):]))
}

// launch starts the server in a session of its own, so that neither Ctrl-C nor the death of this
// process takes it from the other holders.
func (p *Postgres) launch(ctx context.Context) (err error) {
	version, err := os.ReadFile(filepath.Join(p.data(), "PG_VERSION"))
	fresh := errors.Is(err, os.ErrNotExist)
	if err != nil && !fresh {
		return err
	}
	bin, err := findBinaries(ctx, strings.TrimSpace(string(version)), p.log)
	if err != nil {
		return err
	}
	a, err := newAccount(p.home(), p.socket())
	if err != nil {
		return err
	}
	defer a.close()
	if fresh {
		if err := p.create(ctx, a, bin); err != nil {
			return err
		}
	}
	// No process of the server is left, so these are stale whatever process ids they name.
	for _, stale := range []string{filepath.Join(p.data(), "postmaster.pid"), filepath.Join(p.socket(), ".s.PGSQL.5432.lock")} {
		if err := os.Remove(stale); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	return p.spawn(ctx, a, bin)
}

// create makes the database beside its place and then moves it there, so that it is whole or absent.
func (p *Postgres) create(ctx context.Context, a *account, bin string) error {
	p.log.Info("creating the embedded database", "directory", p.dir)
	draft, err := os.MkdirTemp(p.home(), "draft-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(draft) }() // gone already, unless something failed
	if err := a.own(draft); err != nil {
		return err
	}
	initdb := a.command(ctx, filepath.Join(bin, "initdb"), "--pgdata", filepath.Join(a.home, filepath.Base(draft)),
		"--username=tcpsm", "--auth-local=trust", "--auth-host=reject", "--encoding=UTF8", "--locale=C")
	if output, err := initdb.CombinedOutput(); err != nil {
		return fmt.Errorf("initdb: %w: %s", err, output)
	}
	settings, err := os.OpenFile(filepath.Join(draft, "postgresql.conf"), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = settings.WriteString("listen_addresses = ''\njit = off\n")
	if err = errors.Join(err, settings.Sync(), settings.Close()); err != nil {
		return err
	}
	return os.Rename(draft, p.data())
}

func (p *Postgres) spawn(ctx context.Context, a *account, bin string) error {
	log, err := os.OpenFile(p.logFile(), os.O_CREATE|os.O_WRONLY|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	life, err := os.Open(filepath.Join(p.dir, "server.lock"))
	if a.files = append(a.files, log, life); err != nil {
		return err
	}
	if err := syscall.Flock(int(life.Fd()), syscall.LOCK_EX); err != nil {
		return err
	}
	server := a.command(context.WithoutCancel(ctx), filepath.Join(bin, "postgres"), "-D", filepath.Join(a.home, "data"),
		"-p", "5432", "-c", `unix_socket_directories="`+a.socket+`"`)
	server.Stdout, server.Stderr, server.SysProcAttr.Setsid = log, log, true
	if err := server.Start(); err != nil {
		return err
	}
	go func() { _ = server.Wait() }() // reaps it; its log says how it ended
	return nil
}
