//go:build unix

package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/config"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// simulation is many workers, each with a connection of its own. One does the least real work that
// gives a true outcome, and sleeps for the rest of its slice.
type simulation struct {
	cfg           config.Config
	searches      sync.Map // by instance
	busy, reports atomic.Int64
}

func (b *bench) fleet() {
	const warmUp, window = 10 * time.Second, 15 * time.Second
	b.header("Simulated one-thread workers on 20 endless instances", "Workers", "Busy", "Reports a second")
	defer b.serve("coordinator")()
	b.await("NATS", func() bool { _, err := os.Stat(filepath.Join(b.dir, "data", "nats.json")); return err == nil })
	b.tcpsm("submit", b.write("endless.yaml", endless(20)))
	defer b.tcpsm("delete", "endless")
	for _, workers := range []int{500, 1000, 2000} {
		s := &simulation{cfg: config.Config{DataDir: filepath.Join(b.dir, "data"), Cluster: "tcpsm"}}
		ctx, stop := context.WithCancel(b.ctx)
		var fleet sync.WaitGroup
		for i := 0; i < workers && b.err == nil; i++ {
			if conn, err := wire.Connect(s.cfg, "simulated"); b.ok(err) {
				link, err := wire.NewLink(conn, s.cfg.Cluster)
				b.ok(err)
				fleet.Go(func() { defer conn.Close(); s.work(ctx, link) })
				fleet.Go(func() { s.beat(ctx, link, fmt.Sprint(workers, "-", i)) })
			}
		}
		time.Sleep(warmUp)
		busy, reports := s.busy.Load(), s.reports.Load()
		time.Sleep(window)
		b.row("%d | %.1f%% | %.0f", workers, 100*float64(s.busy.Load()-busy)/float64(window)/float64(workers), float64(s.reports.Load()-reports)/window.Seconds())
		stop()
		fleet.Wait()
		time.Sleep(wire.AckWait)
	}
}

func (s *simulation) beat(ctx context.Context, link *wire.Link, name string) {
	for ; ctx.Err() == nil; time.Sleep(wire.HeartbeatEvery) {
		if msg, err := link.Message(ctx, link.HeartbeatSubject(), wire.Heartbeat{Worker: name, Threads: 1}); err == nil {
			_, _ = link.Conn.RequestMsg(msg, wire.HeartbeatEvery) // any failure shows as idle time
		}
	}
}

func (s *simulation) work(ctx context.Context, link *wire.Link) {
	queue, err := link.JS.Consumer(ctx, link.WorkStream(), link.WorkStream())
	for err == nil && ctx.Err() == nil {
		var item wire.Item
		msg, err := queue.Next(jetstream.FetchMaxWait(2 * time.Second))
		if err != nil || link.Read(ctx, msg.Headers(), msg.Data(), &item) != nil {
			continue
		}
		began := time.Now()
		outcome, err := s.run(ctx, &item)
		if err != nil {
			return
		}
		time.Sleep(item.Slice - time.Since(began))
		s.busy.Add(int64(item.Slice))
		s.reports.Add(1)
		report := wire.Report{Item: item.ID, Attempt: item.Attempt, Outcomes: []wire.Outcome{{Outcome: &outcome, Took: item.Slice}}}
		if reply, err := link.Message(ctx, link.ReportSubject(), report); err == nil {
			if _, err := link.JS.PublishMsg(context.WithoutCancel(ctx), reply); err == nil {
				_ = msg.Ack()
			}
		}
	}
}

func (s *simulation) run(ctx context.Context, item *wire.Item) (solver.Outcome, error) {
	t, part := &item.Tasks[0], solver.Opening()
	if item.Part != nil {
		part = *item.Part
	}
	search, known := s.searches.Load(t.Instance)
	if !known {
		input, err := task.NewLoader(nil).Load(ctx, t)
		if err == nil {
			search, err = solver.NewSearch(input.Problem, t.Options)
		}
		if err != nil {
			return solver.Outcome{}, err
		}
		s.searches.Store(t.Instance, search)
	}
	return search.(*solver.Search).Run(ctx, part, 0), nil
}
