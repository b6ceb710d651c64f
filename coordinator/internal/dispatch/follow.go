package dispatch

import (
	"context"
	"time"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
)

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
		} else {
			d.drop(sw)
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

func newSweep(a store.Active) *sweep {
	return &sweep{
		Active: a, searches: map[int]*search{}, changes: store.Changes{Batches: map[int64]store.Batch{}},
		sent: map[int]bool{}, retried: map[int]bool{}, batch: firstBatch,
	}
}

// load takes a sweep up where it was stored. Its searches and their parts get new names, so that
// neither a late report nor a worker's best distance can come from progress that was not stored.
func (d *dispatcher) load(ctx context.Context, a store.Active) error {
	searches, err := d.Store.Searches(ctx, a.ID)
	if err != nil {
		return err
	}
	batches, err := d.Store.Batches(ctx, a.ID)
	if err != nil {
		return err
	}
	retried, err := d.Store.Retried(ctx, a.ID)
	if err != nil {
		return err
	}
	sw := newSweep(a)
	for _, instance := range retried {
		sw.retried[instance] = true
	}
	d.sweeps[a.ID] = sw
	d.Log.Info("working on a sweep", "sweep", a.Name, "instances", a.Instances, "under_way", len(searches))
	for _, stored := range searches {
		s := &search{
			instance: newInstance(&stored.Task), sweep: sw, run: newID(), ranking: stored.Ranking, progress: stored.Progress, effort: stored.Effort,
			began: time.Now().Add(-stored.Elapsed), stored: true,
		}
		sw.searches[s.Instance], sw.sent[s.Instance] = s, true
		for i := 0; i < len(stored.Open) && sw.searches[s.Instance] == s; i++ {
			it := s.newPart(stored.Open[i].Part, stored.Open[i].Attempts)
			d.enter(it)
			d.sentence(it, errDied)
		}
	}
	for id, sent := range batches {
		instances := make([]*instance, len(sent.Tasks))
		for i := range instances {
			instances[i], sw.sent[sent.Tasks[i].Instance] = newInstance(&sent.Tasks[i]), true
		}
		it := newBatch(sw, id, sent.Attempts, instances) // an opening depends on nothing earlier
		d.enter(it)
		d.sentence(it, errDied)
	}
	return nil
}

// drop forgets a sweep that is done or has a new generation, and takes its items from the workers.
func (d *dispatcher) drop(sw *sweep) {
	for _, s := range sw.searches {
		d.forget(s)
	}
	for _, it := range d.items {
		if it.sweep == sw {
			d.close(it)
		}
	}
	delete(d.sweeps, sw.ID)
}
