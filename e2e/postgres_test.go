//go:build unix

package e2e

import (
	"fmt"
	"log/slog"
	"net/http"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/sourcegraph/conc"

	"github.com/tcpsm/tcpsm/internal/embedded"
)

func (c *cluster) exec(sql string) {
	c.t.Helper()
	_, err := c.DB.Exec(c.ctx, sql)
	check(c.t, err)
}

// as returns the flag that connects as a role, with more parameters.
func (c *cluster) as(role string, parameters ...string) string {
	url := strings.Replace(c.Config.DatabaseURL, "user=tcpsm", "user="+role, 1)
	return "--database-url=" + strings.Join(append([]string{url}, parameters...), "&")
}

// filesSweep has stored geometry and a generated instance.
func filesSweep() string {
	return fmt.Sprintf("name: s\ninputs: [{curve: %q, points: %q}, {generate: {}}]\n", example("data/figure1-curve.csv"), example("data/figure1-points.csv"))
}

// reads runs every command that only reads, on filesSweep.
func (c *cluster) reads(flag string) {
	c.t.Helper()
	contains(c.t, c.run("status", flag), "done")
	contains(c.t, c.run("status", "s", flag), "done")
	contains(c.t, c.run("sql", "select m.status from results, matches m, sweeps left join workers on true", flag), "optimal")
	contains(c.t, c.run("results", "s", flag), "optimal")
	contains(c.t, c.run("results", "s", "--format=csv", flag), "optimal")
	contains(c.t, c.run("export", "s", "1", flag), "tcpsm solve")
	c.run("report", "s", "--out=report.html", flag)
	contains(c.t, c.read("report.html"), "data:image/svg")
	contains(c.t, c.fail(2, "results", "t", flag), `unknown sweep "t"`)
}

func TestARoleThatMayOnlyReadTheViews(t *testing.T) {
	t.Parallel()
	c := newCluster(t)
	c.exec("create role reader login; create role stranger login")
	contains(t, c.fail(2, "status", c.as("reader")), "needs CREATE")
	c.run("run", c.write("s.yaml", filesSweep()))
	c.exec("grant select on results, sweeps, workers to reader")
	c.reads(c.as("reader"))
	contains(t, c.fail(1, "cancel", "s", c.as("reader")), "permission denied")
	contains(t, c.fail(1, "coordinator", c.as("reader")), "permission denied")

	contains(t, c.fail(1, "export", "s", "1", c.as("stranger")), "permission denied")
	contains(t, c.run("sql", "--format=csv", "select (select count(*) from tcpsm_geometries) + (select count(*) from tcpsm_instances) + (select count(*) from matches) + 70", c.as("stranger")), "\n70")
	c.exec("revoke usage on schema public from public")
	contains(t, c.fail(2, "status", c.as("reader")), "needs USAGE on the schema public")
}

func TestAReaderOfADatabaseThatIsNotMigratedYet(t *testing.T) {
	t.Parallel()
	s := restore(t, "testdata/stored/format1")
	s.exec("create role reader login; grant select on results, sweeps, workers to reader")
	s.same("status", decode[[]row](t, s.run("status", "--format=json", s.as("reader"))), s.shown("status"))
	contains(t, s.run("results", "geographic", s.as("reader")), "optimal")
	contains(t, s.fail(1, "export", "geographic", "1", s.as("reader")), "any command of its owner migrates it")
	s.run("status")
	s.run("export", "geographic", "1", s.as("reader"))
}

func TestAReadReplica(t *testing.T) {
	t.Parallel()
	c, address := newCluster(t), freeAddress(t)
	c.run("run", c.write("s.yaml", filesSweep()))
	c.exec("alter database postgres set default_transaction_isolation = serializable") // which a replica cannot give
	check(t, c.Postgres.Close())
	c.write("postgres/home/data/standby.signal", "")
	c.Postgres = must(embedded.HoldPostgres(c.ctx, c.Dir, slog.New(slog.DiscardHandler)))
	contains(t, c.run("sql", "select pg_is_in_recovery()"), "true")
	c.reads(c.as("tcpsm"))
	contains(t, c.fail(1, "cancel", "s"), "read-only")
	coordinator := c.start("coordinator", "--http", address)
	await(t, "the reason", func() bool {
		status, _ := get(t, "http://"+address+"/healthz", "")
		return status == http.StatusServiceUnavailable && strings.Contains(coordinator.Stderr.String(), "as a replica is")
	})
}

func TestAnotherSearchPath(t *testing.T) {
	t.Parallel()
	c := newCluster(t)
	c.exec(`create schema "Our Lab"; create schema other; create table other.results (theirs int); create table other.workers ()`)
	contains(t, c.fail(2, "status", c.as("tcpsm", "search_path=other")), `the schema "other" has something named results`)
	contains(t, c.fail(2, "status", c.as("tcpsm", "search_path=missing")), "no schema on the search path exists")
	if made := c.count("select count(*) from pg_class where relname like 'tcpsm%'"); made != 0 {
		t.Fatalf("%d tables were made", made)
	}
	var first conc.WaitGroup
	for range 2 {
		first.Go(func() { c.run("status", c.as("tcpsm", "search_path=%22Our%20Lab%22")) })
	}
	first.Wait()
	c.exec("create table public.tcpsm_migrations (version_id bigint)") // as a release left it on another path

	c.run("run", c.write("s.yaml", filesSweep()))
	c.reads(c.as("tcpsm"))
	c.reads(c.as("tcpsm", "search_path=missing"))
	theirs := c.as("tcpsm", "search_path=other")
	contains(t, c.run("results", "s", theirs), "optimal")
	contains(t, c.run("sql", "select * from results", theirs), "theirs")
	c.run("sql", "--write", "create table mine as select * from sweeps", theirs)
	if n := c.count("select count(*) from other.mine"); n != 1 {
		t.Errorf("the user's table has %d rows", n)
	}
}

