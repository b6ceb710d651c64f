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
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/version"
	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/solver"
)

const (
	// maxAttempts is how often one item may fail before its instance does.
	maxAttempts = 5
	// lastCall is how long after its time limit an instance waits for the items still in flight.
	lastCall = time.Second
)

var errLost = errors.New("its worker died or fell silent")

// merge applies a report. An error is the coordinator's own; what is wrong with a report counts
// against its item.
func (d *dispatcher) merge(ctx context.Context, report *wire.Report) error {
	it := d.items[report.Item]
	// A result is good whichever attempt it is from, but a failure must count only once.
	failure := report.Lost || len(report.Outcomes) == 0 || report.Outcomes[0].Outcome == nil
	if it == nil || failure && (!it.flying || report.Attempt != it.attempts) {
		d.Metrics.reports.Inc("late")
		return nil
	}
	d.Metrics.reports.Inc("merged")
	switch {
	case report.Lost:
		d.fail(it, errLost)
	case it.search == nil:
		return d.mergeBatch(ctx, it, report)
	case len(report.Outcomes) == 0:
		d.requeue(it) // its worker was leaving
	default:
		return d.mergePart(ctx, it, report.Version, report.Outcomes[0])
	}
	return nil
}

func (d *dispatcher) mergeBatch(ctx context.Context, batch *item, report *wire.Report) error {
	sw, count := batch.sweep, min(len(report.Outcomes), len(batch.batch))
	d.close(batch)
	if rest := batch.batch[count:]; len(rest) > 0 {
		sw.queued, sw.batch = slices.Concat(rest, sw.queued), max(1, count)
	} else if count >= sw.batch {
		sw.batch = min(4*count, maxBatch)
	}
	under := len(sw.searches)
	for i, o := range report.Outcomes[:count] {
		if err := d.mergePart(ctx, d.begin(sw, batch.id, batch.batch[i], o.Took), report.Version, o); err != nil {
			return err
		}
	}
	sw.easy = len(sw.searches) == under
	return nil
}

// begin makes a search of a queued instance, and returns its opening as an item that counts as in flight.
func (d *dispatcher) begin(sw *sweep, run int64, t task.Task, elapsed time.Duration) *item {
	s := &search{Search: store.Search{Task: t, Run: run, Progress: solver.NewProgress()}, began: time.Now().Add(-elapsed)}
	it := &item{id: newID(), sweep: sw, search: s, part: solver.Opening()}
	sw.searches[t.Instance], s.items, d.items[it.id] = s, map[int64]*item{it.id: it}, it
	d.setFlying(it, true)
	return it
}

func (d *dispatcher) mergePart(ctx context.Context, it *item, version string, o wire.Outcome) error {
	sw, s := it.sweep, it.search
	if o.Outcome == nil {
		d.fail(it, errors.New(cmp.Or(o.Error, "the report is empty")))
		return nil
	}
	if usable, err := d.prepare(ctx, sw, s); !usable {
		return err
	}
	var parts []solver.Part
	var err error
	switch recovered := panics.Try(func() { parts, err = s.solver.Merge(s.Progress, *o.Outcome, d.width()) }); {
	case recovered != nil:
		d.end(sw, s, solver.Result{}, fmt.Errorf("merging an outcome: panic: %v", recovered.Value))
	case err != nil:
		d.fail(it, fmt.Errorf("its outcome was rejected: %w", err))
	default:
		d.advance(it, version, o, parts)
	}
	return nil
}

// advance books an outcome that was merged, and opens the parts that it led to.
func (d *dispatcher) advance(it *item, version string, o wire.Outcome, parts []solver.Part) {
	sw, s := it.sweep, it.search
	d.close(it)
	d.Metrics.samples.AddInt64(o.Outcome.Samples())
	s.Items, s.Work, s.Elapsed, s.version = s.Items+1, s.Work+o.Took, time.Since(s.began), version
	if s.Progress.Done() {
		d.finish(sw, s)
		return
	}
	for _, part := range parts {
		d.addPart(sw, s, part)
	}
	sw.changes.Searches[s.Task.Instance] = &s.Search
}

