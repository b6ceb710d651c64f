package worker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/sourcegraph/conc/panics"

	"github.com/tcpsm/tcpsm/internal/member"
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// attempt is one job on one thread.
type attempt struct {
	*worker
	job    *member.Job
	source task.Source
	report wire.Report
	unmet  bool // the tasks have a large cloud that is not prepared yet
}

// Run works through a job's tasks. A batch ends with its slice or with the first instance that is
// left unfinished, so that no instance's time limit starts to run before there is a thread for it.
func (w *worker) Run(ctx context.Context, job *member.Job) wire.Report {
	w.metrics.busy.Add(1)
	defer w.metrics.busy.Add(-1)
	// After a failure, the copy in the cache is among the suspects.
	a := &attempt{worker: w, job: job, source: w.link.Source(job.Term, job.Chunk, job.Attempt > 0)}
	cloud := job.Tasks[0].Cloud()
	a.unmet = cloud != 0 && !job.Prepared
	if !job.Prepared || slices.Contains(w.stock.Clouds(), cloud) {
		began := time.Now()
		for i := 0; i < len(job.Tasks) && ctx.Err() == nil && a.next(ctx, &job.Tasks[i]) && !a.over(time.Since(began)-a.report.Preparing); {
			i++
			runtime.Gosched() // messages, and a coordinator in this process, would wait 10 ms at each step
		}
	}
	a.report.Clouds = w.stock.Clouds()
	w.metrics.indexes.Set(w.stock.Indexed())
	return a.report
}

func (a *attempt) over(elapsed time.Duration) bool {
	return elapsed >= a.job.Slice || elapsed >= member.ShortestSlice && a.job.Hurried()
}

// next adds the outcome of a task to the report, and reports whether it is finished.
func (a *attempt) next(ctx context.Context, t *task.Task) (finished bool) {
	key, began := stock.Key{Term: a.job.Term, Run: a.job.Run, Instance: t.Instance}, time.Now()
	var o wire.Outcome
	var err error
	recovered := panics.Try(func() {
		if t.InPlace() {
			o, err = a.measure(ctx, t)
		} else {
			o.Outcome, err = a.solve(ctx, key, t)
			o.Took = time.Since(began)
		}
	})
	if recovered != nil {
		a.log.Error("an item panicked", "item", a.job.ID, "panic", recovered.Value, "stack", string(recovered.Stack))
		err = fmt.Errorf("panic: %v", recovered.Value)
	}
	finished = err == nil && (o.Outcome == nil || !o.Outcome.Unfinished())
	if !t.InPlace() && (err != nil || a.job.Part == nil && finished) {
		a.stock.Forget(key)
	}
	switch {
	case err == nil:
		a.report.Outcomes = append(a.report.Outcomes, o)
		a.metrics.samples.AddInt64(o.Samples())
	case ctx.Err() == nil && !errors.Is(err, wire.ErrAway): // else it is handed back
		a.report.Outcomes = append(a.report.Outcomes, wire.Outcome{Error: err.Error(), Took: time.Since(began)})
	}
	return finished && t.Options.Top <= 1 // whose next match is yet to be sought
}

// measure fails if anything but the task's time limit stops it. Its time is without the loading, which the first pair of a
// curve does for all.
func (a *attempt) measure(ctx context.Context, t *task.Task) (wire.Outcome, error) {
	result, err := a.stock.Compare(ctx, stock.Request{Task: t, Source: a.source})
	return wire.Outcome{Measure: wire.NewMeasure(&result), Took: time.Duration(result.Seconds * 1e9)}, cmp.Or(err, ctx.Err())
}

func (a *attempt) solve(ctx context.Context, key stock.Key, t *task.Task) (*solver.Outcome, error) {
	began := time.Now()
	lease, err := a.stock.Open(ctx, key, stock.Request{Task: t, Source: a.source})
	if err != nil {
		return nil, err
	}
	defer lease.Close()
	if limit := t.Options.TimeLimit; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit-a.job.Spent)
		defer cancel()
	}
	if a.unmet {
		if err := lease.Build(ctx); err != nil {
			return nil, err
		}
		a.unmet, a.report.Preparing = false, time.Since(began)
	}
	part := solver.Opening()
	if a.job.Part != nil {
		part = *a.job.Part
		lease.Search.Share(a.job.Ceiling)
	}
	return new(lease.Search.RunUntil(ctx, part, a.over)), nil
}
