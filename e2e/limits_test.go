//go:build faults && linux

package e2e

import (
	"fmt"
	"strings"
	"testing"
)

// Each case here has a cluster and a large cloud of its own, which is too much for every run of the tests.

func TestTheLimitsOfServersAndAccounts(t *testing.T) {
	t.Parallel()
	for name, limits := range map[string]struct {
		configuration string
		caches        bool
	}{
		"small messages":               {"max_payload: 64KB\n" + account("jetstream: enabled"), true},
		"tiny messages in the account": {account("jetstream: enabled, limits: {max_payload: 1KB}"), true},
		"few acks, and max_bytes":      {account("jetstream: {max_ack_pending: 1, max_bytes_required: true, max_file: 1GB, max_consumers: 1, disk_max_stream_bytes: 50MB}"), true},
		"less storage than geometry":   {account("jetstream: {max_file: 5MB, max_mem: 0}"), true},
		"only memory":                  {account("jetstream: {max_file: 0, max_mem: 100MB}"), true},
		"a small server":               {"jetstream: {max_file_store: 20MB}\n" + account("jetstream: enabled"), true},
		"no storage":                   {account("jetstream: {max_file: 1KB, max_mem: 0}"), false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := newCluster(t)
			c.configureNATS(limits.configuration)
			link := c.link()
			c.start("coordinator")
			c.start("worker", "--threads=3")
			if limits.caches {
				await(t, "the cache", func() bool { return c.cached(link) == 0 })
			}
			for _, sweep := range []string{c.cloudSweep("cloud", 100_000), c.write("long.yaml", longPathSweep), c.write("many.yaml", "inputs: [{generate: {points: 20, seed: 1..500}}]\n")} {
				contains(t, c.run("submit", "--wait", sweep), "optimal")
			}
			if cached := c.cached(link); limits.caches != (cached > 0) {
				t.Errorf("the cache has %d bytes", cached)
			}
		})
	}
}

// Indexes are counted, since a rate would depend on the machine.
func TestAWorkerStaysOnWhatItHasPreparedAndEverySweepHasItsTurn(t *testing.T) {
	t.Parallel()
	for limit, sweeps := range map[string]int{"0": 8, "200MB": 3} { // the second has room for one
		t.Run(limit, func(t *testing.T) {
			t.Parallel()
			c, address := newCluster(t), freeAddress(t)
			for seed := range sweeps {
				c.run("submit", c.write(fmt.Sprint(seed, ".yaml"), fmt.Sprintf(
					"options: {transform: rigid, metric: discrete}\ninputs: [{generate: {vertices: 20, points: 100000, dimension: 3, noise: 1, seed: %d}}]\n", seed)))
			}
			c.start("coordinator")
			c.start("worker", "--threads=1", "--memory-limit="+limit, "--http", address)
			await(t, "a turn for each", func() bool {
				return c.count("select count(*) from results where work_items > 1") == sweeps && c.count("select sum(work_items) from results") > 3*sweeps+10
			})
			built, items := c.indexes(address), c.count("select sum(work_items) from results")
			if limit == "0" && built != sweeps || built > items/2+1 {
				t.Errorf("%d indexes were built for %d items", built, items)
			}
		})
	}
}

func TestAnInstanceThatIsTooLargeFailsAlone(t *testing.T) {
	t.Parallel()
	c := newCluster(t)
	c.run("submit", c.write("huge.yaml", generated(15_000_000)))
	check(t, c.limited("-d 900000", "run", c.write("fits.yaml", generated(1_000_000)), "--threads=2").Succeed())
	for _, limit := range []string{"-d 900000", "-v 2800000"} {
		c.run("retry", "huge")
		if p := c.limited(limit, "run", "huge.yaml", "--threads=2"); p.Wait() != 1 || !strings.Contains(p.Stderr.String(), "1 instances failed") {
			t.Errorf("under ulimit %s it exits with %d: %.2000s", limit, p.Wait(), &p.Stderr)
		}
		contains(t, c.run("sql", "select error from results where status = 'failed'"), "not enough memory", "the largest worker has")
	}
	c.run("retry", "huge")
	contains(t, c.fail(1, "run", "huge.yaml", "--memory-limit=200MB"), "the coordinator has 143 MB")
	if n := c.count("select count(*) from results where status = 'optimal'"); n != 7 {
		t.Errorf("%d instances are optimal", n)
	}
}
