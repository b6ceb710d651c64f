//go:build unix

// Command bench measures tcpsm on instances that it generates, and prints Markdown tables.
//
//	go run ./bench solver    against SciPy and the paper's methods, growth with size and threads, and options
//	go run ./bench reach     which sizes and families end in time
//	go run ./bench curves    two curves: short and long, under a family, and of a million vertices
//	go run ./bench files     the time and the memory of reading each format
//	go run ./bench cluster   the runner: throughput, overhead, scaling and fairness
//
// More arguments name the tables of a suite that are wanted, like "cluster fleet".
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/tcpsm/tcpsm/internal/harness"
)

// bench is a scratch directory and the programs. After an error every step does nothing.
type bench struct {
	ctx context.Context
	harness.Tools
	dir string
	err error
}

// step prints a table or two.
type step struct {
	name string
	run  func(*bench)
}

func main() {
	suites := map[string][]step{
		"solver": {
			{"scipy", (*bench).againstSciPy}, {"paper", (*bench).againstThePaper}, {"growth", (*bench).growth},
			{"threads", (*bench).threads}, {"options", (*bench).options},
		},
		"reach": {{"reach", (*bench).reach}},
		"curves": {
			{"short", (*bench).shortCurves}, {"long", (*bench).longCurves}, {"moved", (*bench).movedCurves}, {"million", (*bench).hugeCurves},
		},
		"files": {{"files", (*bench).files}},
		// Postgres tidies up for a while after a large sweep, so the finest measure goes first. The fleet
		// goes last, since a child's peak memory counts from this process's.
		"cluster": {
			{"overhead", (*bench).overhead}, {"clouds", (*bench).clouds}, {"throughput", (*bench).throughput},
			{"table", (*bench).distanceTable}, {"fairness", (*bench).fairness}, {"fleet", (*bench).fleet},
		},
	}
	var steps []step
	if len(os.Args) > 1 {
		steps = slices.DeleteFunc(suites[os.Args[1]], func(s step) bool { return len(os.Args) > 2 && !slices.Contains(os.Args[2:], s.name) })
	}
	if len(steps) == 0 {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench solver|reach|curves|files|cluster [TABLE...]")
		os.Exit(2)
	}
	if err := run(steps); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(steps []step) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	b := &bench{ctx: ctx}
	if b.dir, b.err = os.MkdirTemp("", "tcpsm-bench-"); b.err != nil {
		return b.err
	}
	b.Tools, b.err = harness.Build(ctx, b.dir)
	for i := 0; i < len(steps) && b.err == nil; i++ {
		steps[i].run(b)
	}
	return errors.Join(b.err, os.RemoveAll(b.dir))
}

// ok keeps the first error, and reports whether there has been none.
func (b *bench) ok(err error) bool {
	if b.err == nil {
		b.err = err
	}
	return b.err == nil
}

// start runs a program in the scratch directory, on the embedded services there. It returns nil after an error.
func (b *bench) start(command ...string) *harness.Process {
	if b.err != nil {
		return nil
	}
	p, err := harness.Start(b.ctx, b.dir, []string{"TCPSM_DATA_DIR=" + filepath.Join(b.dir, "data")}, command...)
	b.ok(err)
	return p
}

// measured is a process that has ended.
type measured struct {
	output             string
	seconds, megabytes float64
}

func (b *bench) finish(p *harness.Process) measured {
	if p == nil || !b.ok(p.Succeed()) {
		return measured{}
	}
	kilobytes := float64(p.Cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" {
		kilobytes /= 1024
	}
	return measured{p.Stdout.String(), p.Took.Seconds(), kilobytes / 1024}
}

func (b *bench) tcpsm(args ...string) measured {
	return b.finish(b.start(append([]string{b.Tcpsm}, args...)...))
}

func (b *bench) write(name, content string) string {
	b.ok(os.WriteFile(filepath.Join(b.dir, name), []byte(content), 0o600))
	return name
}

func (b *bench) await(what string, holds func() bool) {
	if b.err == nil {
		b.ok(harness.Await(b.ctx, 10*time.Minute, what, holds))
	}
}

func (b *bench) header(title string, columns ...string) {
	fmt.Printf("\n%s\n\n| %s |\n|%s\n", title, strings.Join(columns, " | "), strings.Repeat(" --- |", len(columns)))
}

func (b *bench) row(format string, args ...any) {
	if b.err == nil {
		fmt.Printf("| "+format+" |\n", args...)
	}
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

// medianOf3 repeats a measurement.
func medianOf3(measure func() float64) float64 {
	return median([]float64{measure(), measure(), measure()})
}
