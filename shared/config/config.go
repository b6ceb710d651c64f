// Package config says where the services are and how a process behaves.
package config

import (
	"cmp"
	"io"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

// Config is the configuration of a coordinator, a worker or a client. A zero field stands for its
// default. The comment of each field starts with its key in a config file.
type Config struct {
	// data_dir holds the embedded services. The default is tcpsm in the user's data folder.
	DataDir string
	// database_url is a Postgres connection string, TLS settings included. The default is the embedded Postgres.
	DatabaseURL string

	// nats_url lists NATS servers, with commas between. The default is the coordinator's embedded one.
	NATSURL string
	// nats_token is sent to NATS, and demanded by the embedded one.
	NATSToken string
	// nats_credentials is a NATS credentials file.
	NATSCredentials string
	// nats_tls_ca is a PEM file of the authorities that the NATS server's certificate may come from.
	NATSTLSCA string
	// nats_tls_cert and nats_tls_key are the client's certificate, or with nats_listen the server's.
	NATSTLSCert, NATSTLSKey string
	// nats_listen is the HOST:PORT at which the embedded NATS takes workers. It needs nats_token.
	NATSListen string
	// cluster keeps apart the installations that share one NATS. The default is "tcpsm".
	Cluster string

	// threads is the number of work items that a worker runs at once. The default is one for each processor.
	Threads int
	// memory_limit is the bytes that a coordinator or worker may take. The limits of its control group, of
	// ulimit and of the machine hold too.
	MemoryLimit int64
	// http is the HOST:PORT of the health check, the metrics and a coordinator's dashboard. The default is none.
	HTTP string
	// http_token is demanded by everything there but the health check. Any address but loopback needs one.
	HTTPToken string

	// log_level is debug, info (the default), warn or error.
	LogLevel string
	// log_format is text (the default) or json.
	LogFormat string
}

// validCluster accepts what is safe in a NATS subject and in the name of a stream.
func validCluster(name string) bool {
	const allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"
	return name != "" && len(name) <= 64 && strings.Trim(name, allowed) == ""
}

// Complete returns the configuration with its defaults filled in, or what is wrong with it.
func (c Config) Complete() (Config, error) {
	c.Cluster, c.Threads = cmp.Or(c.Cluster, "tcpsm"), cmp.Or(c.Threads, runtime.GOMAXPROCS(0))
	c.LogLevel, c.LogFormat = cmp.Or(c.LogLevel, "info"), cmp.Or(c.LogFormat, "text")
	for _, s := range settings {
		if err := s.check(&c); err != nil {
			return c, err
		}
	}
	switch {
	case c.NATSListen != "" && c.NATSToken == "":
		return c, invalid.Errorf("nats_listen opens NATS to other processes, so it needs a token: set TCPSM_NATS_TOKEN")
	case c.NATSListen != "" && c.NATSURL != "":
		return c, invalid.Errorf("nats_listen is for the embedded NATS, but nats_url names another")
	case (c.NATSTLSCert == "") != (c.NATSTLSKey == ""):
		return c, invalid.Errorf("nats_tls_cert and nats_tls_key go together")
	case c.DataDir == "" && c.DatabaseURL != "" && c.NATSURL != "":
		return c, nil
	}
	var err error
	c.DataDir, err = filepath.Abs(cmp.Or(c.DataDir, defaultDataDir()))
	return c, err
}

func defaultDataDir() string {
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "tcpsm")
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ".tcpsm"
	}
	return filepath.Join(home, ".local", "share", "tcpsm")
}

// Logger returns a logger of the configured level and format.
func (c Config) Logger(w io.Writer) *slog.Logger {
	var level slog.Level
	_ = level.UnmarshalText([]byte(c.LogLevel)) // anything else is info
	if c.LogFormat == "json" {
		return slog.New(slog.NewJSONHandler(w, &slog.HandlerOptions{Level: level}))
	}
	return slog.New(slog.NewTextHandler(w, &slog.HandlerOptions{Level: level}))
}

func checkAddress(key, address string) error {
	if _, _, err := net.SplitHostPort(address); address != "" && err != nil {
		return invalid.Errorf("%s %q must be HOST:PORT", key, address)
	}
	return nil
}
