//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
)

// firstRelease is the commit that some figures are compared with.
const firstRelease = "a8e4c7b"

// buildFirstRelease returns the path of that program. It needs the repository's history.
func (b *bench) buildFirstRelease() string {
	here, err := os.Getwd()
	b.ok(err)
	b.finish(b.start("sh", "-ec", `mkdir -p release; git -C "$(git -C "$0" rev-parse --show-toplevel)" archive "$1" | tar -x -C release
		cd release; go build ./cmd/tcpsm`, here, firstRelease))
	return filepath.Join(b.dir, "release", "tcpsm")
}

func (b *bench) throughput() {
	b.againstFirstRelease()
	b.header("Small instances (5 vertices, 20 points, discrete) through tcpsm run", "Instances", "Submit to stored", "Rate", "Memory", "status", "results as CSV")
	defer b.serve("database")()
	b.tcpsm("status") // makes the database
	for _, instances := range []int{100_000, 1_000_000} {
		name := fmt.Sprint("small", instances)
		run := b.tcpsm("run", b.smallSweep(name, instances))
		status := b.tcpsm("status", name)
		export := b.finish(b.start("sh", "-c", `exec "$0" results "$1" --format=csv >/dev/null`, b.Tcpsm, name))
		b.row("%d | %.1f s | %.0f a second | %.0f MB | %.2f s | %.1f s, %.0f MB",
			instances, run.seconds, float64(instances)/run.seconds, run.megabytes, status.seconds, export.seconds, export.megabytes)
		defer b.tcpsm("delete", name)
	}
	b.beside()
}

// againstFirstRelease lets the two programs take turns, each on an empty database.
func (b *bench) againstFirstRelease() {
	const instances, rounds = 300_000, 3
	b.header(fmt.Sprintf("%d small instances through tcpsm run, the median of %d runs", instances, rounds), "Program", "Rate", "Ratio")
	programs, sweep := [2]string{b.buildFirstRelease(), b.Tcpsm}, b.smallSweep("small", instances)
	var rates [2][]float64
	for run := range 2 * rounds {
		program, dir := programs[run%2], filepath.Join(b.dir, "fresh")
		b.finish(b.start(program, "status", "--data-dir", dir))
		rates[run%2] = append(rates[run%2], instances/b.finish(b.start(program, "run", sweep, "--data-dir", dir)).seconds)
		b.ok(os.RemoveAll(dir))
	}
	b.row("%s | %.0f a second | ", firstRelease, median(rates[0]))
	b.row("this one | %.0f a second | %.2f times", median(rates[1]), median(rates[1])/median(rates[0]))
}

// beside reads a small sweep while the large ones are in the database.
func (b *bench) beside() {
	const instances = 100
	b.header("The results of "+strconv.Itoa(instances)+" instances beside those, the median of three", "Through", "Time")
	b.tcpsm("run", b.smallSweep("few", instances))
	defer b.tcpsm("delete", "few")
	b.row("tcpsm results, the whole command | %.0f ms", 1000*medianOf3(func() float64 { return b.tcpsm("results", "few", "--format=csv").seconds }))
	database := b.start(b.Tcpsm, "database")
	if database == nil {
		return
	}
	defer database.Stop()
	b.await("the URL", func() bool { return database.Stdout.String() != "" })
	conn, err := pgx.Connect(b.ctx, strings.TrimSpace(database.Stdout.String()))
	if !b.ok(err) {
		return
	}
	b.row("select * from results where sweep = 'few' | %.1f ms", 1000*medianOf3(func() float64 {
		began := time.Now()
		_, err := conn.Exec(b.ctx, "select * from results where sweep = 'few'")
		b.ok(err)
		return time.Since(began).Seconds()
	}))
	b.ok(conn.Close(b.ctx))
}
