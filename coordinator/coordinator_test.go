//go:build unix

package coordinator_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/sourcegraph/conc/pool"
	"go.uber.org/goleak"

	"github.com/tcpsm/tcpsm/coordinator"
	"github.com/tcpsm/tcpsm/internal/harness"
	"github.com/tcpsm/tcpsm/shared/config"
	"github.com/tcpsm/tcpsm/worker"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var quiet = slog.New(slog.DiscardHandler)

func open(t *testing.T) (*coordinator.Client, config.Config) {
	cfg := config.Config{DataDir: t.TempDir(), Threads: 2}
	client, err := coordinator.Open(t.Context(), cfg, quiet)
	check(t, err)
	t.Cleanup(client.Close)
	return client, cfg
}

func sweep(t *testing.T, text string) *coordinator.Sweep {
	path := filepath.Join(t.TempDir(), "s.yaml")
	check(t, os.WriteFile(path, []byte(text), 0o600))
	s, err := coordinator.ReadSweep(path)
	check(t, err)
	return s
}

func query(t *testing.T, c *coordinator.Client, sql string) string {
	var out strings.Builder
	check(t, c.Exec(t.Context(), coordinator.Output{To: &out, Format: "csv"}, sql))
	_, rows, _ := strings.Cut(strings.TrimSpace(out.String()), "\n")
	return rows
}

// await polls until a query has a row. The race detector on a busy machine makes a search a hundred times slower, so only
// go test's own timeout bounds the wait. Asking more often would take the search's CPU.
func await(t *testing.T, c *coordinator.Client, sql string) error {
	patience := time.Hour
	if deadline, has := t.Deadline(); has {
		patience = time.Until(deadline) * 9 / 10 // the rest is for stopping the services
	}
	return harness.Await(t.Context(), patience, sql, func() bool {
		time.Sleep(100 * time.Millisecond)
		return query(t, c, sql) != ""
	})
}

// workUntil runs a coordinator and two workers until a query has a row.
func workUntil(t *testing.T, c *coordinator.Client, cfg config.Config, sql string) {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	services := pool.New().WithErrors()
	cfg.Threads = 1
	for _, run := range []func(context.Context, config.Config, *slog.Logger) error{coordinator.Run, worker.Run, worker.Run} {
		services.Go(func() error { return run(ctx, cfg, quiet) })
	}
	err := await(t, c, sql)
	stop()
	check(t, errors.Join(err, services.Wait()))
}

const allDone = `select 1 from sweeps having bool_and(state = 'done')`

func submit(t *testing.T, c *coordinator.Client, text string) {
	t.Helper()
	_, _, err := c.Submit(t.Context(), sweep(t, text))
	check(t, err)
}

// rowsAs decodes the rows of a query.
func rowsAs[T any](t *testing.T, c *coordinator.Client, sql string) (rows []T) {
	t.Helper()
	var out bytes.Buffer
	check(t, c.Query(t.Context(), coordinator.Output{To: &out, Format: "json"}, sql))
	check(t, json.Unmarshal(out.Bytes(), &rows))
	return rows
}

func tutorial(t *testing.T, name string) string {
	path, err := filepath.Abs("../examples/tutorial/" + name)
	check(t, err)
	return strconv.Quote(path)
}

// Everything runs in this process, so that the race detector sees the coordinator and the workers.
func TestEveryMethodRunsOnSeveralWorkersAndNothingLeaks(t *testing.T) {
	client, cfg := open(t)
	s := sweep(t, `
options: {metric: discrete, approx: 0.02}
inputs: [{generate: {vertices: 8, points: 300, noise: 0.5, seed: 1..2}}, {generate: {vertices: 3, points: 8, seed: 1..20}}]
matrix: {method: [adaptive, arrangement, plane-sweep, lattice]}`)
	ctx, stop := context.WithCancel(t.Context())
	services := pool.New().WithErrors()
	for range 2 {
		services.Go(func() error { return coordinator.Run(ctx, cfg, quiet) })
		services.Go(func() error { return worker.Run(ctx, cfg, quiet) })
		services.Go(func() error { _, _, err := client.Submit(ctx, s); return err })
	}
	err := await(t, client, allDone)
	stop()
	check(t, errors.Join(err, services.Wait()))
	if got := query(t, client, `select count(*), count(*) filter (where status in ('optimal', 'approximate')) from results`); got != "88,88" {
		t.Errorf("instances, and those that finished: %s", got)
	}
	if got := query(t, client, `select k, seed from results group by k, seed having max(lower_bound) > min(distance) or max(distance) > 1.02 * min(distance)`); got != "" {
		t.Errorf("the methods disagree on %s", got)
	}
}

func TestEveryColumnOfTheViewsHasAComment(t *testing.T) {
	client, _ := open(t)
	if got := query(t, client, `select attname from pg_attribute where attrelid::regclass::text in ('results', 'matches', 'sweeps', 'workers')
		and col_description(attrelid, attnum) is null`); got != "" {
		t.Errorf("no comment on %s", got)
	}
}

func TestANewerDatabaseIsLeftAlone(t *testing.T) {
	client, cfg := open(t)
	query(t, client, `insert into tcpsm_migrations (version_id, is_applied) values (9999, true)`)
	if _, err := coordinator.Open(t.Context(), cfg, quiet); err == nil || !strings.Contains(err.Error(), "newer tcpsm") {
		t.Errorf("got %v", err)
	}
}
