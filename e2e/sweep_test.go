//go:build unix

package e2e

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

func TestTheExampleRunsWithNoSetUp(t *testing.T) {
	u := newUser(t)
	contains(t, u.run("run", example("sweep.yaml"), "--threads=2"), "figure1", "arrangement", "adaptive")
	summary := u.sql(`select count(*) filter (where status <> 'optimal') as others, max(work_items) as items,
		count(*) filter (where not recovered) as lost, count(*) as instances from results`)[0]
	if summary.number("others") > 0 || summary.number("items") < 2 || summary.number("lost") > 0 || summary.number("instances") < 10 {
		t.Errorf("got %v", summary)
	}
	if apart := u.sql(`select input from results group by input, metric, transform having max(lower_bound) > min(distance)`); len(apart) > 0 {
		t.Errorf("the methods contradict each other on %v", apart)
	}
	contains(t, u.run("run", example("sweep.yaml")), ", 0 new")
	if _, err := os.Stat(filepath.Join(u.dir, "data/postgres/home/data/postmaster.pid")); err == nil {
		t.Error("Postgres is still running")
	}
}

func TestSubmittingAgainAddsOnlyWhatIsNew(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	database := u.start("database")
	u.write("curves/a.csv", "0,0\n1,0\n")
	u.write("curves/b.csv", "0,0\n2.5,0\n")
	u.write("points.csv", "0,0\n3,0\n")
	const inputs = "name: study\ninputs: [{curve: curves/*.csv, points: points.csv}]\n"
	contains(t, u.run("run", u.write("s.yaml", inputs)), "2 instances, 2 new")
	u.write("s.yaml", inputs+"matrix: {metric: [continuous, discrete]}\n")
	contains(t, u.run("run", "s.yaml", "--dry-run"), "4 instances; nothing was stored")
	contains(t, u.run("run", "s.yaml"), "4 instances, 2 new")
	u.write("curves/b.csv", "0,0\n7,0\n")
	contains(t, u.run("run", "s.yaml"), "6 instances, 2 new")

	rows := decode[[]row](t, u.run("results", "study", "--format=json"))
	for i, want := range []float64{0.5, 0.25, 0.5, 0.25, 2, 2} {
		if math.Abs(rows[i].number("distance")-want) > 1e-4*want {
			t.Errorf("instance %d is %v, want %g", i+1, rows[i], want)
		}
	}
	solve := strings.Fields(u.run("export", "study", "6"))
	again := u.run(append(solve[1:], "--json")...)
	if got := decode[row](t, again); math.Abs(got.number("distance")-2) > 2e-4 || got["options"].(map[string]any)["metric"] != "discrete" {
		t.Errorf("%v gives %v", solve, got)
	}
	stored := u.write("row.json", u.run("sql", "--format=json", "select * from results where instance = 6"))
	contains(t, u.run("verify", "--curve=instance-6/curve.csv", "--points=instance-6/points.csv", stored), "valid", "discrete")

	conn, err := pgx.Connect(t.Context(), strings.TrimSpace(database.Stdout.String()))
	check(t, err)
	var left int
	u.run("delete", "study")
	check(t, conn.QueryRow(t.Context(), `select (select count(*) from tcpsm_store.geometries) + (select count(*) from tcpsm_store.answers)
		+ (select count(*) from tcpsm_store.instances)`).Scan(&left))
	if check(t, conn.Close(t.Context())); left > 0 {
		t.Errorf("delete left %d rows", left)
	}
	contains(t, u.fail(2, "results", "study"), `unknown sweep "study"`)
}

func TestUsersTextStaysText(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.start("database")
	const name = `-'; drop view results; -- * > $(x) <b>`
	u.write("s.yaml", "name: \""+name+"\"\ninputs: [{name: '=1+1', generate: {seed: -3}}]\n")
	u.run("run", "s.yaml")
	contains(t, u.run("results", "--format=csv", "--", name), "\n'"+name+",1,'=1+1,", ",-3,")
	if got := decode[[]row](t, u.run("status", "--format=json", "--", name))[0]; got["sweep"] != name || got["state"] != "done" {
		t.Errorf("got %v", got)
	}
	contains(t, u.run("sql", "--format=json", `select 1.5 a, 'NaN'::float8 a, array[[1,null]] b, array['x"'] c, true d, null e`),
		`{"a":1.5,"a_2":"NaN","b":[[1,null]],"c":["x\""],"d":true,"e":null}`)
	contains(t, u.run("sql", `select e'\x1b[2J'`), `\x1b[2J`)
	contains(t, u.fail(2, "sql", "select 1,\n  distanc from results"), "line 2, column 3", "results.distance")
	for _, change := range []string{"create table notes (a int)", "commit; create table notes (a int)", "set transaction read write"} {
		u.fail(2, "sql", change)
	}
	u.run("sql", "--write", "create table notes (a int)")
	if got := u.sql("select * from notes"); len(got) != 0 {
		t.Errorf("got %v", got)
	}
}

func TestTwoRunsShareTheServicesAndAKilledOneBlocksNothing(t *testing.T) {
	u := newUser(t)
	u.write("long.yaml", "name: long\noptions: {transform: affine}\ninputs: [{generate: {vertices: 30, points: 5000, dimension: 3, noise: 0.5}}]\n")
	long := u.start("run", "long.yaml", "--threads=1")
	contains(t, u.run("run", u.write("short.yaml", "inputs: [{generate: {seed: 1..20}}]\n"), "--threads=1"), "short: 20 instances")
	await(t, "the long sweep to begin", func() bool {
		return len(u.sql("select 1 from results where sweep = 'long' and status = 'running'")) == 1
	})
	long.Kill()
	resumed := u.start("run", "long.yaml")
	before := u.sql("select work_items from results where sweep = 'long'")[0].number("work_items")
	await(t, "the long sweep to go on", func() bool {
		return u.sql("select work_items from results where sweep = 'long'")[0].number("work_items") > before
	})
	if resumed.Signal(os.Interrupt); resumed.Wait() != 130 {
		t.Errorf("exit %d: %s", resumed.Wait(), &resumed.Stderr)
	}
}