// prepare loads what is needed to verify and merge a search's outcomes. It fails an instance that
// the solver refuses.
func (d *dispatcher) prepare(ctx context.Context, sw *sweep, s *search) (usable bool, err error) {
	if s.solver != nil {
		return true, nil
	}
	if s.input, err = d.loader.Load(ctx, &s.Task); err != nil && !errors.Is(err, solver.ErrInvalid) {
		return false, err
	}
	if err == nil {
		s.solver, err = solver.NewSearch(s.input.Problem, s.Task.Options)
	}
	if err != nil {
		d.end(sw, s, solver.Result{}, err)
	}
	return err == nil, nil
}

// fail counts an attempt against an item. A batch is halved instead, until the instance that kills
// its workers is alone.
func (d *dispatcher) fail(it *item, cause error) {
	sw := it.sweep
	d.Metrics.failures.Inc()
	d.Log.Warn("a work item failed", "sweep", sw.Name, "item", it.id, "attempt", it.attempts+1, "error", cause)
	if tasks := it.batch; len(tasks) > 1 {
		d.close(it)
		for half := range slices.Chunk(tasks, (len(tasks)+1)/2) {
			d.open(&item{id: newID(), sweep: sw, batch: half})
		}
		return
	} else if len(tasks) == 1 {
		d.close(it)
		it = d.begin(sw, it.id, tasks[0], 0)
	}
	s := it.search
	if it.attempts++; it.attempts >= maxAttempts {
		d.end(sw, s, solver.Result{}, fmt.Errorf("a work item failed %d times, at last because %w", it.attempts, cause))
		return
	}
	d.objects.forget(s.Task) // in case that is what the worker lacked
	d.requeue(it)
	it.save()
	sw.changes.Searches[s.Task.Instance] = &s.Search
}

// expire ends the searches whose time is up, once their items are back or it is too late for them.
// The clock of a search that has had no work yet stands still.
func (d *dispatcher) expire(ctx context.Context) error {
	for _, sw := range d.sweeps {
		for _, s := range sw.searches {
			if s.Items == 0 {
				s.began = time.Now()
			}
			if overdue := s.overdue(); overdue < 0 || s.Items == 0 || overdue < lastCall && s.awaited() {
				continue
			}
			if usable, err := d.prepare(ctx, sw, s); err != nil {
				return err
			} else if usable {
				d.finish(sw, s)
			}
		}
	}
	return nil
}

func (s *search) awaited() bool {
	for _, it := range s.items {
		if it.flying {
			return true
		}
	}
	return false
}

func (d *dispatcher) finish(sw *sweep, s *search) {
	result, err := s.solver.Result(s.Progress)
	d.end(sw, s, result, err)
}

// end gives an instance its answer: the result, or the error.
func (d *dispatcher) end(sw *sweep, s *search, result solver.Result, err error) {
	instance := s.Task.Instance
	answer := store.Answer{Instance: instance, Result: result, Version: cmp.Or(s.version, version.String()), Effort: s.Effort}
	if answer.Elapsed = time.Since(s.began); err != nil {
		answer.Result, answer.Error = solver.Result{Status: store.Failed, Samples: s.Progress.Samples()}, err.Error()
		d.Log.Error("an instance failed", "sweep", sw.Name, "instance", instance, "error", err)
	} else if in := s.input.Planted; in != nil {
		answer.PlantedDistance, answer.PlantError = new(in.Distance), new(in.Error(result.Place(in.Curve)))
	}
	if s.Items == 1 && result.Status != solver.TimeLimit {
		answer.Elapsed = s.Work // without the wait for the rest of its batch
	}
	for _, it := range s.items {
		d.close(it)
	}
	delete(sw.searches, instance)
	delete(sw.changes.Searches, instance)
	sw.changes.Answers = append(sw.changes.Answers, answer)
	if s.stored {
		sw.changes.Ended, d.notice.Ended = append(sw.changes.Ended, instance), append(d.notice.Ended, s.name())
	}
}
