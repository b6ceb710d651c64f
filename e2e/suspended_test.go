//go:build faults && linux

package e2e

import (
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/internal/harness"
)

func (u *user) count(query string) float64 {
	return u.sql("select (" + query + ") as n")[0].number("n")
}

func TestARunTakesOverFromASuspendedOneWhichIsSafeWhenItWakes(t *testing.T) {
	u := newUser(t)
	want := expected(t)
	u.start("database")
	first := u.start("run", u.write("mixed.yaml", mixedSweep()), "--threads=1")
	t.Cleanup(func() { first.Signal(syscall.SIGCONT) })
	await(t, "the middle of the sweep", func() bool { return u.count("select running from sweeps") > 0 })
	first.Signal(syscall.SIGSTOP)
	before, second := u.count("select sum(work_items) from results"), u.start("run", "mixed.yaml", "--threads=1")
	check(t, harness.Await(t.Context(), 15*time.Second, "work to resume", func() bool { return u.count("select sum(work_items) from results") > before }))
	first.Signal(syscall.SIGCONT)
	check(t, second.Succeed())
	check(t, first.Succeed())
	for i, got := range u.sql("select status, distance, lower_bound from results order by instance") {
		if b := (bracket{got["status"].(string), got.number("distance"), got.number("lower_bound")}); !b.agrees(want[i]) {
			t.Errorf("instance %d is %+v, but %v undisturbed", i+1, b, want[i])
		}
	}
	if left := must(os.ReadDir(u.dir + "/data")); len(left) != 1 {
		t.Errorf("the data directory has %v", left)
	}
}

// The test is a leader that stops in the middle of a copy, where Postgres has no timeout.
func TestAStandbyTakesOverFromALeaderThatIsSuspendedInAStatement(t *testing.T) {
	c := newCluster(t)
	c.run("status")
	leader := must(c.DB.Acquire(c.ctx))
	must(leader.Exec(c.ctx, "select pg_advisory_lock(x'74630001'::int, 0)"))
	silent, wake := io.Pipe()
	go func() {
		defer leader.Release()
		_, _ = leader.Conn().PgConn().CopyFrom(c.ctx, silent, "copy tcpsm_store.answers from stdin")
	}()
	defer func() { _ = wake.Close() }()
	run := c.start("run", c.write("s.yaml", tinySweep))
	check(t, harness.Await(c.ctx, 15*time.Second, "the sweep", run.Ended))
	check(t, run.Succeed())
}

func TestARunNamesTheSuspendedOneThatIsSubmitting(t *testing.T) {
	c := newCluster(t)
	first := c.start("submit", c.write("s.yaml", "inputs: [{generate: {seed: 1..500000}}]\n"))
	await(t, "the copy", func() bool {
		return c.count("select count(*) from pg_stat_progress_copy where tuples_processed > 0") == 1
	})
	first.Signal(syscall.SIGSTOP)
	second := c.start("run", c.write("t.yaml", "name: s\n"+tinySweep))
	check(t, harness.Await(c.ctx, 15*time.Second, "the name", func() bool {
		return strings.Contains(second.Stderr.String(), fmt.Sprint("process ", first.Cmd.Process.Pid, " on "))
	}))
	first.Kill()
	check(t, second.Succeed())
}

func TestACoordinatorNamesTheSuspendedOneThatHasItsPort(t *testing.T) {
	u, address := newUser(t, "TCPSM_NATS_TOKEN=sesame"), freeAddress(t)
	first := u.start("coordinator", "--nats-listen", address)
	await(t, "the lead", func() bool { return strings.Contains(first.Stderr.String(), "msg=leading") })
	first.Signal(syscall.SIGSTOP)
	t.Cleanup(func() { first.Signal(syscall.SIGCONT) })
	second := u.start("coordinator", "--nats-listen", address)
	await(t, "the name", func() bool {
		return strings.Contains(second.Stderr.String(), fmt.Sprintf("process %d is suspended", first.Cmd.Process.Pid))
	})
	first.Kill()
	await(t, "the second to lead", func() bool { return strings.Contains(second.Stderr.String(), "msg=leading") })
}
