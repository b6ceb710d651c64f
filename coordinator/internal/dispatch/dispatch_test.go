package dispatch

import (
	"fmt"
	"log/slog"
	"slices"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/web"
	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// table is a dispatcher without its services, whose turns a test plays by hand.
type table struct {
	*dispatcher
	t *testing.T
}

func newTable(t *testing.T) *table {
	return &table{newDispatcher(Services{Stock: stock.New(1 << 40), Log: slog.New(slog.DiscardHandler), Metrics: NewMetrics(new(web.Registry))}), t}
}

func generated(points, seed int) *task.Task {
	params := &planted.Params{Vertices: 3, Points: points, Dimension: 2, Seed: int64(seed), Motion: "none"}
	return &task.Task{Instance: seed, Generate: params, Vertices: 3, Count: points, Dimension: 2, Options: solver.Options{}.WithDefaults()}
}

const small, large = 10, 1_000_000

var largeMemory = generated(large, 0).Memory()

// sweep adds one whose instances are all queued.
func (b *table) sweep(points, instances int) *sweep {
	id := len(b.sweeps)
	sw := newSweep(store.Active{ID: int64(id), Instances: instances})
	for i := range instances {
		sw.queued = append(sw.queued, newInstance(generated(points, 10_000*id+i)))
	}
	sw.scanned, b.sweeps[sw.ID] = instances, sw
	return sw
}

// underWay adds a sweep of one large search with some waiting parts.
func (b *table) underWay(parts int) *search {
	sw := b.sweep(large, 1)
	s := &search{instance: sw.queued[0], sweep: sw, progress: solver.NewProgress(), effort: store.Effort{Items: 1}}
	sw.queued, sw.searches[s.Instance] = nil, s
	for range parts {
		b.addPart(s)
	}
	return s
}

func (b *table) addPart(s *search) {
	it := s.newPart(solver.Opening(), 0)
	b.enter(it)
	b.wait(it)
}

func (b *table) worker(threads int, memory int64) *worker {
	return b.fleet.add(wire.Heartbeat{Worker: fmt.Sprint(newID()), Threads: threads, Memory: memory})
}

func (b *table) play() {
	if err := b.fill(b.t.Context()); err != nil {
		b.t.Fatal(err)
	}
}

// The worker has room for some of the clouds, takes a second to prepare one, and drops the oldest.
func TestAWorkerMostlyWorksAndEverySweepHasItsTurn(t *testing.T) {
	for _, c := range []struct{ sweeps, room int }{{8, 1}, {8, 3}, {8, 8}, {50, 2}, {50, 50}} {
		b := newTable(t)
		w := b.worker(1, int64(c.room)*largeMemory)
		for range c.sweeps {
			b.underWay(2)
		}
		var clouds []task.Cloud
		var working, preparing time.Duration
		served := map[*search]bool{}
		for range 40 * c.sweeps {
			b.play()
			it, report := w.items[0], &wire.Report{}
			if has := slices.Contains(clouds, it.cloud); !has && it.prepared {
				b.land(it)
				b.requeue(it)
				continue
			} else if !has {
				clouds, report.Preparing = append(clouds[max(0, len(clouds)+1-c.room):], it.cloud), time.Second
			}
			report.Clouds, report.Outcomes = slices.Clone(clouds), []wire.Outcome{{Took: report.Preparing + shortestSlice}}
			working, preparing, served[it.search] = working+shortestSlice, preparing+report.Preparing, true
			w.book(report)
			b.land(it)
			b.close(it)
			b.addPart(it.search)
		}
		if working < 5*preparing || len(served) != c.sweeps {
			t.Errorf("%+v: %s of work and %s of preparing, for %d sweeps", c, working, preparing, len(served))
		}
	}
}

func TestAWorkerBeginsOnlyWhatFitsSideBySide(t *testing.T) {
	b := newTable(t)
	tiny, w, sw := b.worker(4, largeMemory-1), b.worker(16, 3*largeMemory), b.sweep(large, 100)
	if b.play(); len(w.items) != 3 || len(tiny.items) != 0 {
		t.Errorf("the workers have %d and %d items", len(w.items), len(tiny.items))
	}
	b.dismiss(w, errLost)
	b.fleet.formedAt = time.Now().Add(-gathering - time.Second)
	if b.play(); len(sw.changes.Answers) != 0 {
		t.Error("instances failed while the large worker may be restarting")
	}
	b.fleet.largest = tiny.Memory
	b.play()
	if b.play(); len(sw.changes.Answers) != 100 || len(b.items) != 0 || len(b.clouds) != 0 {
		t.Errorf("%d instances failed, and %d items are open", len(sw.changes.Answers), len(b.items))
	}
}

func TestASearchUnderWayWaitsForAWorkerWithRoom(t *testing.T) {
	b := newTable(t)
	s := b.underWay(1)
	b.worker(1, largeMemory-1)
	b.fleet.formedAt = time.Time{}
	b.play()
	w := b.worker(1, largeMemory)
	if b.play(); len(s.sweep.changes.Answers) != 0 || len(w.items) != 1 {
		t.Errorf("it has %d answers, and the large worker %d items", len(s.sweep.changes.Answers), len(w.items))
	}
}

// Any worker that gets a deadly instance dies with all that it has, and another takes its place.
func TestADeadlyInstanceTakesNoOtherWithIt(t *testing.T) {
	b := newTable(t)
	sw, deadly := b.sweep(small, 3*maxBatch), []int{7, 8, 2500}
	sw.batch, sw.easy = maxBatch, true
	solved, deaths := 0, 0
	for w := b.worker(4, 1<<30); len(b.items) > 0 || len(sw.queued) > 0; {
		b.play()
		if slices.ContainsFunc(w.items, func(it *item) bool {
			return slices.ContainsFunc(it.batch, func(in *instance) bool { return slices.Contains(deadly, in.Instance) })
		}) {
			b.dismiss(w, errLost)
			w, deaths = b.worker(4, 1<<30), deaths+1
		} else if len(w.items) > 0 {
			solved += len(w.items[0].batch)
			b.close(w.items[0])
		}
	}
	var failed []int
	for _, a := range sw.changes.Answers {
		failed = append(failed, a.Instance)
	}
	if slices.Sort(failed); !slices.Equal(failed, deadly) || solved != sw.Instances-len(deadly) || deaths > maxAttempts*len(deadly) {
		t.Errorf("%v failed and %d were solved, after %d deaths", failed, solved, deaths)
	}
}

func TestAnAttemptIsStoredBeforeItIsMadeAndTakenBackWithItsItem(t *testing.T) {
	b := newTable(t)
	w, sw, s := b.worker(1, 1<<30), b.sweep(small, 1), b.underWay(1)
	b.play()
	stored := func() (batch, part int) {
		for _, stored := range sw.changes.Batches {
			batch += stored.Attempts
		}
		return batch, s.snapshot().Open[0].Attempts
	}
	if batch, part := stored(); batch != 1 || part != 1 || !s.due {
		t.Errorf("in flight, the attempts are %d and %d", batch, part)
	}
	b.dismiss(w, nil)
	if batch, part := stored(); batch != 0 || part != 0 {
		t.Errorf("after a goodbye, the attempts are %d and %d", batch, part)
	}
}

func TestOnlyAnItemWhoseOrdersWereSeenIsMissed(t *testing.T) {
	b := newTable(t)
	w := b.worker(2, 1<<30)
	b.underWay(3)
	b.play()
	items := slices.Clone(w.items)
	items[0].serial, items[1].serial, items[2].serial = 1, 1, 2
	w.Items, w.Seen = []int64{items[0].id}, []wire.Mark{{Term: b.term + 1, Serial: 9}, {Term: b.term, Serial: 1}}
	if b.compare(w); !slices.Equal(w.items, []*item{items[0], items[2]}) || items[1].attempts != 0 {
		t.Errorf("the worker is left with %d items", len(w.items))
	}
}
