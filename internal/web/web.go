// Package web serves a process's health check, metrics and pages.
package web

import (
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/config"
)

// Policy lets a page use its own styles and images, and nothing else.
const Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src 'self' data:; form-action 'self'"

// Site is what a process serves.
type Site struct {
	Health  func(context.Context) (state string, healthy bool)
	Metrics *Registry
	Pages   http.Handler // may be nil
}

// Serve serves the site at the configured address, if there is one, until stop is called.
// An address without a host is on loopback unless there is a token.
func Serve(ctx context.Context, cfg config.Config, site Site, log *slog.Logger) (stop func(), err error) {
	if cfg.HTTP == "" {
		return func() {}, nil
	}
	address := cfg.HTTP
	if host, _, _ := net.SplitHostPort(address); host == "" && cfg.HTTPToken == "" {
		address = "127.0.0.1" + address
	} else if cfg.HTTPToken == "" && !isLoopback(host) {
		return nil, invalid.Errorf("http %s is not on loopback, so it needs a token: set TCPSM_HTTP_TOKEN", address)
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("http: %w", err)
	}
	server := &http.Server{Handler: site.Handler(cfg.HTTPToken), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute}
	log.Info("serving HTTP", "url", "http://"+listener.Addr().String())
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			log.Error("HTTP stopped", "error", err)
		}
	}()
	return func() {
		_ = server.Close() // everything served is read-only, so nothing is worth waiting for
		<-ended
	}, nil
}

func isLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

// Handler returns the routes. The token goes in a bearer header, or as the password that a browser
// asks for. Without a token only requests addressed to loopback are served, which keeps out pages
// that point a name of their own at this machine.
func (s Site) Handler(token string) http.Handler {
	guarded := http.NewServeMux()
	guarded.Handle("GET /metrics", s.Metrics)
	if s.Pages != nil {
		guarded.Handle("GET /", s.Pages)
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", Policy+"; frame-ancestors 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		given, bearer := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
		if !bearer {
			_, given, _ = r.BasicAuth()
		}
		switch {
		case r.URL.Path == "/healthz":
			s.serveHealth(w, r)
		case token != "" && subtle.ConstantTimeCompare([]byte(given), []byte(token)) != 1:
			w.Header().Set("WWW-Authenticate", `Basic realm="tcpsm: the token is the password"`)
			http.Error(w, "the token is missing or wrong", http.StatusUnauthorized)
		case token == "" && !isLoopback((&url.URL{Host: r.Host}).Hostname()):
			http.Error(w, "without a token, only localhost is served", http.StatusForbidden)
		default:
			guarded.ServeHTTP(w, r)
		}
	})
}

func (s Site) serveHealth(w http.ResponseWriter, r *http.Request) {
	state, healthy := s.Health(r.Context())
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	if !healthy {
		w.WriteHeader(http.StatusServiceUnavailable)
	}
	_, _ = fmt.Fprintln(w, state) // the client has gone
}
