package dispatch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/sourcegraph/conc/panics"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// merge applies a report. An error is the coordinator's own; what is wrong with a report counts
// against its item. A result is good whichever attempt it is from, but a failure must count only once.
func (d *dispatcher) merge(ctx context.Context, report *wire.Report) (err error) {
	it, w := d.items[report.Item], d.fleet.workers[report.Worker]
	if w != nil {
		w.book(report)
	}
	awaited := it != nil && w != nil && it.worker == w && report.Attempt == it.attempts
	if it == nil || !awaited && (len(report.Outcomes) == 0 || report.Outcomes[0].Failed()) {
		d.Metrics.reports.Inc("late")
		return nil
	}
	if d.Metrics.reports.Inc("merged"); awaited {
		d.land(it)
	}
	var fault error
	switch {
	case len(report.Outcomes) == 0: // it was handed back
		d.requeue(it)
	case it.search == nil:
		return d.mergeBatch(ctx, it, report)
	default:
		fault, err = d.mergeOutcome(ctx, it.search, it, report, &report.Outcomes[0])
	}
	if fault != nil && awaited {
		d.fail(it, fault)
	} else if fault != nil {
		d.warn("dropping a late report", "error", fault)
	}
	return err
}

func (d *dispatcher) mergeBatch(ctx context.Context, batch *item, report *wire.Report) error {
	sw, count := batch.sweep, min(len(report.Outcomes), len(batch.batch))
	d.close(batch)
	if rest := batch.batch[count:]; len(rest) > 0 {
		sw.queued, sw.batch = slices.Concat(rest, sw.queued), count
	} else if count >= sw.batch {
		sw.batch = min(4*count, maxBatch)
	}
	under := len(sw.searches)
	for i, in := range batch.batch[:count] {
		var fault, err error
		if o := &report.Outcomes[i]; o.Measure != nil {
			fault = d.mergeMeasure(sw, in, report, o)
		} else {
			fault, err = d.mergeOutcome(ctx, &search{instance: in, sweep: sw, run: batch.id, progress: solver.NewProgress()}, nil, report, o)
		}
		if err != nil {
			return err
		}
		if fault != nil {
			again := newBatch(sw, newID(), batch.attempts, []*instance{in})
			d.enter(again)
			d.fail(again, fault)
		}
	}
	sw.easy = len(sw.searches) == under
	return nil
}

// mergeMeasure takes the result of two curves in place. It has no placement to verify, and its worker's separate code
// has checked the coupling.
func (d *dispatcher) mergeMeasure(sw *sweep, in *instance, report *wire.Report, o *wire.Outcome) (fault error) {
	result, fault := o.Measure.Result(&in.Task)
	if fault == nil {
		d.Metrics.samples.AddInt64(result.Samples)
		d.answer(sw, store.Answer{Instance: in.Instance, Result: result, Version: report.Version, Effort: store.Effort{Elapsed: o.Took, Work: o.Took, Items: 1}}, nil)
	}
	return fault
}

// mergeOutcome takes that of an item, or for nil of a search's opening. A fault is the worker's, and
// leaves all as it was.
func (d *dispatcher) mergeOutcome(ctx context.Context, s *search, it *item, report *wire.Report, o *wire.Outcome) (fault, err error) {
	if o.Outcome == nil {
		return errors.New(cmp.Or(o.Error, "the report is empty")), nil
	}
	if s.effort.Items == 0 {
		s.began = time.Now().Add(-o.Took)
	}
	err = d.judge(ctx, s, func(lease *stock.Lease) {
		// Splitting costs a little, so it only fills the places that nothing else can.
		width, before := 1+max(0, d.vacant-max(0, len(s.items)-s.flying-1)), s.progress.Ceiling()
		parts, rejected := lease.Search.Merge(s.progress, *o.Outcome, width)
		if rejected != nil {
			fault = fmt.Errorf("its outcome was rejected: %w", rejected)
			return
		}
		d.Metrics.samples.AddInt64(o.Outcome.Samples())
		s.effort.Items, s.effort.Work, s.version = s.effort.Items+1, s.effort.Work+o.Took, report.Version
		if it != nil {
			d.close(it)
		}
		if s.progress.Done() {
			d.finish(s, lease)
			return
		}
		if it == nil {
			d.begin(s, d.fleet.workers[report.Worker])
		} else {
			it.note() // a suspect is cleared at once
		}
		for _, part := range parts {
			next := s.newPart(part, 0)
			d.enter(next)
			d.wait(next)
		}
		if d.vacant = max(0, d.vacant-len(parts)+1); s.progress.Ceiling() < before {
			d.share(s)
		}
	})
	return fault, err
}

// begin keeps a search that its opening has not ended. The worker of that may be gone.
func (d *dispatcher) begin(s *search, w *worker) {
	if s.sweep.searches[s.Instance] = s; w != nil {
		s.workers = append(s.workers, w)
	}
	s.save()
}

// share tells a better distance to the workers of a search. It need not be stored first: their searches
// end with this one's run, and whatever is stored of that has its placement.
func (d *dispatcher) share(s *search) {
	for _, it := range s.items {
		if it.worker == nil {
			continue
		}
		orders := d.fleet.ordersFor(it.worker)
		orders.Ceilings = slices.DeleteFunc(orders.Ceilings, func(c wire.Ceiling) bool { return c.Search == s.name() })
		orders.Ceilings = append(orders.Ceilings, wire.Ceiling{Search: s.name(), Value: s.progress.Ceiling()})
	}
}

// judgeTerm keeps the coordinator's searches apart from those of a worker in its process.
func (d *dispatcher) judgeTerm() int64 { return ^d.term }

func (d *dispatcher) key(s *search) stock.Key {
	return stock.Key{Term: d.judgeTerm(), Run: s.run, Instance: s.Instance}
}

// judge calls use with what is needed to verify and merge a search's outcomes. It fails an instance that
// the solver refuses, or that is damaged or too large.
func (d *dispatcher) judge(ctx context.Context, s *search, use func(*stock.Lease)) (err error) {
	recovered := panics.Try(func() {
		var lease *stock.Lease
		if lease, err = d.Stock.Open(ctx, d.key(s), stock.Request{Task: &s.Task, Source: d.Store.Geometry, Brief: true}); err == nil {
			defer lease.Close()
			use(lease)
		}
	})
	if recovered != nil {
		err = fmt.Errorf("merging an outcome: panic: %v", recovered.Value)
	} else if !isOfInstance(err) {
		return err
	}
	d.end(s, nil, err)
	return nil
}

// isOfInstance reports an error of loading that the next term would meet again.
func isOfInstance(err error) bool {
	return errors.Is(err, solver.ErrInvalid) || errors.Is(err, task.ErrDamaged) || errors.Is(err, stock.ErrNoRoom)
}
