package dispatch

import (
	"cmp"
	"context"
	"time"

	"github.com/sourcegraph/conc/panics"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/version"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// lastCall is how long after its time limit an instance waits for the items still in flight.
const lastCall = time.Second

// expire ends the searches whose time is up, once their items are back or it is too late for them.
func (d *dispatcher) expire(ctx context.Context) error {
	for _, sw := range d.sweeps {
		for _, s := range sw.searches {
			if s.effort.Items == 0 {
				s.began = time.Now()
			}
			if overdue := s.overdue(); overdue < 0 || overdue < lastCall && s.flying > 0 {
				continue
			}
			if err := d.judge(ctx, s, func(lease *stock.Lease) { d.finish(s, lease) }); err != nil {
				return err
			}
		}
	}
	return nil
}

// finish ends the search of a match, and with it the instance unless another match is to be sought.
func (d *dispatcher) finish(s *search, lease *stock.Lease) {
	if _, _, placed := s.progress.Bounds(); !placed && len(s.ranking.Matches) > 0 {
		d.end(s, lease.Input.Planted, nil) // the time was up before it began
		return
	}
	result, err := lease.Search.Result(s.progress)
	result.Seconds = time.Since(s.began).Seconds()
	if err != nil || !s.ranking.Add(lease.Input.Problem, result) {
		d.end(s, lease.Input.Planted, err)
		return
	}
	// Under its new name, no ceiling and no report of the last match can reach the next.
	d.forget(s)
	s.effort.Samples += s.progress.Samples()
	s.progress, s.workers = solver.NewProgress(), nil
	d.open(s, solver.Opening())
}

// open begins the search of a ranking's next match, whose progress has one open part.
func (d *dispatcher) open(s *search, part solver.Part) {
	next := s.Task // that one may be in use beside the loop
	next.Used = s.ranking.Used
	s.instance, s.run, s.sweep.searches[next.Instance] = newInstance(&next), newID(), s
	it := s.newPart(part, 0)
	d.enter(it)
	d.wait(it)
	s.save()
}

// retry searches on from the matches and the bounds of an instance's earlier answer.
func (d *dispatcher) retry(ctx context.Context, sw *sweep, in *instance) (err error) {
	s := &search{instance: in, sweep: sw, began: time.Now()}
	if s.ranking.Matches, err = d.Store.Matches(ctx, sw.Name, in.Instance); err != nil || len(s.ranking.Matches) == 0 {
		return err // without any, the sweep has been deleted
	}
	for i := range s.ranking.Matches {
		s.ranking.Matches[i].Options = in.Options
	}
	var part solver.Part
	err = d.Stock.Input(ctx, stock.Request{Task: &in.Task, Source: d.Store.Geometry, Brief: true}, in.SearchMemory(), func(whole task.Input) error {
		if recovered := panics.Try(func() { s.progress, part = s.ranking.Resume(whole.Problem) }); recovered != nil {
			return invalid.Errorf("its stored answer does not fit its input: %v", recovered.Value)
		}
		return nil
	})
	switch {
	case err == nil:
		d.open(s, part)
	case isOfInstance(err):
		d.reject(sw, in, err)
	default:
		return err
	}
	return nil
}

// end gives a search its answer: the matches that it has, and any error. The plant may be nil.
func (d *dispatcher) end(s *search, plant *planted.Instance, err error) {
	a := store.Answer{Instance: s.Instance, Version: cmp.Or(s.version, version.String()), Effort: s.effort}
	if matches := s.ranking.Matches; len(matches) > 0 {
		a.Result = matches[0]
		if plant != nil {
			a.PlantedDistance, a.PlantError = new(plant.Distance), new(plant.Error(a.Result.Place(plant.Curve), a.Result.Dropped))
		}
		if s.Options.Top > 1 {
			a.Matches = matches
		}
		if s.Options.Top > 1 && err == nil && s.cutShort() {
			a.Result.Status = solver.TimeLimit
		}
	}
	a.Result.Samples = s.effort.Samples + s.progress.Samples()
	if a.Elapsed = time.Since(s.began); a.Items == 1 && a.Result.Status != solver.TimeLimit {
		a.Elapsed = a.Work // without the wait for the rest of its batch
	}
	d.answer(s.sweep, a, err)
	if d.forget(s); s.stored {
		s.sweep.changes.Ended = append(s.sweep.changes.Ended, s.Instance)
	}
}

// cutShort reports that the time limit has ended a ranking: within its last match, or before the next.
func (s *search) cutShort() bool {
	_, _, placed := s.progress.Bounds()
	return !placed || s.ranking.Matches[len(s.ranking.Matches)-1].Status == solver.TimeLimit
}

// reject fails an instance that has not begun.
func (d *dispatcher) reject(sw *sweep, in *instance, err error) {
	d.answer(sw, store.Answer{Instance: in.Instance, Version: version.String()}, err)
}

// answer ends an instance, with an error unless that is nil.
func (d *dispatcher) answer(sw *sweep, a store.Answer, err error) {
	if a.Retried = sw.retried[a.Instance]; err != nil {
		a.Result.Status, a.Error = store.Failed, err.Error()
		if sw.failures++; sw.failures <= mostLogged {
			d.Log.Error("an instance failed", "sweep", sw.Name, "instance", a.Instance, "error", err)
		} else {
			d.warn("more instances fail; the view results has the reasons", "sweep", sw.Name)
		}
	}
	sw.changes.Answers = append(sw.changes.Answers, a)
}

// forget drops a search from all memory, here and at the workers.
func (d *dispatcher) forget(s *search) {
	for len(s.items) > 0 {
		d.close(s.items[len(s.items)-1])
	}
	for _, w := range s.workers {
		orders := d.fleet.ordersFor(w)
		orders.Ended = append(orders.Ended, s.name())
	}
	delete(s.sweep.searches, s.Instance)
	d.Stock.Forget(d.key(s))
}
