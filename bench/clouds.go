//go:build unix

package main

import (
	"fmt"
	"time"
)

func (b *bench) clouds() {
	b.manySweeps()
	b.manyCurves()
}

// manySweeps measures from the first sample on, so the time that preparing takes counts.
func (b *bench) manySweeps() {
	const window = 30 * time.Second
	b.header("Sweeps at once on one thread, each an endless instance of 1,000,000 points", "Sweeps", "memory_limit", "Samples a second", "Sweeps that had a turn")
	for _, c := range []struct {
		sweeps int
		limit  string
	}{{1, "0"}, {8, "0"}, {32, "0"}, {8, "400MB"}} {
		for seed := range c.sweeps {
			b.tcpsm("submit", b.write(fmt.Sprint("large", seed, ".yaml"), fmt.Sprintf(
				"options: {transform: rigid, metric: discrete}\ninputs: [{generate: {vertices: 20, points: 1000000, dimension: 3, noise: 1, seed: %d}}]\n", seed)))
		}
		stop := b.serve("coordinator", "worker --threads=1 --memory-limit="+c.limit)
		const samples = "select coalesce(sum(samples), 0) from results"
		b.await("the first sample", func() bool { return b.err != nil || b.number(samples) > 0 })
		time.Sleep(window)
		b.row("%d | %s | %.0f | %.0f", c.sweeps, c.limit, b.number(samples)/window.Seconds(), b.number("select count(samples) from results"))
		for seed := range c.sweeps {
			b.tcpsm("delete", fmt.Sprint("large", seed))
		}
		stop()
	}
}

// manyCurves has curves that are found where they lie, so that their time is the overhead.
func (b *bench) manyCurves() {
	b.header("Curves against one file of 1,000,000 points, on one thread", "Curves", "Submit to stored")
	b.tcpsm("generate", "--points=1000000", "--out=cloud")
	defer b.serveWorkers(1)()
	for _, curves := range []int{1, 100} {
		for i := range curves {
			b.write(fmt.Sprint("short", i, ".csv"), fmt.Sprintf("0,0\n%g,0\n", 1+float64(i)/100))
		}
		sweep := b.write("curves.yaml", "options: {metric: discrete, epsilon: 0.3}\ninputs: [{curve: short*.csv, points: cloud/points.csv}]\n")
		b.row("%d | %.2f s", curves, b.tcpsm("submit", "--wait", sweep).seconds)
		b.tcpsm("delete", "curves")
	}
}
