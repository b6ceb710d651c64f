package harness

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/nats-io/nats.go"

	"github.com/tcpsm/tcpsm/internal/embedded"
	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/config"
)

// Cluster is a Postgres and a NATS server, each a process of its own, and the processes that use them.
type Cluster struct {
	Tools
	Dir       string
	Config    config.Config
	Postgres  *embedded.Postgres
	DB        *pgxpool.Pool
	NATSAt    string
	Server    *Process // NATS
	Processes []*Process
}

// NewCluster starts the two servers in a directory. The cluster must be closed even after an error.
func NewCluster(ctx context.Context, tools Tools, dir string) (c *Cluster, err error) {
	c = &Cluster{Tools: tools, Dir: dir}
	if c.Postgres, err = embedded.HoldPostgres(ctx, dir, slog.New(slog.DiscardHandler)); err != nil {
		return c, err
	}
	if c.DB, err = pgxpool.New(ctx, c.Postgres.URL()); err != nil {
		return c, err
	}
	c.Config = config.Config{DatabaseURL: c.Postgres.URL(), NATSToken: "secret" + rand.Text(), Cluster: "tcpsm"}
	if c.NATSAt, err = FreeAddress(ctx); err != nil {
		return c, err
	}
	return c, c.StartNATS(ctx)
}

// StartNATS starts NATS at NATSAt, with an empty store. More flags replace the token.
func (c *Cluster) StartNATS(ctx context.Context, flags ...string) error {
	store := filepath.Join(c.Dir, "jetstream")
	host, port, err := net.SplitHostPort(c.NATSAt)
	if err = errors.Join(err, os.RemoveAll(store)); err != nil {
		return err
	}
	if flags == nil {
		flags = []string{"--auth", c.Config.NATSToken}
	}
	c.Config.NATSURL = "nats://" + c.NATSAt
	c.Server, err = c.StartServer(ctx, slices.Concat([]string{"-js", "-sd", store, "-a", host, "-p", port}, flags)...)
	return err
}

// StartServer starts a NATS server with just the given flags, and waits until it is ready.
func (c *Cluster) StartServer(ctx context.Context, flags ...string) (*Process, error) {
	p, err := c.StartProgram(ctx, append([]string{c.NATS}, flags...)...)
	if err != nil {
		return nil, err
	}
	if err := Await(ctx, time.Minute, "NATS", func() bool { return strings.Contains(p.Stderr.String(), "Server is ready") || p.Ended() }); err != nil {
		return nil, err
	}
	if p.Ended() {
		return nil, fmt.Errorf("NATS ended at once: %s", &p.Stderr)
	}
	return p, nil
}

// StartProgram starts any program with the cluster's settings in its environment.
func (c *Cluster) StartProgram(ctx context.Context, command ...string) (*Process, error) {
	p, err := Start(ctx, c.Dir, []string{
		"TCPSM_DATA_DIR=" + filepath.Join(c.Dir, "unused"), "TCPSM_DATABASE_URL=" + c.Config.DatabaseURL,
		"TCPSM_NATS_URL=" + c.Config.NATSURL, "TCPSM_NATS_TOKEN=" + c.Config.NATSToken,
	}, command...)
	if err == nil {
		c.Processes = append(c.Processes, p)
	}
	return p, err
}

// Start starts a tcpsm command.
func (c *Cluster) Start(ctx context.Context, args ...string) (*Process, error) {
	return c.StartProgram(ctx, append([]string{c.Tcpsm}, args...)...)
}

// Link connects to NATS as a worker does.
func (c *Cluster) Link(options ...nats.Option) (*wire.Link, error) {
	conn, err := wire.Connect(c.Config, "harness", options...)
	if err != nil {
		return nil, err
	}
	return wire.NewLink(conn, c.Config.Cluster)
}

// Close kills every process and stops Postgres.
func (c *Cluster) Close() error {
	for _, p := range slices.Backward(c.Processes) {
		p.Kill()
	}
	if c.DB != nil {
		c.DB.Close()
	}
	if c.Postgres == nil {
		return nil
	}
	return c.Postgres.Close()
}
