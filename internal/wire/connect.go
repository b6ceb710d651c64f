package wire

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"strings"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tcpsm/tcpsm/internal/embedded"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/config"
)

// Connect joins the configured NATS, or the embedded one of whichever coordinator leads on the data
// directory. Once made, a connection reconnects for ever.
func Connect(cfg config.Config, name string, more ...nats.Option) (*nats.Conn, error) {
	options := []nats.Option{
		nats.Name(name), nats.MaxReconnects(-1), nats.ReconnectWait(250 * time.Millisecond),
		nats.PingInterval(2 * time.Second), nats.MaxPingsOutstanding(3), nats.FlusherTimeout(5 * time.Second),
		nats.ReconnectBufSize(-1), // a stale request helps nobody
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}), // the default prints; callers see the effects
	}
	address := cfg.NATSURL
	if address == "" {
		address, options = nats.DefaultURL, append(options, embedded.NATSClient(cfg.DataDir)...)
	} else {
		security, err := secure(cfg)
		if err != nil {
			return nil, err
		}
		options = append(options, security...)
	}
	conn, err := nats.Connect(address, append(options, more...)...)
	if parse := new(url.Error); errors.As(err, &parse) {
		return nil, invalid.Errorf("nats_url is not a URL") // the cause would quote it, password and all
	} else if err != nil {
		return nil, fmt.Errorf("connecting to NATS at %s: %w", Servers(cfg), err)
	}
	return conn, nil
}

// LogOutages is an option that logs when the connection breaks and when it is back, until the context ends.
func LogOutages(ctx context.Context, log *slog.Logger) nats.Option {
	return func(o *nats.Options) error {
		o.ReconnectedCB = func(*nats.Conn) { log.Info("NATS is back") }
		o.DisconnectedErrCB = func(_ *nats.Conn, err error) {
			if err != nil && ctx.Err() == nil {
				log.Info("lost NATS; reconnecting", "error", err)
			}
		}
		return nil
	}
}

func secure(cfg config.Config) (options []nats.Option, err error) {
	if cfg.NATSToken != "" {
		options = append(options, nats.Token(cfg.NATSToken))
	}
	if cfg.NATSCredentials != "" {
		options = append(options, nats.UserCredentials(cfg.NATSCredentials))
	}
	if cfg.NATSTLSCA != "" {
		options = append(options, nats.RootCAs(cfg.NATSTLSCA))
	}
	if cfg.NATSTLSCert != "" {
		options = append(options, nats.ClientCert(cfg.NATSTLSCert, cfg.NATSTLSKey))
	}
	for _, apply := range options {
		if err := apply(&nats.Options{}); err != nil {
			return nil, invalid.Errorf("the NATS settings: %w", err)
		}
	}
	return options, nil
}

// Servers names the configured NATS without the secrets that its URLs may hold.
func Servers(cfg config.Config) string {
	if cfg.NATSURL == "" {
		return "the data directory " + cfg.DataDir
	}
	const hidden = "the configured address"
	if strings.Count(cfg.NATSURL, "@") > 1 {
		return hidden
	}
	return cfg.NATSURL[strings.LastIndex(cfg.NATSURL, "@")+1:]
}

// Refused reports an error that trying again cannot mend.
func Refused(err error) bool {
	_, distrusted := errors.AsType[*tls.CertificateVerificationError](err)
	return distrusted || errors.Is(err, invalid.Err) || errors.Is(err, nats.ErrAuthorization) || errors.Is(err, nats.ErrSecureConnWanted)
}
