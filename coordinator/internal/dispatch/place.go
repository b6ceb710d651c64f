package dispatch

import (
	"fmt"
	"slices"
	"time"

	"github.com/tcpsm/tcpsm/internal/memory"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/wire"
)

const (
	// A worker takes on no further large cloud, while it has other work, until it has worked payback times
	// as long as it has prepared. So however many wait, it works six sevenths of its time, and all get a turn.
	payback = 6
	// gathering is how long after the first worker all others that are running have been heard.
	gathering = 3 * time.Second
)

// demand is what an item asks for. The bytes are those of a worker and of the coordinator.
type demand struct {
	cloud       task.Cloud
	work, judge int64
}

// cloud is a large one that open items have.
type cloud struct {
	demand
	open, flying int
}

// fits reports whether a worker and the coordinator could each hold a demand alone.
func (d *dispatcher) fits(need demand, w *worker) bool {
	return need.work <= w.Memory && need.judge <= d.Stock.Room()
}

// refusal says why a demand cannot be met, however long it waits for these workers.
func (d *dispatcher) refusal(need demand) error {
	switch f := &d.fleet; {
	case need.judge > d.Stock.Room():
		return fmt.Errorf("not enough memory: verifying it needs about %s, and the coordinator has %s for instances",
			memory.Text(need.judge), memory.Text(d.Stock.Room()))
	case need.work > f.largest && len(f.workers) > 0 && time.Since(f.formedAt) > gathering:
		return fmt.Errorf("not enough memory: it needs about %s, and the largest worker has %s for instances",
			memory.Text(need.work), memory.Text(f.largest))
	}
	return nil
}

// choose returns the worker for an item of a sweep, or nil: one with an idle thread before any other,
// and one that has the cloud before one that must load it. The eager choice is for threads that all
// others have left idle.
func (d *dispatcher) choose(sw *sweep, need demand, eager bool) *worker {
	if need.judge > d.Stock.Room() || need.cloud != 0 && !d.mayJudge(sw, need) {
		return nil
	}
	lists := [][]*worker{d.fleet.idle, d.fleet.spare}
	if eager {
		lists = lists[:1]
	}
	for _, list := range lists {
		var newcomer *worker
		for _, w := range slices.Backward(list) {
			switch {
			case need.work > w.Memory:
			case need.cloud == 0 || slices.Contains(w.Clouds, need.cloud) || slices.Contains(w.loading(), need.cloud):
				return w
			case newcomer == nil && d.mayLoad(w, sw, need, eager):
				newcomer = w
			}
		}
		if newcomer != nil {
			return newcomer
		}
	}
	return nil
}

// mayJudge keeps the clouds under way within the coordinator's memory. Each sweep may have one anyway,
// which is then loaded again when its turn comes.
func (d *dispatcher) mayJudge(sw *sweep, need demand) bool {
	if d.clouds[need.cloud] != nil || len(sw.searches)+sw.batches == 0 {
		return true
	}
	sum := need.judge
	for _, c := range d.clouds {
		sum += c.judge
	}
	return sum <= d.Stock.Room()
}

// loading returns the clouds that a worker has been sent and has not prepared yet.
func (w *worker) loading() (clouds []task.Cloud) {
	for _, it := range w.items {
		if it.cloud != 0 && !it.prepared && !slices.Contains(clouds, it.cloud) {
			clouds = append(clouds, it.cloud)
		}
	}
	return clouds
}

// mayLoad reports whether a worker should take on a cloud. One that does not fit beside those under way
// there displaces them, which is allowed only for work that would otherwise starve.
func (d *dispatcher) mayLoad(w *worker, sw *sweep, need demand, eager bool) bool {
	paid := w.debt == 0 && len(w.loading()) == 0
	starved := sw.flying+len(sw.searches) == 0
	if c := d.clouds[need.cloud]; c != nil {
		starved = c.flying == 0
	}
	return paid && starved || eager && len(w.items) == 0 || (paid || eager) && d.fitsBeside(w, need)
}

// fitsBeside reports whether a worker has room for a demand and for its clouds that are under way.
func (d *dispatcher) fitsBeside(w *worker, need demand) bool {
	sum, has := need.work, slices.Concat(w.Clouds, w.loading())
	slices.Sort(has)
	for _, name := range slices.Compact(has) {
		if c := d.clouds[name]; c != nil {
			sum += c.work
		}
	}
	return sum <= w.Memory
}

// book notes what a report says of its worker.
func (w *worker) book(report *wire.Report) {
	w.Clouds, w.quiet = report.Clouds, 0
	var took time.Duration
	for i := range report.Outcomes {
		took += report.Outcomes[i].Took
	}
	w.debt = max(0, w.debt+payback*report.Preparing-max(0, took-report.Preparing))
}
