//go:build faults && linux

package e2e

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/internal/harness"
)

func TestATerminatedWorkerHandsItsWorkBack(t *testing.T) {
	r := midSweep(t)
	if code := r.workers[0].Stop(); code != 0 {
		t.Errorf("exit %d", code)
	}
	if r.finish(); strings.Contains(r.coordinator.Stderr.String(), "failed") {
		t.Errorf("an item was lost: %s", &r.coordinator.Stderr)
	}
}

func TestAKilledWorker(t *testing.T) {
	r := midSweep(t)
	r.workers[0].Kill()
	r.finish()
}

func TestAStandbyTakesOverFromAKilledCoordinator(t *testing.T) {
	r := midSweep(t)
	standby := r.start("coordinator")
	await(t, "the standby", func() bool { return strings.Contains(standby.Stderr.String(), "standing by") })
	r.coordinator.Kill()
	r.finish()
}

func TestAKilledCoordinatorIsRestarted(t *testing.T) {
	r := midSweep(t)
	r.coordinator.Kill()
	time.Sleep(time.Second)
	r.start("coordinator")
	r.finish()
}

func TestNATSIsKilledAndItsStoreDeleted(t *testing.T) {
	r := midSweep(t)
	r.Server.Kill()
	time.Sleep(2 * time.Second)
	check(t, r.StartNATS(r.ctx))
	r.finish()
}

// signalPostgres signals the server that a data directory has, with all its children.
func signalPostgres(t *testing.T, dataDir string, signal syscall.Signal) {
	data, err := os.ReadFile(filepath.Join(dataDir, "postgres/home/data/postmaster.pid"))
	check(t, err)
	postmaster := strings.Fields(string(data))[0]
	children, _ := os.ReadFile(fmt.Sprintf("/proc/%s/task/%[1]s/children", postmaster)) // else they notice soon enough
	for _, pid := range append([]string{postmaster}, strings.Fields(string(children))...) {
		_ = syscall.Kill(must(strconv.Atoi(pid)), signal)
	}
}

func TestPostgresCrashes(t *testing.T) {
	r := midSweep(t)
	signalPostgres(t, r.Dir, syscall.SIGKILL)
	time.Sleep(2 * time.Second)
	check(t, r.Postgres.Revive(r.ctx))
	r.finish()
}

func TestTheEmbeddedPostgresCrashesUnderRun(t *testing.T) {
	u := newUser(t)
	run := u.start("run", u.write("mixed.yaml", mixedSweep()))
	await(t, "a line of progress", func() bool { return strings.Contains(run.Stderr.String(), "instances") })
	signalPostgres(t, filepath.Join(u.dir, "data"), syscall.SIGKILL)
	check(t, run.Succeed())
	if got := u.sql("select count(*) from results where status = 'optimal'")[0].number("count"); got != mixedInstances {
		t.Errorf("%g instances are optimal", got)
	}
}

func TestWorkersAreFrozenPastTheirDeadline(t *testing.T) {
	r := midSweep(t)
	for _, w := range r.workers {
		w.Signal(syscall.SIGSTOP)
	}
	r.startWorker() // gets their items
	await(t, "an item to be lost", func() bool { return strings.Contains(r.coordinator.Stderr.String(), "fell silent") })
	for _, w := range r.workers {
		w.Signal(syscall.SIGCONT)
	}
	r.finish()
}

func TestAFrozenCoordinatorLosesTheLeadAndCannotWrite(t *testing.T) {
	r := midSweep(t)
	r.coordinator.Signal(syscall.SIGSTOP)
	standby := r.start("coordinator")
	check(t, harness.Await(r.ctx, 15*time.Second, "the standby to lead", func() bool { return strings.Contains(standby.Stderr.String(), "msg=leading") }))
	r.coordinator.Signal(syscall.SIGCONT) // with reports in hand
	r.finish()
	await(t, "the old leader to stand by", func() bool { return strings.Contains(r.coordinator.Stderr.String(), "standing by") })
}

func shell(t *testing.T, script string) {
	t.Helper()
	if output, err := exec.CommandContext(context.WithoutCancel(t.Context()), "sh", "-ec", script).CombinedOutput(); err != nil {
		t.Fatalf("%s: %v: %s", script, err, output)
	}
}

