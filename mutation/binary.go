package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"time"
)

const (
	// memoryLimit, in kilobytes, stops a mutant that allocates without end.
	memoryLimit = 3_000_000
	// patience is how many times the processor time of the sound tests a mutant may take.
	// Processor time hardly grows with the load of the machine, so a survivor does not time out.
	patience = 3
	// idlePatience is how many times longer again the clock may run, for a mutant that only waits.
	idlePatience = 20
	// soundLimit bounds the processor time of the sound tests.
	soundLimit = 10 * time.Minute
)

var failure = regexp.MustCompile(`^\s*--- FAIL: (\w+)`)

// A binary is the tests of a package, built with some of its files replaced.
type binary struct {
	folder, scratch string
	flags           []string
}

func (b binary) path() string { return filepath.Join(b.scratch, "mutant.test") }

func (b binary) build(ctx context.Context, files map[string]string) error {
	replace := map[string]string{}
	for name, text := range files {
		path := filepath.Join(b.scratch, filepath.Base(name))
		replace[filepath.Join(b.folder, name)] = path
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			return err
		}
	}
	overlay, err := json.Marshal(map[string]any{"Replace": replace})
	if err != nil {
		return err
	}
	path := filepath.Join(b.scratch, "overlay.json")
	if err := os.WriteFile(path, overlay, 0o600); err != nil {
		return err
	}
	return execute(ctx, nil, "go", "test", "-c", "-o", b.path(), "-overlay", path, "-vet=off", "-gcflags=-e -dwarf=false", "-ldflags=-s -w", "./"+b.folder)
}

// An outcome is how a run of the tests ends.
type outcome struct {
	fate   fate
	killer string // the test that failed, if it is known
	spent  time.Duration
}

// run runs the tests that match a pattern on one thread, up to the first failure.
func (b binary) run(ctx context.Context, number int, tests string, limit time.Duration) (outcome, error) {
	limit = limit.Truncate(time.Second) + time.Second
	running, stop := context.WithTimeout(ctx, idlePatience*limit)
	defer stop()
	script := fmt.Sprintf(`ulimit -d %d; ulimit -t %.0f; exec "$@" 2>&1`, memoryLimit, limit.Seconds())
	command := exec.CommandContext(running, "sh", "-c", script, "sh", b.path(), "-test.failfast", "-test.run", tests)
	command.Args = append(command.Args, b.flags...)
	command.Dir, command.Env = b.folder, append(os.Environ(), "GOMAXPROCS=1", "ALL_SEEDS=1", numberVariable+"="+strconv.Itoa(number))
	printed, err := command.StdoutPipe()
	if err != nil {
		return outcome{}, err
	}
	if err := command.Start(); err != nil {
		return outcome{}, err
	}
	result := outcome{fate: killed, killer: firstFailure(printed)}
	if result.killer != "" {
		stop() // parallel tests would carry on
	}
	_, _ = io.Copy(io.Discard, printed)
	if command.Wait() == nil {
		result.fate = survived
	} else if result.killer == "" && !command.ProcessState.Exited() {
		result.fate = timedOut
	}
	result.spent = command.ProcessState.UserTime() + command.ProcessState.SystemTime()
	return result, ctx.Err()
}

func firstFailure(printed io.Reader) string {
	for lines := bufio.NewScanner(printed); lines.Scan(); {
		if found := failure.FindStringSubmatch(lines.Text()); found != nil {
			return found[1]
		}
	}
	return ""
}

// execute runs a program with some more environment. An error includes what it printed.
func execute(ctx context.Context, environment []string, program string, arguments ...string) error {
	command := exec.CommandContext(ctx, program, arguments...)
	command.Env = append(os.Environ(), environment...)
	if printed, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", program, err, printed)
	}
	return nil
}
