//go:build unix

package e2e

import (
	"context"
	"fmt"
	"io"
	"math"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/internal/harness"
	"github.com/tcpsm/tcpsm/internal/wire"
)

// cluster is a user of separately started servers.
type cluster struct {
	*user
	*harness.Cluster
	ctx context.Context
}

func newCluster(t *testing.T) *cluster {
	ctx, dir := context.WithoutCancel(t.Context()), t.TempDir()
	check(t, exec.CommandContext(ctx, "cp", "-Rp", filepath.Join(blank, "postgres"), dir).Run())
	servers, err := harness.NewCluster(ctx, tools, dir)
	t.Cleanup(func() {
		check(t, servers.Close())
		for _, p := range servers.Processes {
			if token := servers.Config.NATSToken; token != "" && strings.Contains(p.Stderr.String()+p.Stdout.String(), token) {
				t.Errorf("%s wrote the token", p.Cmd.Args[:2])
			}
			if t.Failed() && p.Cmd.Path != tools.NATS {
				t.Logf("%s:\n%.3000s", p.Cmd.Args[1], &p.Stderr)
			}
		}
	})
	check(t, err)
	spawn := func(args ...string) (*harness.Process, error) { return servers.Start(ctx, args...) }
	return &cluster{&user{t, dir, spawn}, servers, ctx}
}

// count returns -1 while the query fails.
func (c *cluster) count(query string) int {
	n := -1
	_ = c.DB.QueryRow(c.ctx, query).Scan(&n)
	return n
}

func (c *cluster) link() *wire.Link {
	link, err := c.Link()
	check(c.t, err)
	c.t.Cleanup(link.Conn.Close)
	return link
}

// mixedSweep has batches of small instances, stored geometry, and instances that take many items.
func mixedSweep() string {
	return fmt.Sprintf(`name: mixed
options: {metric: discrete}
inputs:
  - generate: {vertices: 5, points: 20, seed: 1..300}
  - {generate: {vertices: 20, points: 40000, motion: rigid, seed: 1..2}, options: {transform: rigid}}
  - {curve: %q, points: %q, options: {metric: continuous, transform: affine, scale: "0.8:1.25"}}
  - generate: {vertices: 5, points: 20, seed: 301..600}
`, example("data/figure1-curve.csv"), example("data/figure1-points.csv"))
}

const mixedInstances = 603

type bracket struct {
	Status          string
	Distance, Lower float64
}

// agrees reports that a result is that of an undisturbed run, within the tolerance.
func (b bracket) agrees(undisturbed row) bool {
	d := undisturbed.number("distance")
	return b.Status == "optimal" && math.Abs(b.Distance-d) <= 1e-4*d+1e-8 && b.Lower <= d
}

func (c *cluster) brackets(sweep string) []bracket {
	rows, _ := c.DB.Query(c.ctx, `select status, coalesce(distance, -1), coalesce(lower_bound, -1) from results where sweep = $1 order by instance`, sweep)
	found, err := pgx.CollectRows(rows, pgx.RowToStructByPos[bracket])
	check(c.t, err)
	return found
}

var undisturbed struct {
	sync.Once
	rows []row
}

// expected returns the rows of the mixed sweep on the embedded services.
func expected(t *testing.T) []row {
	undisturbed.Do(func() {
		u := newUser(t)
		u.run("run", u.write("mixed.yaml", mixedSweep()))
		undisturbed.rows = u.sql("select distance from results order by instance")
	})
	return undisturbed.rows
}

// running is a coordinator and two workers in the middle of the mixed sweep.
type running struct {
	*cluster
	coordinator *harness.Process
	workers     [2]*harness.Process
}

func (c *cluster) startWorker() *harness.Process { return c.start("worker", "--threads=1") }

// begin starts the workers first, since the order must not matter.
func (c *cluster) begin(second func() *harness.Process) *running {
	expected(c.t)
	r := &running{cluster: c, workers: [2]*harness.Process{c.startWorker(), second()}, coordinator: c.start("coordinator")}
	await(c.t, "both workers", func() bool { return c.count("select count(*) from workers") == 2 })
	c.run("submit", c.write("mixed.yaml", mixedSweep()))
	await(c.t, "the middle of the sweep", func() bool { return c.count("select count(*) from results where status = 'running'") > 0 })
	return r
}

func midSweep(t *testing.T) *running {
	c := newCluster(t)
	return c.begin(c.startWorker)
}

