//go:build unix

// Package e2e tests the built program on real NATS and Postgres processes.
package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/internal/embedded"
	"github.com/tcpsm/tcpsm/internal/harness"
)

var (
	tools harness.Tools
	root  string // of the repository
	blank string // a data directory with an empty database, which is quicker to copy than to make
)

// patience is how long a test waits for what should take a moment. It is no measure of speed.
const patience = 2 * time.Minute

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "tcpsm-e2e-")
	if err == nil {
		root, err = filepath.Abs("..")
	}
	if err == nil {
		tools, err = harness.Build(context.Background(), dir)
	}
	if blank = filepath.Join(dir, "blank"); err == nil {
		var postgres *embedded.Postgres
		if postgres, err = embedded.HoldPostgres(context.Background(), blank, slog.New(slog.DiscardHandler)); err == nil {
			err = postgres.Close()
		}
	}
	code := 1
	if err == nil {
		code = m.Run()
		err = os.RemoveAll(dir)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(code)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	check(t, harness.Await(t.Context(), patience, what, holds))
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("missing %q in:\n%.3000s", want, text)
		}
	}
}

// user runs commands in a directory of their own.
type user struct {
	t     *testing.T
	dir   string
	spawn func(args ...string) (*harness.Process, error)
}

// newUser returns a user of the embedded services.
func newUser(t *testing.T, env ...string) *user {
	u := &user{t: t, dir: t.TempDir()}
	env = append(env, "TCPSM_DATA_DIR="+filepath.Join(u.dir, "data"))
	u.spawn = func(args ...string) (*harness.Process, error) {
		p, err := harness.Start(context.WithoutCancel(t.Context()), u.dir, env, append([]string{tools.Tcpsm}, args...)...)
		if err == nil {
			t.Cleanup(func() { p.Stop() }) // not a kill, which would leave its Postgres running
		}
		return p, err
	}
	return u
}

func (u *user) start(args ...string) *harness.Process {
	u.t.Helper()
	p, err := u.spawn(args...)
	check(u.t, err)
	return p
}

// run returns the standard output of a command that must succeed.
func (u *user) run(args ...string) string {
	u.t.Helper()
	p := u.start(args...)
	check(u.t, p.Succeed())
	return p.Stdout.String()
}

// fail returns the standard error of a command that must exit with the code.
func (u *user) fail(code int, args ...string) string {
	u.t.Helper()
	p := u.start(args...)
	if got := p.Wait(); got != code {
		u.t.Errorf("tcpsm %s exited with %d, not %d: %s", strings.Join(args, " "), got, code, &p.Stderr)
	}
	return p.Stderr.String()
}

func (u *user) write(name, content string) string {
	u.t.Helper()
	path := filepath.Join(u.dir, name)
	check(u.t, os.MkdirAll(filepath.Dir(path), 0o755))
	check(u.t, os.WriteFile(path, []byte(content), 0o644))
	return name
}

func (u *user) read(name string) string {
	u.t.Helper()
	data, err := os.ReadFile(filepath.Join(u.dir, name))
	check(u.t, err)
	return string(data)
}

type row map[string]any

func (r row) number(key string) float64 {
	x, _ := r[key].(float64)
	return x
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	check(t, json.Unmarshal([]byte(text), &value))
	return value
}

func (u *user) sql(query string) []row {
	u.t.Helper()
	return decode[[]row](u.t, u.run("sql", "--format=json", query))
}

func example(name string) string { return filepath.Join(root, "examples", name) }

func figure1(more ...string) []string {
	return append([]string{"--curve", example("data/figure1-curve.csv"), "--points", example("data/figure1-points.csv")}, more...)
}
