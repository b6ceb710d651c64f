//go:build unix

package e2e

import (
	"os"
	"strings"
	"testing"
)

const endlessSweep = "name: endless\noptions: {transform: affine}\ninputs: [{generate: {vertices: 30, points: 5000, dimension: 3, noise: 0.5}}]\n"

func TestRunLeavesTheUsersFolderAsItWas(t *testing.T) {
	t.Parallel()
	u, theirs := newUser(t), []string{"data/nats/jetstream/thesis.tex", "data/nats.json", "data/postgres/postgres.log"}
	for _, name := range theirs {
		u.write(name, "theirs")
	}
	contains(t, u.run("run", u.write("s.yaml", tinySweep)), "optimal")
	contains(t, u.run("run", "s.yaml"), "0 new")
	for _, name := range theirs {
		contains(t, u.read(name), "theirs")
	}
}

func TestTheWorkerOfARunThatHasEndedIsGone(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.start("database")
	gone := func(how string) {
		if left := u.sql("select * from workers"); len(left) > 0 {
			t.Errorf("%s, it leaves %v", how, left)
		}
	}
	u.run("run", u.write("limited.yaml", strings.Replace(endlessSweep, "endless\noptions: {", "limited\noptions: {time_limit: 2s, ", 1)), "--threads=1")
	gone("finished")

	// Being stopped is no attempt, however often.
	for range 2 {
		run := u.start("run", u.write("endless.yaml", endlessSweep), "--threads=1")
		await(t, "a busy worker", func() bool { return len(u.sql("select 1 from workers where busy > 0")) == 1 })
		run.Signal(os.Interrupt)
		run.Wait()
		gone("interrupted")
	}
	if counted := u.sql("select attempts from tcpsm_store.items where attempts > 0 union select attempts from tcpsm_store.batches where attempts > 0"); len(counted) > 0 {
		t.Errorf("the attempts are %v", counted)
	}

	u.run("sql", "--write", "insert into tcpsm_store.workers values ('killed', '', '', 1, 1, 1, now() - interval '20 seconds')")
	if silent := u.sql("select busy, samples_per_second from workers")[0]; silent.number("busy")+silent.number("samples_per_second") != 0 {
		t.Errorf("a silent worker is %v", silent)
	}
}
