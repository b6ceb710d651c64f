package dispatch

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
)

const (
	// A search that has changed is stored every checkpointEvery, but that takes at most one part in
	// checkpointShare of the loop's time, and checkpointItems at once. A crash loses what came since.
	checkpointEvery = 250 * time.Millisecond
	checkpointShare = 10
	checkpointItems = 256
)

// save has a search stored with the next commit.
func (s *search) save() {
	if s.changed = true; !s.due {
		s.due, s.sweep.unsaved = true, append(s.sweep.unsaved, s)
	}
}

// attempted is an item's attempts as they are stored. One in flight counts in advance, since it may kill
// this process too.
func (it *item) attempted() int {
	if it.worker != nil {
		return it.attempts + 1
	}
	return it.attempts
}

// note has an item's attempts stored: at once for a batch or a suspect, and else with its search.
func (it *item) note() {
	if s := it.search; s == nil {
		numbers := make([]int32, len(it.batch))
		for i, in := range it.batch {
			numbers[i] = int32(in.Instance)
		}
		it.sweep.changes.Batches[it.id] = store.Batch{Attempts: it.attempted(), Instances: numbers}
	} else if s.changed = true; it.attempts >= suspectAt {
		s.save()
	}
}

// charge is note for an item that is about to be sent. A search must have one attempt stored in each
// term, or a part that kills before the first checkpoint would never be counted.
func (it *item) charge() {
	if it.note(); it.search != nil && !it.search.counted {
		it.search.counted = true
		it.search.save()
	}
}

func (s *search) snapshot() store.Search {
	stored := store.Search{Task: s.Task, Run: s.run, Ranking: s.ranking, Progress: s.progress, Effort: s.effort, Open: make([]store.Item, len(s.items))}
	if s.effort.Items > 0 {
		stored.Elapsed = time.Since(s.began)
	}
	for i, it := range s.items {
		stored.Open[i] = store.Item{ID: it.id, Attempts: it.attempted(), Part: it.part}
	}
	return stored
}

// checkpoint stores the searches that have waited longest for that.
func (d *dispatcher) checkpoint(ctx context.Context) error {
	began := time.Now()
	if began.Before(d.checkpointAt) {
		return nil
	}
	var behind []*search
	for _, sw := range d.sweeps {
		for _, s := range sw.searches {
			if s.changed && began.Sub(s.savedAt) >= checkpointEvery {
				behind = append(behind, s)
			}
		}
	}
	if len(behind) == 0 {
		return nil
	}
	slices.SortFunc(behind, func(a, b *search) int { return a.savedAt.Compare(b.savedAt) })
	for items := 0; len(behind) > 0 && items < checkpointItems; behind = behind[1:] {
		items += len(behind[0].items)
		behind[0].save()
	}
	err := d.commit(ctx)
	d.checkpointAt = began.Add(checkpointShare * min(time.Since(began), time.Second)) // a longer one has waited for a lock
	return err
}

// commit stores what is due, one transaction for each sweep.
func (d *dispatcher) commit(ctx context.Context) error {
	for _, sw := range d.sweeps {
		c := &sw.changes
		c.Searches, sw.unsaved = nil, slices.DeleteFunc(sw.unsaved, func(s *search) bool { return sw.searches[s.Instance] != s })
		for _, s := range sw.unsaved {
			c.Searches = append(c.Searches, s.snapshot())
		}
		if c.Empty() {
			continue
		}
		switch err := d.Lead.Commit(ctx, sw.Active, c); {
		case errors.Is(err, store.ErrStale):
			d.drop(sw)
		case err != nil:
			return fmt.Errorf("storing results: %w", err)
		default:
			d.committed(sw)
		}
	}
	return nil
}

func (d *dispatcher) committed(sw *sweep) {
	c := &sw.changes
	for _, s := range sw.unsaved {
		s.stored, s.changed, s.due, s.savedAt = true, false, false, time.Now()
	}
	for i := range c.Answers {
		d.Metrics.instances.Inc(string(c.Answers[i].Result.Status))
	}
	clear(c.Answers)
	clear(c.Batches)
	sw.unsaved, c.Answers, c.Ended, c.Searches = nil, c.Answers[:0], nil, nil
}
