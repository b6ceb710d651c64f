// Package embedded runs NATS and Postgres on a data directory, for users who have neither.
package embedded

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/gofrs/flock"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/config"
)

// lockRetry is how often a waiting process tries a file lock.
const lockRetry = 10 * time.Millisecond

// ErrNATSStart matches the errors of a server that could not start, as when its port is taken.
var ErrNATSStart = errors.New("starting the embedded NATS")

// door is how processes that can read the data directory get into its NATS.
type door struct {
	Address string `json:"address"`
	Token   string `json:"token"`
	// Certificate is the server's, if it demands TLS.
	Certificate []byte `json:"certificate,omitempty"`
}

func doorFile(dataDir string) string { return filepath.Join(dataDir, "nats.json") }

// NATS is a running embedded server.
type NATS struct {
	server *server.Server
	lock   *flock.Flock
	dir    string
}

// StartNATS starts a server with an empty store. Unless the configuration opens it, it listens on
// loopback and demands a random token that only this user can read.
func StartNATS(ctx context.Context, cfg config.Config) (_ *NATS, err error) {
	var d door
	options, err := natsOptions(cfg, &d)
	if err != nil {
		return nil, err
	}
	n := &NATS{dir: cfg.DataDir}
	if n.lock, err = lock(ctx, cfg.DataDir, "nats.lock"); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			n.Close()
			err = fmt.Errorf("%w: %w", ErrNATSStart, err)
		}
	}()
	if err = os.RemoveAll(options.StoreDir); err != nil {
		return nil, err
	}
	if n.server, err = server.NewServer(options); err != nil {
		return nil, err
	}
	failure := &fatalLog{}
	n.server.SetLogger(failure, false, false)
	if n.server.Start(); failure.err != nil || !n.server.ReadyForConnections(10*time.Second) {
		return nil, cmp.Or(failure.err, errors.New("it did not come up"))
	}
	d.Address, d.Token = n.server.Addr().String(), options.Authorization
	return n, writeDoor(cfg.DataDir, d)
}

func natsOptions(cfg config.Config, d *door) (*server.Options, error) {
	options := &server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, Authorization: rand.Text(), NoSigs: true,
		JetStream: true, StoreDir: filepath.Join(cfg.DataDir, "nats"),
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

func writeDoor(dataDir string, d door) error {
	data, err := json.Marshal(d)
	if err != nil {
		return err
	}
	draft := doorFile(dataDir) + ".new"
	if err := os.WriteFile(draft, data, 0o600); err != nil {
		return err
	}
	return os.Rename(draft, doorFile(dataDir))
}

// Options connect a client in this process, without a socket.
func (n *NATS) Options() []nats.Option { return []nats.Option{nats.InProcessServer(n.server)} }

// Close stops the server and removes its store: Postgres has all that matters.
func (n *NATS) Close() {
	_ = os.Remove(doorFile(n.dir)) // a stale one only makes a worker try again
	if n.server != nil {
		n.server.Shutdown()
		n.server.WaitForShutdown()
	}
	_ = os.RemoveAll(filepath.Join(n.dir, "nats")) // the next start removes what is left
	_ = n.lock.Close()
}

// NATSClient returns the options that connect to the NATS of a data directory. Its address and
// token are read at each attempt, so the client follows the lead from one coordinator to the next.
func NATSClient(dataDir string) []nats.Option {
	d := &doorDialer{file: doorFile(dataDir)}
	options := []nats.Option{
		nats.SetCustomDialer(d), nats.SkipHostLookup(), nats.IgnoreAuthErrorAbort(), nats.IgnoreDiscoveredServers(),
		nats.TokenHandler(func() string { found, _ := d.read(); return found.Token }),
		nats.ReconnectWait(20 * time.Millisecond), nats.ReconnectJitter(0, 0),
	}
	if found, _ := d.read(); found.Certificate != nil {
		options = append(options, nats.Secure(&tls.Config{InsecureSkipVerify: true, VerifyConnection: d.pinned, MinVersion: tls.VersionTLS12}))
	}
	return options
}

type doorDialer struct{ file string }

func (d *doorDialer) read() (found door, err error) {
	data, err := os.ReadFile(d.file)
	if err != nil {
		return found, errors.New("no coordinator runs there")
	}
	return found, json.Unmarshal(data, &found)
}

// pinned replaces the usual checks: the certificate must be the very one in the data directory.
func (d *doorDialer) pinned(state tls.ConnectionState) error {
	found, err := d.read()
	if err == nil && !bytes.Equal(found.Certificate, state.PeerCertificates[0].Raw) {
		err = errors.New("the server's certificate is not that of the data directory")
	}
	return err
}

func (d *doorDialer) Dial(network, _ string) (net.Conn, error) {
	found, err := d.read()
	if err != nil {
		return nil, err
	}
	return (&net.Dialer{Timeout: 2 * time.Second}).Dial(network, found.Address)
}

// fatalLog keeps the reason why a server could not start, and drops the rest of its log.
type fatalLog struct{ err error }

func (l *fatalLog) Fatalf(format string, v ...any) { l.err = fmt.Errorf(format, v...) }
func (*fatalLog) Noticef(string, ...any)           {}
func (*fatalLog) Warnf(string, ...any)             {}
func (*fatalLog) Errorf(string, ...any)            {}
func (*fatalLog) Debugf(string, ...any)            {}
func (*fatalLog) Tracef(string, ...any)            {}

// lock waits for an exclusive lock on a file of a private directory, which it makes if need be.
func lock(ctx context.Context, dir, name string) (*flock.Flock, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("the data directory: %w", err)
	}
	l := flock.New(filepath.Join(dir, name))
	if _, err := l.TryLockContext(ctx, lockRetry); err != nil {
		return nil, fmt.Errorf("locking %s: %w", l.Path(), err)
	}
	return l, nil
}
