package worker

import (
	"context"
	"fmt"
	"time"

	"github.com/sourcegraph/conc/panics"

	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// shortestSlice is how long a search runs before it yields to a hungry cluster. Handing work back
// takes a few milliseconds.
const shortestSlice = 10 * time.Millisecond

// run works through an item's tasks. A batch ends with its slice or with the first instance that is
// left unfinished, so that no instance's time limit starts to run before there is a thread for it.
func (w *worker) run(ctx context.Context, item *wire.Item) (outcomes []wire.Outcome) {
	began, hungers := time.Now(), w.hungers.Load()
	over := func(elapsed time.Duration) bool {
		return elapsed >= item.Slice || elapsed >= shortestSlice && w.hungers.Load() != hungers
	}
	for i := 0; i < len(item.Tasks) && ctx.Err() == nil; i++ {
		t, started := &item.Tasks[i], time.Now()
		var outcome solver.Outcome
		var err error
		if recovered := panics.Try(func() { outcome, err = w.runTask(ctx, item, t, over) }); recovered != nil {
			w.searches.forget(wire.Search{Run: item.Run, Instance: t.Instance})
			w.log.Error("an item panicked", "item", item.ID, "panic", recovered.Value, "stack", string(recovered.Stack))
			err = fmt.Errorf("panic: %v", recovered.Value)
		}
		if err != nil {
			return append(outcomes, wire.Outcome{Error: err.Error(), Took: time.Since(started)})
		}
		outcomes = append(outcomes, wire.Outcome{Outcome: &outcome, Took: time.Since(started)})
		w.metrics.samples.AddInt64(outcome.Samples())
		if outcome.Unfinished() || over(time.Since(began)) {
			break
		}
	}
	return outcomes
}

func (w *worker) runTask(ctx context.Context, item *wire.Item, t *task.Task, over func(time.Duration) bool) (solver.Outcome, error) {
	key, part := wire.Search{Run: item.Run, Instance: t.Instance}, solver.Opening()
	prepare := func() (*solver.Search, error) {
		input, err := w.loader.Load(ctx, t)
		if err != nil {
			return nil, err
		}
		return solver.NewSearch(input.Problem, t.Options)
	}
	var search *solver.Search
	var err error
	if item.Part == nil {
		search, err = prepare()
	} else {
		part = *item.Part
		search, err = w.searches.get(key, prepare)
	}
	if err != nil {
		return solver.Outcome{}, err
	}
	if limit := t.Options.TimeLimit; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit-item.Spent)
		defer cancel()
	}
	outcome := search.RunUntil(ctx, part, over)
	if item.Part == nil && outcome.Unfinished() {
		_, err = w.searches.get(key, func() (*solver.Search, error) { return search, nil })
	}
	return outcome, err
}
