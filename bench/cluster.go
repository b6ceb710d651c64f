//go:build unix

package main

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/tcpsm/tcpsm/internal/harness"
)

func (b *bench) smallSweep(name string, instances int) string {
	return b.write(name+".yaml", fmt.Sprintf("options: {metric: discrete}\ninputs: [{generate: {vertices: 5, points: 20, seed: 1..%d}}]\n", instances))
}

func (b *bench) number(query string) float64 {
	lines := strings.Fields(b.tcpsm("sql", "--format=csv", query).output)
	if len(lines) < 2 {
		return 0
	}
	x, err := strconv.ParseFloat(lines[1], 64)
	b.ok(err)
	return x
}

// serve starts services, and returns the function that stops them.
func (b *bench) serve(commands ...string) (stop func()) {
	var started []*harness.Process
	for _, command := range commands {
		if p := b.start(append([]string{b.Tcpsm}, strings.Fields(command)...)...); p != nil {
			started = append(started, p)
		}
	}
	return func() {
		for i := range started {
			started[len(started)-1-i].Stop()
		}
	}
}

// serveWorkers starts a coordinator and workers of the given threads.
func (b *bench) serveWorkers(threads ...int) (stop func()) {
	commands := []string{"coordinator"}
	for _, n := range threads {
		commands = append(commands, fmt.Sprint("worker --threads=", n))
	}
	stop = b.serve(commands...)
	b.await("the workers", func() bool {
		return b.err != nil || int(b.number("select count(*) from workers")) == len(threads)
	})
	return stop
}

// overhead lets the ways take turns, since the machine's speed drifts.
func (b *bench) overhead() {
	const rounds = 5
	b.header(fmt.Sprintf("One instance (20 vertices in 3D, rigid, continuous), the median of %d runs", rounds),
		"Points, noise", "solve, two threads", "run, two threads", "submit --wait, two one-thread workers", "one such worker, once")
	defer b.serve("database")()
	b.write("one.yaml", "options: {transform: rigid}\ninputs: [{curve: curve.csv, points: points.csv}]\n")
	sweep := func(command string, workers ...int) float64 {
		if workers != nil {
			defer b.serveWorkers(workers...)()
		}
		defer b.tcpsm("delete", "one")
		return b.tcpsm(append(strings.Fields(command), "one.yaml")...).seconds
	}
	for _, in := range [][2]string{{"200000", "0.09"}, {"800000", "0.05"}} {
		b.tcpsm("generate", "--out=.", "--vertices=20", "--dimension=3", "--motion=rigid", "--points="+in[0], "--noise="+in[1])
		var alone, run, two []float64
		for range rounds {
			alone = append(alone, b.tcpsm("solve", "--curve=curve.csv", "--points=points.csv", "--transform=rigid").seconds)
			run, two = append(run, sweep("run")), append(two, sweep("submit --wait", 1, 1))
		}
		beside := func(seconds float64) string { return fmt.Sprintf("%.1f s, %.2f times", seconds, seconds/median(alone)) }
		b.row("%s, %s | %.1f s | %s | %s | %s", in[0], in[1], median(alone), beside(median(run)), beside(median(two)), beside(sweep("submit --wait", 1)))
	}
}

func (b *bench) fairness() {
	b.header("A sweep of 10 small instances behind a huge one, and cancelling the huge one", "The huge sweep", "Submit to finished", "Cancel to idle")
	defer b.serveWorkers(2)()
	for _, huge := range [][2]string{
		{"1,000,000 small instances", b.smallSweep("many", 1_000_000)},
		{"1,000 endless instances", b.write("endless.yaml", endless(1000))},
	} {
		name := strings.TrimSuffix(huge[1], ".yaml")
		b.tcpsm("submit", huge[1])
		time.Sleep(2 * time.Second)
		b.tcpsm("submit", "--wait", b.smallSweep("few", 10))
		waited := b.number("select extract(epoch from finished_at - submitted_at) from sweeps where sweep = 'few'")
		began := time.Now()
		b.tcpsm("cancel", name)
		b.await("idle workers", func() bool {
			return b.number("select sum(busy) from workers where last_seen > now() - interval '1.2 s'") == 0
		})
		b.row("%s | %.2f s | at most %.2f s", huge[0], waited, time.Since(began).Seconds())
		b.tcpsm("delete", "few")
		b.tcpsm("delete", name)
	}
}

// endless is a sweep whose instances cannot be finished.
func endless(instances int) string {
	return fmt.Sprintf("options: {transform: affine, metric: discrete}\ninputs: [{generate: {vertices: 20, points: 2000, dimension: 3, noise: 0.5, seed: 1..%d}}]\n", instances)
}
