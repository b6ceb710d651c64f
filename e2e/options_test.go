//go:build unix

package e2e

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/option"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// A ring with a spike, among its corners and a second point near its start.
const spikedRing, ringCorners = "0,0\n4,0\n9,9\n4,3\n0,0\n", "0,0\n4,0\n4,3\n0,0.5\n"

func TestOutliersAndUniquePointsInSolveVerifyAndDistance(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	files := []string{"--curve=" + u.write("curve.csv", spikedRing), "--points=" + u.write("points.csv", ringCorners), "--transform=none"}
	contains(t, u.run(command("solve", files, "--outliers=1", "--plot=match.svg", "--curve-out=kept.csv")...), "path         [0 1 2 0]\ndropped      [2]\n")
	contains(t, u.read("match.svg"), "dropped: 1", ">dropped<")
	contains(t, u.read("kept.csv"), "row,x,y\n0,0,0\n1,4,0\n3,4,3\n4,0,0\n")
	text := u.run(command("solve", files, "--outliers=1", "--unique", "--json")...)
	if result := decode[row](t, text); result.number("distance") != 0.5 || fmt.Sprint(result["dropped"]) != "[2]" {
		t.Errorf("got %s", text)
	}
	contains(t, u.run(command("verify", files, u.write("result.json", text))...), "valid")
	contains(t, u.fail(1, command("verify", files, "result.json", "--outliers=0")...), "may drop only 0")
	contains(t, u.run(command("solve", files, "--outliers=1", "--unique", "--epsilon=0.4")...), "infeasible")
	contains(t, u.fail(2, command("solve", files, "--outliers=1.5")...), "must be a whole number")
	contains(t, u.fail(2, command("solve", files, "--outliers=-1")...), "must not be negative")
	contains(t, u.run("distance", "curve.csv", "kept.csv#columns=x,y", "--outliers=3"), "distance     0\n", "dropped      [2]\n")
	long := u.write("long.csv", "lon,lat\n0,0\n10,0\n10,10\n") + "#frame=globe"
	contains(t, u.fail(2, "distance", long, long, "--outliers=1"), "use metric discrete")
}

func TestEveryOptionOfASweepIsStoredShownAndExported(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.start("database")
	u.write("curve.csv", spikedRing)
	u.write("points.csv", ringCorners)
	const inputs = "name: ring\ninputs: [{curve: curve.csv, points: points.csv}]\noptions: {transform: none}\n"
	if plain := u.run("run", u.write("s.yaml", inputs)); strings.Contains(plain, "outliers") {
		t.Errorf("a sweep without outliers shows them: %s", plain)
	}
	contains(t, u.run("run", u.write("s.yaml", inputs+"matrix: {outliers: 0..1, unique: [no, yes]}")), "4 instances, 3 new", "outliers", "unique")
	rows := decode[[]row](t, u.run("results", "ring", "--format=json"))
	for _, o := range option.Table[solver.Options]() {
		if _, shown := rows[0][o.Name]; !shown {
			t.Errorf("results has no column %s", o.Name)
		}
	}
	got := u.sql(`select outliers, "unique", dropped, distance from results where outliers > 0 order by instance`)
	if want := "[map[distance:0 dropped:[2] outliers:1 unique:false] map[distance:0.5 dropped:[2] outliers:1 unique:true]]"; fmt.Sprint(got) != want || rows[0]["dropped"] != nil {
		t.Errorf("got %v, and without outliers %v", got, rows[0])
	}
	if solve := strings.Fields(u.run("export", "ring", "4")); !slices.Contains(solve, "--outliers=1") || !slices.Contains(solve, "--unique=true") {
		t.Errorf("it exports %v", solve)
	}
	stored := u.write("row.json", u.run("sql", "--format=json", "select * from results where instance = 4"))
	contains(t, u.run("verify", "--curve=instance-4/curve.csv", "--points=instance-4/points.csv", stored), "valid")
	u.run("report", "ring", "--out=report.html")
	contains(t, u.read("report.html"), "outliers", "unique")
}

func TestWorkersShareOutliersUniquePointsAndTheRigidSample(t *testing.T) {
	c := newCluster(t)
	c.startWorker()
	c.startWorker()
	c.start("coordinator")
	await(t, "both workers", func() bool { return c.count("select count(*) from workers") == 2 })
	c.run("submit", c.write("s.yaml", `name: shared
options: {transform: rigid}
inputs:
  - {generate: {vertices: 20, points: 3000, dimension: 3, motion: rigid}, options: {outliers: 2, unique: true}}
  - {generate: {vertices: 9, points: 150, noise: 0.3, motion: rigid}, options: {metric: discrete, outliers: 1, method: arrangement}}
`))
	await(t, "the sweep to end", func() bool { return c.count("select count(*) from sweeps where state = 'done'") == 1 })
	for i, got := range c.brackets("shared") {
		solve := strings.Fields(c.run("export", "shared", fmt.Sprint(i+1)))
		want := decode[row](t, c.run(append(solve[1:], "--method=adaptive", "--json")...))
		if got.Status != "optimal" || math.Abs(got.Distance/want.number("distance")-1) > 2e-4 {
			t.Errorf("instance %d is %+v, but alone %v", i+1, got, want)
		}
	}
	if split := c.count("select count(*) from results where work_items > 2 and dropped is not null"); split != 2 {
		t.Errorf("only %d instances were split", split)
	}
	c.leavesNothing()
}
