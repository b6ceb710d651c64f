//go:build unix

package main

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tcpsm/tcpsm/internal/member"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/config"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// simulation is many workers, each with a connection of its own and a real worker's side of the protocol.
// One does the least real work that gives a true outcome, and sleeps for the rest of its slice.
type simulation struct {
	searches      sync.Map // by instance
	busy, reports atomic.Int64
}

func (b *bench) fleet() {
	const warmUp, window = 10 * time.Second, 20 * time.Second
	b.header("Simulated one-thread workers on 20 endless instances", "Workers", "Busy", "Reports a second")
	defer b.serve("coordinator")()
	b.await("NATS", func() bool { _, err := os.Stat(filepath.Join(b.dir, "data", "nats.json")); return err == nil })
	b.tcpsm("submit", b.write("endless.yaml", endless(20)))
	defer b.tcpsm("delete", "endless")
	cfg := config.Config{DataDir: filepath.Join(b.dir, "data"), Cluster: "tcpsm"}
	for _, workers := range []int{500, 1000, 2000, 5000} {
		s := &simulation{}
		ctx, stop := context.WithCancel(b.ctx)
		var fleet sync.WaitGroup
		for i := 0; i < workers && b.err == nil; i++ {
			if conn, err := wire.Connect(cfg, "simulated"); b.ok(err) {
				link, err := wire.NewLink(conn, cfg.Cluster)
				b.ok(err)
				m := member.New(link, wire.Heartbeat{Worker: fmt.Sprint(workers, "-", i), Threads: 1, Memory: 1 << 30}, s, slog.Default())
				fleet.Go(func() {
					defer conn.Close()
					_ = m.Run(ctx) // a failure shows as idle time
				})
			}
		}
		time.Sleep(warmUp)
		busy, reports := s.busy.Load(), s.reports.Load()
		time.Sleep(window)
		b.row("%d | %.1f%% | %.0f", workers, 100*float64(s.busy.Load()-busy)/float64(window)/float64(workers), float64(s.reports.Load()-reports)/window.Seconds())
		stop()
		fleet.Wait()
	}
}

// Run counts no more than the slice as busy, so a wait for this machine's processors is idle time.
func (s *simulation) Run(ctx context.Context, job *member.Job) wire.Report {
	began := time.Now()
	outcome, err := s.solve(ctx, &job.Item)
	if err != nil {
		return wire.Report{Outcomes: []wire.Outcome{{Error: err.Error()}}}
	}
	select {
	case <-ctx.Done():
	case <-time.After(job.Slice - time.Since(began)):
	case <-job.Hurry():
		time.Sleep(member.ShortestSlice - time.Since(began))
	}
	took := min(time.Since(began), job.Slice)
	s.busy.Add(int64(took))
	return wire.Report{Outcomes: []wire.Outcome{{Outcome: &outcome, Took: took}}}
}

func (s *simulation) solve(ctx context.Context, item *wire.Item) (solver.Outcome, error) {
	t, part := &item.Tasks[0], solver.Opening()
	if item.Part != nil {
		part = *item.Part
	}
	search, known := s.searches.Load(t.Instance)
	if !known {
		input, err := task.Generated(*t.Generate, geometry.Points{})
		if err == nil {
			search, err = solver.NewSearch(input.Problem, t.Options)
		}
		if err != nil {
			return solver.Outcome{}, err
		}
		search, _ = s.searches.LoadOrStore(t.Instance, search)
	}
	return search.(*solver.Search).Run(ctx, part, 0), nil
}

func (s *simulation) Reported(*wire.Report, error) { s.reports.Add(1) }
func (*simulation) Heed(*wire.Orders)              {}
func (*simulation) EndTerm(int64)                  {}
func (*simulation) Describe(*wire.Heartbeat)       {}
