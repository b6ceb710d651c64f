// Package embedded runs NATS and Postgres on a data directory, for users who have neither. It deletes
// and replaces nothing there that it cannot prove to be its own.
package embedded

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/config"
)

// ErrNATSStart matches the errors of a server that could not start, as when its port is taken.
var ErrNATSStart = errors.New("starting the embedded NATS")

// NATS is a running embedded server.
type NATS struct {
	server  *server.Server
	store   *store
	dataDir string
}

// StartNATS starts a server with an empty store. Unless the configuration opens it, it listens on
// loopback and demands a random token that only this user can read. It takes the data directory over
// from a process that is suspended, but not from one that answers.
func StartNATS(ctx context.Context, cfg config.Config) (_ *NATS, err error) {
	d := door{MadeBy: maker, Process: os.Getpid()}
	options, err := natsOptions(cfg, &d)
	if err != nil {
		return nil, err
	}
	earlier, err := readDoor(doorFile(cfg.DataDir))
	lives := err == nil && inUse(filepath.Join(cfg.DataDir, earlier.Store))
	if lives && earlier.answers(ctx) {
		return nil, fmt.Errorf("process %d runs the NATS of %s; each database needs a data_dir of its own", earlier.Process, cfg.DataDir)
	}
	n := &NATS{dataDir: cfg.DataDir}
	if n.store, err = newStore(cfg.DataDir); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNATSStart, err)
	}
	if err = n.start(options, d); err == nil {
		return n, nil
	}
	if n.Close(); lives {
		return nil, fmt.Errorf("process %d is suspended, and may hold the address: %w", earlier.Process, err)
	}
	return nil, fmt.Errorf("%w: %w", ErrNATSStart, err)
}

func (n *NATS) start(options *server.Options, d door) (err error) {
	options.StoreDir = n.store.dir
	if n.server, err = server.NewServer(options); err != nil {
		return err
	}
	failure := &fatalLog{}
	n.server.SetLogger(failure, false, false)
	if n.server.Start(); failure.err != nil || !n.server.ReadyForConnections(10*time.Second) {
		return cmp.Or(failure.err, errors.New("it did not come up"))
	}
	d.Address, d.Token, d.Store = n.server.Addr().String(), options.Authorization, filepath.Base(n.store.dir)
	return d.write(n.dataDir)
}

func natsOptions(cfg config.Config, d *door) (*server.Options, error) {
	options := &server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, Authorization: rand.Text(), NoSigs: true,
		JetStream:    true,
		PingInterval: 10 * time.Second, MaxPingsOut: 3,
	}
	if cfg.NATSListen == "" {
		return options, nil
	}
	host, port, err := net.SplitHostPort(cfg.NATSListen)
	if err == nil {
		options.Host, options.Authorization = host, cfg.NATSToken
		options.Port, err = strconv.Atoi(port)
	}
	if err != nil || options.Port < 1 || options.Port > 65535 {
		return nil, invalid.Errorf("nats_listen %q must be HOST:PORT, with a port from 1 to 65535", cfg.NATSListen)
	}
	if cfg.NATSTLSCert != "" {
		certificate, err := tls.LoadX509KeyPair(cfg.NATSTLSCert, cfg.NATSTLSKey)
		if err != nil {
			return nil, invalid.Errorf("nats_tls_cert and nats_tls_key: %w", err)
		}
		options.TLSConfig = &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}
		d.Certificate = certificate.Certificate[0]
	}
	return options, nil
}

// Options connect a client in this process, without a socket.
func (n *NATS) Options() []nats.Option { return []nats.Option{nats.InProcessServer(n.server)} }

// Found reports that workers on the data directory are still led to this server.
func (n *NATS) Found() bool {
	d, err := readDoor(doorFile(n.dataDir))
	return err == nil && d.Store == filepath.Base(n.store.dir)
}

// Close stops the server and removes its store: Postgres has all that matters.
func (n *NATS) Close() {
	if n.Found() {
		_ = os.Remove(doorFile(n.dataDir)) // a stale one only makes a worker try again
	}
	if n.server != nil {
		n.server.Shutdown()
		n.server.WaitForShutdown()
	}
	_ = n.store.remove() // the next start removes what is left
}

// fatalLog keeps the reason why a server could not start, and drops the rest of its log.
type fatalLog struct{ err error }

func (l *fatalLog) Fatalf(format string, v ...any) { l.err = fmt.Errorf(format, v...) }
func (*fatalLog) Noticef(string, ...any)           {}
func (*fatalLog) Warnf(string, ...any)             {}
func (*fatalLog) Errorf(string, ...any)            {}
func (*fatalLog) Debugf(string, ...any)            {}
func (*fatalLog) Tracef(string, ...any)            {}
