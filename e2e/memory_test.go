//go:build linux

package e2e

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/tcpsm/tcpsm/internal/harness"
	"github.com/tcpsm/tcpsm/internal/specimen"
)

func generated(points int) string {
	return fmt.Sprintf("options: {metric: discrete}\ninputs: [{generate: {points: %d}}, {generate: {seed: 1..3}}]\n", points)
}

// limited starts a command under a limit of ulimit's, with as many threads on any machine.
func (c *cluster) limited(limit string, args ...string) *harness.Process {
	return must(c.StartProgram(c.ctx, append([]string{"sh", "-c", "ulimit " + limit + `; GOMAXPROCS=2 exec "$@"`, "sh", tools.Tcpsm}, args...)...))
}

func TestReadingTakesMemoryForThePointsAndNotForTheFile(t *testing.T) {
	t.Parallel()
	u, kinds := newUser(t), specimen.Kinds()
	path := must(kinds[slices.IndexFunc(kinds, func(k specimen.Kind) bool { return k.Name == "points.geojson" })].Write(u.dir, 1_000_000))
	// The file has 142 MB. The limit counts all that the runtime has mapped, which is more than it uses.
	p := must(harness.Start(t.Context(), u.dir, nil, "sh", "-c", `ulimit -d 200000; GOMAXPROCS=2 exec "$@"`, "sh", tools.Tcpsm, "inspect", path))
	check(t, p.Succeed())
	contains(t, p.Stdout.String(), "1000000")
}

// indexes returns how many a worker has built for large clouds.
func (c *cluster) indexes(address string) int {
	_, text := get(c.t, "http://"+address+"/metrics", "")
	found := regexp.MustCompile(`(?m)^tcpsm_worker_indexes_total (\d+)$`).FindStringSubmatch(text)
	if found == nil {
		return -1
	}
	return must(strconv.Atoi(found[1]))
}

func TestALargeInstanceIsLeftToAWorkerWithRoom(t *testing.T) {
	t.Parallel()
	c, small, large, dashboard := newCluster(t), freeAddress(t), freeAddress(t), freeAddress(t)
	c.start("coordinator", "--memory-limit=64MB", "--http", dashboard)
	c.start("worker", "--threads=4", "--memory-limit=100MB", "--http", small)
	c.start("worker", "--threads=1", "--memory-limit=400MB", "--http", large)
	await(t, "both workers", func() bool { return c.count("select count(distinct memory) from workers") == 2 })
	c.run("submit", "--wait", c.write("s.yaml", generated(1_000_000)))
	if c.indexes(small) != 0 || c.indexes(large) == 0 {
		t.Errorf("the small worker built %d indexes, and the large one %d", c.indexes(small), c.indexes(large))
	}
	_, page := get(t, "http://"+dashboard+"/instance?sweep=s&number=1", "")
	contains(t, page, "optimal", "No picture: not enough memory")
}

func TestManyCurvesShareTheIndexOfTheirCloud(t *testing.T) {
	t.Parallel()
	c, address := newCluster(t), freeAddress(t)
	c.cloudSweep("cloud", 200_000)
	for i := range 20 {
		c.write(fmt.Sprint("curves/", i, ".csv"), fmt.Sprintf("0,0\n%d,1\n", i))
	}
	c.start("coordinator")
	c.start("worker", "--threads=1", "--http", address)
	c.run("submit", "--wait", c.write("s.yaml", "options: {metric: discrete, epsilon: 0.5}\ninputs: [{curve: curves/*.csv, points: cloud/points.csv}]\n"))
	if built := c.indexes(address); built != 1 || c.count("select count(*) from results where status = 'feasible'") != 20 {
		t.Errorf("%d indexes were built for:\n%s", built, c.run("results", "s"))
	}
}

// The test stands in for the kernel: it kills the process whenever the large instance is out.
func TestAttemptsAreCountedWhenTheCoordinatorDiesToo(t *testing.T) {
	t.Parallel()
	c := newCluster(t)
	c.run("submit", c.write("deadly.yaml", "options: {metric: discrete}\ninputs: [{generate: {points: 5000000}}]\n"))
	for attempt := 1; attempt <= 5; attempt++ {
		run := c.start("run", "deadly.yaml", "--threads=1")
		await(t, "the attempt", func() bool { return c.count("select attempts from tcpsm_store.batches") == attempt })
		run.Kill()
	}
	c.run("run", c.write("other.yaml", tinySweep))
	contains(t, c.run("sql", "select error from results where sweep = 'deadly'"), "failed 5 times", "the coordinator died")
}
