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

func (b *bench) overhead() {
	in := long
	in.points *= 4
	b.header("One instance ("+in.String()+", continuous)", "Through", "Time", "Ratio")
	b.generate(in)
	alone, _ := b.solve(in)
	b.row("solve, two threads | %.2f s | ", alone.seconds)
	b.write("one.yaml", "options: {transform: rigid}\ninputs: [{curve: curve.csv, points: points.csv}]\n")
	through := func(threads ...int) float64 {
		defer b.serveWorkers(threads...)()
		return medianOf3(func() float64 {
			defer b.tcpsm("delete", "one")
			return b.tcpsm("submit", "--wait", "one.yaml").seconds
		})
	}
	two, one := through(1, 1), through(1)
	b.row("submit --wait, two one-thread workers | %.2f s | %.2f times solve", two, two/alone.seconds)
	b.row("submit --wait, one one-thread worker | %.2f s | %.2f times two workers", one, one/two)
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
