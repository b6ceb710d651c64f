package dispatch

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// sweep is one generation of an active sweep.
type sweep struct {
	store.Active
	searches map[int]*search
	changes  store.Changes
	unsaved  []*search // to be stored with the next commit; some may have ended since

	scanned int          // the instances up to here are in queued, or have been sent
	sent    map[int]bool // those that were out or under way when it was loaded
	queued  []*instance  // the next to begin
	retried map[int]bool // those that have an earlier answer
	again   []*instance  // the next of those to be searched on from it
	waiting []*item      // open items that are not in flight; some may have closed since

	flying   int   // its items in flight
	batches  int   // its open items that are batches
	served   int64 // the turn of its last dispatch
	batch    int   // the size of its next batch
	failures int   // of its instances, since it was loaded
	easy     bool  // the last batch left no instance unfinished
}

// instance is a task with what it asks of a worker.
type instance struct {
	task.Task
	demand
}

func newInstance(t *task.Task) *instance {
	return &instance{*t, demand{t.Cloud(), t.Memory(), t.JudgeMemory()}}
}

// search is an instance under way.
type search struct {
	*instance
	sweep    *sweep
	run      int64
	ranking  solver.Ranking // the matches before the one that it is on
	progress *solver.Progress
	effort   store.Effort
	items    []*item   // that are open
	flying   int       // of those
	workers  []*worker // that may have it prepared

	began   time.Time // by this process's clock, less any time in which no coordinator had it
	version string    // of the last worker

	stored, changed, due bool // it has a row; that is behind; it is in its sweep's unsaved
	counted              bool // an attempt of this term is stored
	savedAt              time.Time
}

func (s *search) name() wire.Search { return wire.Search{Run: s.run, Instance: s.Instance} }

// overdue returns how long ago the time limit passed, which is negative before that. The clock of a
// search that has had no work yet stands still.
func (s *search) overdue() time.Duration {
	if s.Options.TimeLimit == 0 || s.effort.Items == 0 {
		return -1
	}
	return time.Since(s.began) - s.Options.TimeLimit
}

// item is a part of a search, or a batch of queued instances.
type item struct {
	id    int64
	sweep *sweep
	demand
	attempts, vanished int

	search *search
	part   solver.Part
	batch  []*instance

	// While it is in flight:
	worker            *worker
	serial            int64 // of its orders; 0 until they are sent
	prepared, hurried bool
}

func newID() int64 { return rand.Int64() }

// enter makes an item open.
func (d *dispatcher) enter(it *item) {
	if d.items[it.id] = it; it.search != nil {
		it.search.items = append(it.search.items, it)
	} else {
		it.sweep.batches++
	}
	if it.cloud != 0 {
		if d.clouds[it.cloud] == nil {
			d.clouds[it.cloud] = &cloud{demand: it.demand}
		}
		d.clouds[it.cloud].open++
	}
}

func (s *search) newPart(part solver.Part, attempts int) *item {
	return &item{id: newID(), sweep: s.sweep, demand: s.demand, attempts: attempts, search: s, part: part}
}

// newBatch takes instances of one cloud.
func newBatch(sw *sweep, id int64, attempts int, instances []*instance) *item {
	it := &item{id: id, sweep: sw, demand: instances[0].demand, attempts: attempts, batch: instances}
	for _, in := range instances {
		it.work, it.judge = max(it.work, in.work), max(it.judge, in.judge)
	}
	return it
}

// close forgets an item, and stops it if it is in flight. Any later report on it is ignored.
func (d *dispatcher) close(it *item) {
	d.recall(it)
	delete(d.items, it.id)
	if c := d.clouds[it.cloud]; c != nil {
		if c.open--; c.open == 0 {
			delete(d.clouds, it.cloud)
		}
	}
	if s := it.search; s != nil {
		s.items = remove(s.items, it)
	} else {
		it.sweep.batches--
		it.sweep.changes.Batches[it.id] = store.Batch{}
	}
}

// remove keeps the order.
func remove[T comparable](list []T, value T) []T {
	at := slices.Index(list, value)
	return slices.Delete(list, at, at+1)
}
