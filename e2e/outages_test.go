//go:build faults && linux

package e2e

import (
	"fmt"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tcpsm/tcpsm/internal/harness"
	"github.com/tcpsm/tcpsm/internal/wire"
)

// threeNodes replaces the server by a cluster of them, and returns the function that starts each.
func (c *cluster) threeNodes() (start func(node int) *harness.Process) {
	c.Server.Kill()
	var clients, routes [3]string
	for i := range clients {
		clients[i], routes[i] = freeAddress(c.t), freeAddress(c.t)
	}
	c.Config.NATSURL = "nats://" + strings.Join(clients[:], ",nats://")
	return func(i int) *harness.Process {
		return must(c.StartServer(c.ctx, "--auth", c.Config.NATSToken, "--config", c.write(fmt.Sprint("node", i, ".conf"), fmt.Sprintf(
			"server_name: node%d\nlisten: %q\njetstream: {store_dir: node%[1]d}\ncluster: {name: lab, listen: %[3]q, routes: [\"nats://%s\"]}\n",
			i, clients[i], routes[i], strings.Join(routes[:], `", "nats://`)))))
	}
}

// Each node is lost in turn, so that of the coordinator, of each worker and of each leader is among them.
func TestAnyOfThreeNATSNodesIsLost(t *testing.T) {
	c := newCluster(t)
	start := c.threeNodes()
	nodes := [3]*harness.Process{start(0), start(1), start(2)}
	r := c.begin(c.startWorker)
	link := c.link()
	await(t, "three replicas", func() bool {
		cache, err := link.Cache(c.ctx)
		return err == nil && cache.CachedInfo().Config.Replicas == 3
	})
	for round, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGKILL, syscall.SIGKILL, syscall.SIGSTOP} {
		i, sweep := round%3, c.cloudSweep(fmt.Sprint("cloud", round), 30_000+round)
		nodes[i].Signal(signal)
		waiting := c.start("submit", "--wait", sweep)
		check(t, harness.Await(c.ctx, 15*time.Second, fmt.Sprint("a sweep without node ", i), waiting.Ended))
		check(t, waiting.Succeed())
		t.Logf("with node %d %s, a sweep took %s", i, signal, waiting.Took.Round(time.Millisecond))
		nodes[i].Kill()
		nodes[i] = start(i)
		c.run("delete", strings.TrimSuffix(sweep, ".yaml"))
	}
	r.finish()
}

func TestNATSRestartsWhileGeometryIsOnItsWay(t *testing.T) {
	c := newCluster(t)
	coordinator, sweep := c.start("coordinator"), c.cloudSweep("cloud", 1_000_000)
	c.startWorker()
	server, asked := c.Server, 0
	var killed sync.WaitGroup
	killed.Add(1)
	c.overhear("tcpsm.chunks.*", func(*wire.Link, *nats.Msg) {
		if asked++; asked == 20 {
			server.Kill()
			killed.Done()
		}
	})
	waiting := c.start("submit", "--wait", sweep)
	killed.Wait()
	time.Sleep(2 * time.Second)
	check(t, c.StartNATS(c.ctx))
	check(t, harness.Await(c.ctx, 15*time.Second, "work to resume", func() bool { return c.count("select work_items from results") > 0 }))
	if check(t, waiting.Succeed()); strings.Contains(coordinator.Stderr.String(), "failed") {
		t.Error("the outage counted against the instance")
	}
}

func TestTheCacheIsDeleted(t *testing.T) {
	r := midSweep(t)
	link := r.link()
	await(t, "the cache", func() bool { return r.cached(link) >= 0 })
	check(t, must(jetstream.New(link.Conn)).DeleteStream(r.ctx, link.CacheStream()))
	r.finish()
	await(t, "a new one", func() bool { return r.cached(link) >= 0 })
}