// finish is called when a fault has ended. Work must resume, and end as if nothing had happened.
func (r *running) finish() {
	r.t.Helper()
	const progress = "select sum(work_items) from results"
	await(r.t, "the database", func() bool { return r.count(progress) >= 0 })
	before, began := r.count(progress), time.Now()
	done := func() bool { return r.count("select count(*) from sweeps where state = 'done'") == 1 }
	check(r.t, harness.Await(r.ctx, 15*time.Second, "work to resume", func() bool { return r.count(progress) > before || done() }))
	r.t.Logf("work resumed after %s", time.Since(began).Round(time.Millisecond))
	await(r.t, "the sweep to end", done)
	got, want := r.brackets("mixed"), expected(r.t)
	if answers := r.count("select count(*) from tcpsm_store.answers"); len(got) != mixedInstances || len(want) != mixedInstances || answers != mixedInstances {
		r.t.Fatalf("got %d rows and %d answers, and %d rows undisturbed", len(got), answers, len(want))
	}
	for i, b := range got {
		if !b.agrees(want[i]) {
			r.t.Errorf("instance %d is %+v, but %v undisturbed", i+1, b, want[i])
		}
	}
	r.leavesNothing()
}

func (c *cluster) leavesNothing() {
	c.t.Helper()
	if left := c.count(`select (select count(*) from tcpsm_store.items) + (select count(*) from tcpsm_store.searches)
		+ (select count(*) from tcpsm_store.batches)`); left != 0 {
		c.t.Errorf("%d items, searches and batches are left in Postgres", left)
	}
}

func TestAClusterSharesInstancesAndLeavesNothingBehind(t *testing.T) {
	r := midSweep(t)
	r.finish()
	if split := r.count("select count(*) from results where work_items > 2"); split < 2 {
		t.Errorf("only %d instances were split", split)
	}
	for _, w := range r.workers {
		if w.Stop() != 0 || !strings.Contains(w.Stderr.String(), "samples=") || strings.Contains(w.Stderr.String(), "samples=0") {
			t.Errorf("a worker did nothing, or did not leave in order: %s", &w.Stderr)
		}
	}
	await(t, "the workers to leave the view", func() bool { return r.count("select count(*) from workers") == 0 })
}

func get(t *testing.T, url, token string) (status int, body string) {
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	check(t, err)
	request.Header.Set("Authorization", "Bearer "+token)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0, err.Error()
	}
	data, err := io.ReadAll(response.Body)
	check(t, response.Body.Close())
	check(t, err)
	return response.StatusCode, string(data)
}

func freeAddress(t *testing.T) string {
	address, err := harness.FreeAddress(t.Context())
	check(t, err)
	return address
}

func TestCancelRetryAndFairness(t *testing.T) {
	c, address := newCluster(t), freeAddress(t)
	c.start("coordinator")
	c.start("worker", "--threads=2", "--http", address)
	const endless = "options: {transform: affine%s}\ninputs: [{generate: {vertices: 30, points: 5000, dimension: 3, noise: 0.5, seed: 1..%d}}]\n"
	c.run("submit", c.write("endless.yaml", fmt.Sprintf(endless, "", 1000)))
	await(t, "the endless sweep", func() bool { return c.count("select running from sweeps") > 0 })
	contains(t, c.run("submit", "--wait", c.write("limited.yaml", fmt.Sprintf(endless, ", time_limit: 100ms", 2))), "time_limit")

	c.run("cancel", "endless")
	await(t, "the worker to be idle", func() bool {
		_, metrics := get(t, "http://"+address+"/metrics", "")
		return strings.Contains(metrics, "tcpsm_worker_busy_threads 0")
	})
	contains(t, c.run("health", address), "connected")
	if n := c.count("select count(*) from results where status = 'cancelled'"); n != 1000 {
		t.Errorf("%d instances are cancelled", n)
	}
	contains(t, c.run("retry", "limited", "--time-limit=400ms"), "2 instances")
	await(t, "the longer limit", func() bool {
		return c.count("select count(*) from results where status = 'time_limit' and time_limit = 0.4 and seconds >= 0.4 and lower_bound <= distance") == 2
	})
	contains(t, c.run("submit", "limited.yaml"), "0 new")
	c.run("submit", "endless.yaml")
	await(t, "the endless sweep to resume", func() bool { return c.count("select running from sweeps where sweep = 'endless'") > 0 })
}

const longPathSweep = "options: {cover: all, metric: discrete, transform: none}\ninputs: [{generate: {vertices: 2, points: 250000}}]\n"

func TestAPathLongerThanAMessage(t *testing.T) {
	c := newCluster(t)
	c.run("run", c.write("long.yaml", longPathSweep))
	if n := c.count("select cardinality(path) from results where status = 'optimal'"); n < 250_000 {
		t.Errorf("the path has %d points", n)
	}
}
