// Package coordinator expands sweeps into instances, partitions their samples into work items,
// and stores what the workers find. A Client is the way in, for a coordinator process and for every
// command that reads or changes a sweep.
package coordinator

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/coordinator/internal/sweep"
	"github.com/tcpsm/tcpsm/internal/embedded"
	"github.com/tcpsm/tcpsm/internal/memory"
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/config"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// Client is a connection to the database. It is safe for concurrent use. Its errors that are due to
// the input match solver.ErrInvalid.
type Client struct {
	cfg      config.Config
	log      *slog.Logger
	postgres *embedded.Postgres // nil for a configured one
	store    *store.Store
}

// Open connects to the configured database, or starts the embedded one, and migrates it. Where this
// role or this server allows no changes, it reads the database as it is.
func Open(ctx context.Context, cfg config.Config, log *slog.Logger) (*Client, error) {
	c, err := newClient(ctx, cfg, log)
	if err != nil {
		return nil, err
	}
	if err := c.store.Migrate(ctx); err != nil && !errors.Is(err, store.ErrOnlyReads) {
		c.Close()
		return nil, fmt.Errorf("opening the database: %w", err)
	}
	return c, nil
}

func newClient(ctx context.Context, cfg config.Config, log *slog.Logger) (c *Client, err error) {
	c = &Client{log: log}
	if c.cfg, err = cfg.Complete(); err != nil {
		return nil, err
	}
	if c.cfg.DatabaseURL != "" {
		c.store, err = store.Open(ctx, c.cfg.DatabaseURL, nil, log)
		return c, err
	}
	if c.postgres, err = embedded.HoldPostgres(ctx, c.cfg.DataDir, log); err != nil {
		return nil, err
	}
	if c.store, err = store.Open(ctx, c.postgres.URL(), c.postgres.Revive, log); err != nil {
		c.release()
	}
	return c, err
}

// Close disconnects, and stops the embedded database unless another process uses it.
func (c *Client) Close() {
	c.store.Close()
	c.release()
}

func (c *Client) release() {
	if c.postgres == nil {
		return
	}
	if err := c.postgres.Close(); err != nil {
		c.log.Warn("the embedded Postgres is still running", "error", err)
	}
}

// EmbeddedURL returns the connection string of the embedded database, which is up until Close.
// It is "" for a configured database.
func (c *Client) EmbeddedURL() string {
	if c.postgres == nil {
		return ""
	}
	return c.postgres.URL()
}

// Sweep is a sweep file that has been read and checked, with its input files.
type Sweep struct{ sweep *sweep.Sweep }

// ReadSweep reads a sweep file. It needs no service.
func ReadSweep(path string) (*Sweep, error) { return ReadSweepContext(context.Background(), path) }

// ReadSweepContext is ReadSweep, which ends when the context does.
func ReadSweepContext(ctx context.Context, path string) (*Sweep, error) {
	read, err := sweep.Read(ctx, path)
	if err != nil {
		return nil, err
	}
	return &Sweep{read}, nil
}

// Name returns the name of the sweep.
func (s *Sweep) Name() string { return s.sweep.Name }

// Notes returns the choices that were made in reading the input files.
func (s *Sweep) Notes() []string { return s.sweep.Notes }

// Count returns the number of different instances, and of further ones that repeat those.
func (s *Sweep) Count() (instances, repeats int) {
	for range s.sweep.Instances(sweep.Known{}) {
		instances++
	}
	return instances, s.sweep.Listed - instances
}

// Submit stores the instances that the sweep of this name lacks, all or none, and resumes it if it
// was cancelled. It returns how many it added and how many the sweep has now.
func (c *Client) Submit(ctx context.Context, s *Sweep) (added, total int, err error) {
	return c.store.Submit(ctx, s.sweep)
}

// Status is the progress of a sweep: a row of the view sweeps.
type Status struct {
	Name        string     `json:"sweep"`
	State       string     `json:"state"` // queued, running, cancelled or done
	Instances   int        `json:"instances"`
	Finished    int        `json:"finished"` // the failed and timed-out ones included
	Running     int        `json:"running"`
	Failed      int        `json:"failed"`
	TimedOut    int        `json:"timed_out"`
	SecondsLeft *float64   `json:"seconds_left"` // nil without an estimate
	SubmittedAt time.Time  `json:"submitted_at"`
	FinishedAt  *time.Time `json:"finished_at"`
}

// Over reports that the sweep is done or cancelled.
func (s Status) Over() bool { return s.State == "done" || s.State == "cancelled" }

// Status returns the progress of a sweep.
func (c *Client) Status(ctx context.Context, name string) (Status, error) {
	status, err := c.store.Status(ctx, name)
	return Status(status), err
}

// Cancel stops a sweep. Submit or Retry resumes it where it stopped.
func (c *Client) Cancel(ctx context.Context, name string) error { return c.store.Cancel(ctx, name) }

// Retry queues a sweep's failed and timed-out instances again and returns their number. Each keeps its answer until
// it has a better one, and starts from its bounds. A limit that is not nil replaces their time limit, and 0 removes it.
func (c *Client) Retry(ctx context.Context, name string, limit *time.Duration) (int, error) {
	return c.store.Retry(ctx, name, limit)
}

// LongestLimit returns the longest time limit that an instance of a sweep has run out of, or 0.
func (c *Client) LongestLimit(ctx context.Context, name string) (time.Duration, error) {
	return c.store.LongestLimit(ctx, name)
}

// IsOfTwoCurves reports whether the points of an Instance are a second curve, as solver.Distance takes it.
func (c *Client) IsOfTwoCurves(ctx context.Context, name string, instance int) (bool, error) {
	t, err := c.store.Task(ctx, name, instance)
	return t.Against, err
}

// Delete removes a sweep with its results.
func (c *Client) Delete(ctx context.Context, name string) error { return c.store.Delete(ctx, name) }

// Instance returns the input and the options of one instance, numbered from 1.
func (c *Client) Instance(ctx context.Context, name string, instance int) (solver.Problem, solver.Options, error) {
	t, err := c.store.Task(ctx, name, instance)
	if err != nil {
		return solver.Problem{}, solver.Options{}, err
	}
	var problem solver.Problem
	own := stock.New(memory.Room(memory.Limit(c.cfg.MemoryLimit))) // since the caller keeps the input
	err = own.Input(ctx, stock.Request{Task: &t, Source: c.store.Geometry}, 0, func(in task.Input) error {
		problem = in.Problem
		return nil
	})
	return problem, t.Options, err
}
