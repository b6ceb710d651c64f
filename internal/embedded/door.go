package embedded

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"time"

	"github.com/nats-io/nats.go"
)

// knockTime is how long a server on this machine may take to greet a client.
const knockTime = time.Second

// door is how processes that can read the data directory get into its NATS.
type door struct {
	MadeBy  string `json:"made_by"`
	Process int    `json:"process"`
	Store   string `json:"store"` // the name of its folder

	Address string `json:"address"`
	Token   string `json:"token"`
	// Certificate is the server's, if it demands TLS.
	Certificate []byte `json:"certificate,omitempty"`
}

func doorFile(dataDir string) string {
	return place(dataDir, "nats.json", func(path string) bool { _, err := readDoor(path); return err == nil })
}

func readDoor(path string) (found door, err error) {
	data, err := os.ReadFile(path)
	if err != nil || json.Unmarshal(data, &found) != nil || found.MadeBy != maker {
		return door{}, errors.New("no coordinator runs there")
	}
	return found, nil
}

// write replaces the door of a data directory in one step. The draft is in the door's own store.
func (d door) write(dataDir string) error {
	path, draft := doorFile(dataDir), filepath.Join(dataDir, d.Store, "door")
	if _, err := readDoor(path); err != nil && exists(path) {
		return fmt.Errorf("%s is not from tcpsm; move it, or choose another data_dir", path)
	}
	data, err := json.Marshal(d)
	if err == nil {
		err = os.WriteFile(draft, data, 0o600)
	}
	if err != nil {
		return err
	}
	return os.Rename(draft, path)
}

// answers reports whether the server greets a client. That of a suspended process takes the call and says nothing.
func (d door) answers(ctx context.Context) bool {
	conn, err := (&net.Dialer{Timeout: knockTime}).DialContext(ctx, "tcp", d.Address)
	if err != nil {
		return false
	}
	defer func() { _ = conn.Close() }()
	if err = conn.SetReadDeadline(time.Now().Add(knockTime)); err == nil {
		_, err = io.ReadFull(conn, make([]byte, len("INFO")))
	}
	return err == nil
}

// NATSClient returns the options that connect to the NATS of a data directory. Its address and
// token are read at each attempt, so the client follows the lead from one coordinator to the next.
func NATSClient(dataDir string) []nats.Option {
	d := doorDialer{dataDir}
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

type doorDialer struct{ dataDir string }

func (d doorDialer) read() (door, error) { return readDoor(doorFile(d.dataDir)) }

// pinned replaces the usual checks: the certificate must be the very one in the data directory.
func (d doorDialer) pinned(state tls.ConnectionState) error {
	found, err := d.read()
	if err == nil && !bytes.Equal(found.Certificate, state.PeerCertificates[0].Raw) {
		err = errors.New("the server's certificate is not that of the data directory")
	}
	return err
}

func (d doorDialer) Dial(network, _ string) (net.Conn, error) {
	found, err := d.read()
	if err != nil {
		return nil, err
	}
	return (&net.Dialer{Timeout: 2 * time.Second}).Dial(network, found.Address)
}
