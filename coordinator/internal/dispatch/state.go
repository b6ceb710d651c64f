package dispatch

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/nats-io/nats.go/jetstream"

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

	scanned int         // the instances up to here are in queued, or have begun
	queued  []task.Task // the next to begin
	waiting []*item     // open items that are not in flight; some may have closed since

	flying, opening int   // its items in flight, and the batches among them
	served          int64 // the turn of its last dispatch
	batch           int   // the size of its next batch
	easy            bool  // the last batch left no instance unfinished
}

// search is an instance under way.
type search struct {
	store.Search
	input  task.Loaded
	solver *solver.Search // nil until needed
	items  map[int64]*item

	began     time.Time // by this process's clock, less any time in which no coordinator had it
	version   string    // of the last worker
	announced float64
	stored    bool
}

func (s *search) name() wire.Search { return wire.Search{Run: s.Run, Instance: s.Task.Instance} }

// overdue returns how long ago the time limit passed, which is negative before that.
func (s *search) overdue() time.Duration {
	if s.Task.Options.TimeLimit == 0 {
		return -1
	}
	return time.Since(s.began) - s.Task.Options.TimeLimit
}

// item is a part of a search, which is stored, or a batch of queued instances, which need not be.
type item struct {
	id       int64
	sweep    *sweep
	attempts int

	search *search
	part   solver.Part
	batch  []task.Task

	flying   bool
	sequence uint64 // in the stream, while in flight
	stored   bool
}

func (sw *sweep) resetChanges() {
	clear(sw.changes.Answers)
	sw.changes = store.Changes{Answers: sw.changes.Answers[:0], Searches: map[int]*store.Search{}, Items: map[int64]store.Item{}}
}

// follow brings the sweeps in memory in line with the database.
func (d *dispatcher) follow(ctx context.Context) error {
	list, err := d.Lead.Active(ctx)
	if err != nil {
		return err
	}
	active := make(map[int64]store.Active, len(list))
	for _, a := range list {
		active[a.ID] = a
	}
	for id, sw := range d.sweeps {
		if a, found := active[id]; found && a.Generation == sw.Generation {
			sw.Active = a
		} else if err := d.drop(ctx, sw); err != nil {
			return err
		}
	}
	for _, a := range list {
		if d.sweeps[a.ID] == nil {
			if err := d.load(ctx, a); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *dispatcher) load(ctx context.Context, a store.Active) error {
	searches, items, err := d.Store.Searches(ctx, a.ID)
	if err != nil {
		return err
	}
	sw := &sweep{Active: a, searches: map[int]*search{}, batch: firstBatch}
	sw.resetChanges()
	for _, s := range searches {
		sw.searches[s.Task.Instance] = &search{Search: s, items: map[int64]*item{}, began: time.Now().Add(-s.Elapsed), stored: true}
	}
	for _, stored := range items {
		if s := sw.searches[stored.Instance]; s != nil { // unless it was deleted between the two reads
			d.open(&item{id: stored.ID, sweep: sw, attempts: stored.Attempts, search: s, part: stored.Part, stored: true})
		}
	}
	d.sweeps[a.ID] = sw
	d.Log.Info("working on a sweep", "sweep", a.Name, "instances", a.Instances, "under_way", len(searches))
	return nil
}

// drop forgets a sweep that is done or has a new generation, and takes its items from the workers.
func (d *dispatcher) drop(ctx context.Context, sw *sweep) error {
	for _, s := range sw.searches {
		d.notice.Ended = append(d.notice.Ended, s.name())
	}
	for _, it := range d.items {
		if it.sweep == sw {
			d.close(it)
		}
	}
	delete(d.sweeps, sw.ID)
	d.objects.due, d.notice.RollCall = time.Time{}, true
	return d.streams.Work.Purge(ctx, jetstream.WithPurgeSubject(d.Link.WorkSubject(sw.ID)))
}

func newID() int64 { return rand.Int64() }

// open makes an item wait for its turn.
func (d *dispatcher) open(it *item) {
	d.items[it.id], it.sweep.waiting = it, append(it.sweep.waiting, it)
	if it.search != nil {
		it.search.items[it.id] = it
	}
}

// addPart opens a new part of a search.
func (d *dispatcher) addPart(sw *sweep, s *search, part solver.Part) {
	it := &item{id: newID(), sweep: sw, search: s, part: part}
	d.open(it)
	it.save()
}

func (it *item) save() {
	it.sweep.changes.Items[it.id] = store.Item{ID: it.id, Instance: it.search.Task.Instance, Attempts: it.attempts, Part: it.part}
}

func (d *dispatcher) setFlying(it *item, flying bool) {
	if it.flying == flying {
		return
	}
	change := 1
	if !flying {
		change = -1
	}
	it.flying, d.flying, it.sweep.flying = flying, d.flying+change, it.sweep.flying+change
	if it.search == nil {
		it.sweep.opening += change
	}
}

// close forgets an item. Any later report on it is ignored.
func (d *dispatcher) close(it *item) {
	d.setFlying(it, false)
	delete(d.items, it.id)
	if it.search == nil {
		return
	}
	delete(it.search.items, it.id)
	delete(it.sweep.changes.Items, it.id)
	if it.stored {
		it.sweep.changes.Done = append(it.sweep.changes.Done, it.id)
	}
}

// requeue takes back an item that is still open.
func (d *dispatcher) requeue(it *item) {
	if it.flying {
		d.setFlying(it, false)
		it.sweep.waiting = append(it.sweep.waiting, it)
	}
}
