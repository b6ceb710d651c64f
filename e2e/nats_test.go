//go:build unix

package e2e

import (
	"fmt"
	"net"
	"net/http"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/sourcegraph/conc"

	"github.com/tcpsm/tcpsm/internal/harness"
	"github.com/tcpsm/tcpsm/internal/wire"
)

// configureNATS replaces the server by one with a configuration, whose user "lab" has the password "pass".
func (c *cluster) configureNATS(configuration string) {
	c.Server.Kill()
	c.Config.NATSToken = ""
	check(c.t, c.StartNATS(c.ctx, "--config", c.write("nats.conf", configuration)))
	c.Config.NATSURL = "nats://lab:pass@" + c.NATSAt
}

// account is the configuration of a server whose one account has some more settings.
func account(settings string) string {
	return "accounts: {LAB: {users: [{user: lab, password: pass}], " + settings + "}}\n"
}

// cloudSweep writes a sweep of one instance whose points are a file, of 16 bytes each when they are stored.
func (u *user) cloudSweep(name string, points int) string {
	u.run("generate", fmt.Sprint("--points=", points), "--out="+name)
	return u.write(name+".yaml", fmt.Sprintf("options: {metric: discrete}\ninputs: [{curve: %s/curve.csv, points: %[1]s/points.csv}]\n", name))
}

// cached returns the bytes in the cache of geometry, or -1 without one.
func (c *cluster) cached(link *wire.Link) int {
	cache, err := link.Cache(c.ctx)
	if err != nil {
		return -1
	}
	return int(cache.CachedInfo().State.Bytes)
}

func TestAStreamOfTheUsersIsLeftAlone(t *testing.T) {
	t.Parallel()
	c := newCluster(t)
	js := must(jetstream.New(c.link().Conn))
	theirs := must(js.CreateStream(c.ctx, jetstream.StreamConfig{Name: "tcpsm_geometry", Subjects: []string{"theirs"}}))
	must(js.Publish(c.ctx, "theirs", nil))
	contains(t, c.run("run", c.cloudSweep("cloud", 20_000)), "optimal")
	if info := must(theirs.Info(c.ctx)); info.State.Msgs != 1 || info.Config.MaxAge != 0 {
		t.Errorf("it is now %+v", info)
	}
}

// says waits until a process gives a reason in its log and in its health check.
func (c *cluster) says(p *harness.Process, address, reason string) {
	c.t.Helper()
	await(c.t, reason, func() bool {
		status, body := get(c.t, "http://"+address+"/healthz", "")
		return status == http.StatusServiceUnavailable && strings.Contains(body, reason) && strings.Contains(p.Stderr.String(), reason)
	})
}

func TestAProcessThatCannotWorkSaysWhy(t *testing.T) {
	t.Parallel()
	var cases conc.WaitGroup // all they do is wait
	defer cases.Wait()
	for name, trouble := range map[string]struct {
		arrange             func(c *cluster)
		worker, coordinator string
	}{
		"a server without JetStream": {func(c *cluster) {
			host, port, _ := net.SplitHostPort(c.NATSAt)
			c.Server.Kill()
			must(c.StartServer(c.ctx, "-a", host, "-p", port, "--auth", c.Config.NATSToken))
		}, "JetStream is not enabled", "JetStream is not enabled"},
		"an account without JetStream": {func(c *cluster) { c.configureNATS(account("")) }, "JetStream is not enabled", "JetStream is not enabled"},
		"no server":                    {func(c *cluster) { c.Server.Kill() }, "connecting to NATS at", "connecting to NATS at"},
		"no right to subscribe": {func(c *cluster) {
			c.configureNATS(`authorization: {users: [{user: lab, password: pass, permissions: {subscribe: "_INBOX.>"}}]}`)
		}, "Permissions Violation for Subscription", "Permissions Violation for Subscription"},
		"another cluster": {func(c *cluster) { c.write("worker.yaml", "cluster: other") }, "give both the same cluster", ""},
		"another version": {func(c *cluster) {
			c.write("worker.yaml", "cluster: old")
			conn := c.link().Conn
			must(conn.Subscribe("old.heartbeat", func(msg *nats.Msg) {
				_ = msg.RespondMsg(&nats.Msg{Header: nats.Header{"Tcpsm-Protocol": {"1-1"}}, Data: []byte("{}")})
			}))
		}, "it is another version", ""},
	} {
		test := func(t *testing.T) {
			c, addresses := newCluster(t), [2]string{freeAddress(t), freeAddress(t)}
			c.write("worker.yaml", "")
			trouble.arrange(c)
			coordinator := c.start("coordinator", "--http", addresses[0])
			c.says(c.start("worker", "--config=worker.yaml", "--http", addresses[1]), addresses[1], trouble.worker)
			if trouble.coordinator != "" {
				c.says(coordinator, addresses[0], trouble.coordinator)
			}
		}
		cases.Go(func() { t.Run(name, test) })
	}
}

func TestTwoDatabasesOfOneClusterNameShareTheWorkers(t *testing.T) {
	r := midSweep(t)
	r.exec("create database other")
	other := "--database-url=" + strings.Replace(r.Config.DatabaseURL, "/postgres?", "/other?", 1)
	r.start("coordinator", other)
	contains(t, r.run("submit", "--wait", r.cloudSweep("cloud", 20_000), other), "optimal")
	r.finish()
}