// The second worker lives in a network namespace, on a link of the test's own.
func TestAWorkerIsCutOffAndReconnected(t *testing.T) {
	name, subnet := fmt.Sprint("tcpsm", os.Getpid()), fmt.Sprintf("198.18.%d", rand.IntN(256))
	shell(t, "ip netns add "+name)
	t.Cleanup(func() { shell(t, "ip netns delete "+name) })
	shell(t, fmt.Sprintf(`ip link add %[1]s type veth peer name eth0 netns %[1]s
		ip address add %[2]s.1/30 dev %[1]s; ip link set %[1]s up
		ip -n %[1]s address add %[2]s.2/30 dev eth0; ip -n %[1]s link set eth0 up`, name, subnet))
	c := newCluster(t)
	c.Server.Kill()
	c.NATSAt = subnet + ".1:4222"
	check(t, c.StartNATS(c.ctx))
	r := c.begin(func() *harness.Process {
		return must(c.StartProgram(c.ctx, "ip", "netns", "exec", name, tools.Tcpsm, "worker", "--threads=1"))
	})
	shell(t, "ip -n "+name+" link set eth0 down")
	r.workers[0].Stop() // so that only the reconnected worker can finish
	await(t, "the worker to notice", func() bool { return strings.Contains(r.workers[1].Stderr.String(), "lost NATS") })
	shell(t, "ip -n "+name+" link set eth0 up")
	r.finish()
}

// The server gets a loopback address of its own, since its port is fixed.
func TestPostgresOverTLS(t *testing.T) {
	c, ip := newCluster(t), fmt.Sprintf("127.%d.%d.1", 1+rand.IntN(200), rand.IntN(256))
	const data = "postgres/home/data/"
	certificate, _ := c.certify(data+"server", ip)
	stranger, _ := c.certify("stranger", ip)
	c.write(data+"pg_hba.conf", "local all all trust\nhostssl all all 127.0.0.0/8 scram-sha-256\n")
	shell(t, fmt.Sprintf("cd %q; chown --reference=. server.*; chmod 600 server.key", filepath.Join(c.Dir, data)))
	for _, statement := range []string{
		"alter system set listen_addresses = '" + ip + "'", "alter system set ssl = on", "alter system set ssl_cert_file = 'server.pem'",
		"alter role tcpsm password 'hunter2'",
	} {
		must(c.DB.Exec(c.ctx, statement))
	}
	signalPostgres(t, c.Dir, syscall.SIGKILL)
	await(t, "the new settings", func() bool {
		return c.Postgres.Revive(c.ctx) == nil && c.count("select 1 where current_setting('ssl') = 'on'") == 1
	})
	url := "--database-url=postgres://tcpsm:%s@" + ip + "/postgres?sslmode=%s&sslrootcert=%s"
	contains(t, c.run("run", c.write("s.yaml", tinySweep), fmt.Sprintf(url, "hunter2", "verify-full", certificate)), "optimal")
	contains(t, c.fail(1, "status", fmt.Sprintf(url, "hunter2", "verify-full", stranger)), "certificate")
	contains(t, c.fail(1, "status", fmt.Sprintf(url, "hunter2", "disable", certificate)), "no pg_hba.conf entry")
	if message := c.fail(1, "coordinator", fmt.Sprintf(url, "hunter3", "verify-full", certificate)); strings.Contains(message, "hunter") {
		t.Errorf("the password is in %q", message)
	}
}

func TestOtherUsersCannotReachTheEmbeddedServices(t *testing.T) {
	u := newUser(t)
	shell(t, fmt.Sprintf("chmod 755 %[1]q %[1]q/..; mkdir -m 755 %[1]q/data", u.dir))
	coordinator := u.start("coordinator")
	await(t, "the lead", func() bool { return strings.Contains(coordinator.Stderr.String(), "leading") })
	for _, private := range []string{"data/nats.json", "data/postgres/socket/.s.PGSQL.5432"} {
		shell(t, fmt.Sprintf("test -e %[1]q; for user in nobody postgres daemon; do if runuser -u $user -- test -r %[1]q; then exit 1; fi; done", filepath.Join(u.dir, private)))
	}
	if got := u.sql("show listen_addresses")[0]["listen_addresses"]; got != "" {
		t.Errorf("Postgres listens at %q", got)
	}
}
