// Package harness runs real tcpsm, NATS and Postgres processes on loopback, for tests and benchmarks.
package harness

import (
	"bytes"
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

// Tools are the paths of the programs.
type Tools struct{ Tcpsm, NATS string }

// Build builds the programs into a directory. The working directory must be inside the module.
func Build(ctx context.Context, dir string) (Tools, error) {
	build := exec.CommandContext(ctx, "go", "build", "-o", dir+string(filepath.Separator),
		"github.com/tcpsm/tcpsm/cmd/tcpsm", "github.com/nats-io/nats-server/v2")
	if output, err := build.CombinedOutput(); err != nil {
		return Tools{}, fmt.Errorf("go build: %w: %s", err, output)
	}
	return Tools{filepath.Join(dir, "tcpsm"), filepath.Join(dir, "nats-server")}, nil
}

// Output is text that a process is still writing.
type Output struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (o *Output) Write(data []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(data)
}

func (o *Output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}

// Process is a program that was started.
type Process struct {
	Cmd            *exec.Cmd
	Stdout, Stderr Output
	Took           time.Duration // once it has ended
	ended          chan struct{}
}

// Start starts a program in a directory, with the given settings and none of the user's own.
func Start(ctx context.Context, dir string, env []string, command ...string) (*Process, error) {
	p := &Process{Cmd: exec.CommandContext(ctx, command[0], command[1:]...), ended: make(chan struct{})}
	inherited := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "TCPSM_") || strings.HasPrefix(v, "PG") })
	p.Cmd.Dir, p.Cmd.Env, p.Cmd.Stdout, p.Cmd.Stderr = dir, slices.Concat(inherited, env), &p.Stdout, &p.Stderr
	p.Cmd.WaitDelay = time.Second
	began := time.Now()
	if err := p.Cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		_ = p.Cmd.Wait() // Wait returns the code
		p.Took = time.Since(began)
		close(p.ended)
	}()
	return p, nil
}

// Wait returns the exit code.
func (p *Process) Wait() int {
	<-p.ended
	return p.Cmd.ProcessState.ExitCode()
}

// Ended reports whether Wait would return at once.
func (p *Process) Ended() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

// Succeed waits, and returns an error with the process's last words unless it exits with 0.
func (p *Process) Succeed() error {
	if code := p.Wait(); code != 0 {
		return fmt.Errorf("%s exited with %d: %s", strings.Join(p.Cmd.Args, " "), code, &p.Stderr)
	}
	return nil
}

// Signal signals the process, unless it has ended.
func (p *Process) Signal(s os.Signal) { _ = p.Cmd.Process.Signal(s) }

// Kill is kill -9, and waits.
func (p *Process) Kill() {
	p.Signal(os.Kill)
	p.Wait()
}

// Stop is SIGTERM, and returns the exit code.
func (p *Process) Stop() int {
	p.Signal(syscall.SIGTERM)
	return p.Wait()
}

// The ports of FreeAddress lie below those that systems give to outgoing connections.
const firstPort, ports = 10_000, 20_000

// portsTried makes FreeAddress go through the ports in turn.
var portsTried atomic.Int64

// FreeAddress returns an address on loopback that nothing listens at, and that it has not returned
// before. A port that the system chose could come twice, or be taken before it is used.
func FreeAddress(ctx context.Context) (address string, err error) {
	for range 100 {
		address = fmt.Sprint("127.0.0.1:", firstPort+(1000*int64(os.Getpid())+portsTried.Add(1))%ports)
		var l net.Listener
		if l, err = new(net.ListenConfig).Listen(ctx, "tcp", address); err == nil {
			return address, l.Close()
		}
	}
	return "", err
}

// Await polls until a condition holds, and fails with its description after the limit.
func Await(ctx context.Context, limit time.Duration, what string, holds func() bool) error {
	for deadline := time.Now().Add(limit); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) || ctx.Err() != nil {
			return fmt.Errorf("waited %s for %s", limit, what)
		}
	}
	return nil
}