// The test holds the sweep's row, as a coordinator does, and changes it while a command waits for it.
func TestAnyDefaultsOfTheServer(t *testing.T) {
	t.Parallel()
	c := newCluster(t)
	tx := must(c.DB.Begin(c.ctx)) // its session is older than the defaults
	defer func() { _ = tx.Rollback(c.ctx) }()
	for _, setting := range []string{
		"default_transaction_isolation = 'repeatable read'", "extra_float_digits = -10", "datestyle = german", "lock_timeout = '1s'",
	} {
		c.exec("alter database postgres set " + setting)
	}
	c.run("run", c.write("s.yaml", filesSweep()))
	var distance float64
	check(t, tx.QueryRow(c.ctx, "select distance from results where instance = 1").Scan(&distance))
	got := decode[[]row](t, c.run("results", "s", "--format=json"))[0]
	if got.number("distance") != distance || !strings.HasPrefix(got["finished_at"].(string), "20") || got["finished_at"].(string)[4] != '-' {
		t.Errorf("got %v for the distance %v", got, distance)
	}

	must(tx.Exec(c.ctx, "set application_name = 'a colleague'; update tcpsm_store.sweeps set advanced_at = now()", pgx.QueryExecModeSimpleProtocol))
	cancel := c.start("cancel", "s")
	await(t, "the command to say who is in its way", func() bool { return strings.Contains(cancel.Stderr.String(), "a colleague") })
	check(t, tx.Commit(c.ctx))
	check(t, cancel.Succeed())
}

func TestEveryQueryAndPageTakesExtremeValues(t *testing.T) {
	t.Parallel()
	c, address := newCluster(t), freeAddress(t)
	for name, size := range map[string]string{"huge": "e49", "large": "e40", "tiny": "e-55"} {
		c.write(name+"-curve.csv", fmt.Sprintf("0,0\n1%s,0\n", size))
		c.write(name+"-points.csv", fmt.Sprintf("0,0\n3%s,0\n", size))
	}
	contains(t, c.run("run", c.write("s.yaml", `inputs:
  - {curve: huge-curve.csv, points: huge-points.csv}
  - {curve: large-curve.csv, points: large-points.csv}
  - {curve: tiny-curve.csv, points: tiny-points.csv}
  - generate: {vertices: 3, points: 5, noise: [0, 5e-324, 1e9], seed: 9007199254740991}
  - {generate: {}, options: {epsilon: 5e-324, approx: 5e-324, time_limit: 2500000h}}`)), "5e+48", "5e+39", "5e-56")
	c.start("coordinator", "--http", address)
	for _, stored := range []string{"distance", "5e-324", "1e300"} {
		c.exec(fmt.Sprintf("update tcpsm_store.answers set distance = %s where instance > 3", stored))
		c.run("results", "s")
		c.run("results", "s", "--format=json")
		c.run("report", "s", "--out=report.html")
		pages := []string{"/", "/sweep?name=s", "/sweep?name=s&sort=distance"}
		for instance := 1; instance <= 7; instance++ {
			pages = append(pages, fmt.Sprint("/instance?sweep=s&number=", instance))
		}
		for _, page := range pages {
			await(t, page, func() bool { status, _ := get(t, "http://"+address+page, ""); return status == http.StatusOK })
		}
	}
	// More instances than a screenful, which are summarised.
	c.write("s.yaml", "inputs: [{curve: large-curve.csv, points: large-points.csv}, {curve: tiny-curve.csv, points: tiny-points.csv}, {generate: {seed: 1..50}}]")
	contains(t, c.run("run", "s.yaml"), "largest_distance")
}

// The plan is checked, since a time would depend on the machine.
func TestASmallSweepIsLookedUpBesideALargeOne(t *testing.T) {
	t.Parallel()
	c := newCluster(t)
	c.run("run", c.write("few.yaml", tinySweep))
	c.run("submit", c.write("many.yaml", "inputs: [{generate: {seed: 1..30000}}]\n"))
	c.exec(`insert into tcpsm_store.answers (sweep_id, instance, work_items, samples, seconds, work_seconds, status, version)
		select sweep_id, instance, 1, 1, 1, 1, 'optimal', '' from tcpsm_store.instances where sweep = 'many'; analyze`)
	plan := c.run("sql", "--format=csv", "explain select * from results where sweep = 'few' order by instance")
	if contains(t, plan, "answers"); strings.Contains(plan, "Seq Scan on answers") || strings.Contains(plan, "Seq Scan on instances") {
		t.Error(plan)
	}
}
