package adaptive

import (
	"math/rand/v2"

	"github.com/tcpsm/tcpsm/shared/internal/pairing"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/sieve"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// runner runs the parts of every stage. Cells come to the walker from the part itself, from the
// sieve, or from the starter.
type runner struct {
	thread *search.Thread
	aim    *aim
	walker *walker
	// The rest is for a search that roams.
	starter *starter
	scatter *scatter
	sieve   *sieve.Sieve
	task    sieve.Task
}

// NewRunner returns a runner for one goroutine.
func (m Method) NewRunner(t *search.Thread) search.Runner {
	r := &runner{thread: t, aim: &aim{thread: t}}
	r.walker = newWalker(t, r.aim)
	if m.plain {
		r.walker.screens, r.walker.refuter.corners = false, nil
	}
	if m.roams() {
		r.starter, r.scatter, r.sieve = newStarter(t), newScatter(t), sieve.New(m.in.Space, m.in.Tree(), &t.Limits)
		r.walker.random, r.walker.scout.descends = rand.New(rand.NewPCG(1, 1)), true
		r.task.Outliers = m.in.Version.Outliers
		r.task.Take = func(c transform.Cell) { r.walker.stack.push(&cell{Cell: c}) }
	}
	return r
}

// Run takes a part's cells, and then its range, which is of first points for the round's sets.
func (r *runner) Run(p search.Part) (bound float64, rest *search.Part) {
	switch {
	case p.Round.Stage == stageScatter:
		return 0, r.scatter.run(p)
	case p.Round.Stage == stagePairs:
		r.aim.limit = search.Unbounded
		return pairing.Bound(r.thread, r.aim.worthwhile), nil
	case p.Round.Stage == stageEasy:
		return easyBound(r.thread), nil
	case p.Round.Budget > 0:
		// Counts that were cut short are far too low, and the round would be held to their plan.
		if planned := r.plan(p.Round); !r.thread.Stopped() {
			p = planned
		}
		return search.Unbounded, &p
	}
	r.begin(p)
	for first := true; r.aim.target() > 0 && (r.hasCells() || p.From < p.To); first = false {
		if !first && r.thread.Pause() {
			p.Cells = r.drain()
			return min(r.walker.bound, r.aim.target()), &p
		}
		// Among the walker's cells, a batch would be booked as the cost of splitting them.
		if r.scatter != nil && !p.Round.Hunts && r.walker.stack.empty() {
			r.scatter.keepUp()
		}
		if !r.step() {
			r.start(p.Round, int(p.From))
			p.From++
		}
	}
	r.drain()
	return min(r.walker.bound, r.aim.target()), nil
}

// start gives the walker the cells of one first point. They are far smaller at the best distance than
// at a generous one, so the fit that they came from is polished first.
func (r *runner) start(round search.Round, number int) {
	r.starter.aim(round, r.aim.eps())
	cells := r.starter.cells(number, mostPerPoint)
	if len(cells) > 0 {
		before := r.aim.eps()
		if r.walker.scout.visit(r.thread, r.starter.matcher.Likely(), search.Unbounded); r.aim.eps() < renewAt*before {
			r.starter.aim(round, r.aim.eps())
			cells = r.starter.cells(number, mostPerPoint)
		}
	}
	pin(cells, number, r.walker.stack.push)
}

func (r *runner) begin(p search.Part) {
	r.aim.limit = p.Round.Epsilon
	r.walker.begin(p.Round)
	for _, encoded := range p.Cells {
		if len(encoded) > 0 {
			r.walker.cell.decode(encoded)
			r.add(&r.walker.cell)
			continue
		}
		for _, root := range r.walker.roots(r.aim.eps()) {
			root.coarse = r.sieve != nil
			r.add(&root)
		}
	}
}

func (r *runner) add(c *cell) {
	if c.coarse {
		r.sieve.Add(c.Cell)
	} else {
		r.walker.stack.push(c)
	}
}

func (r *runner) hasCells() bool {
	return !r.walker.stack.empty() || r.sieve != nil && r.sieve.Len() > 0
}

// step works on the smallest cell that there is, and reports whether there was any.
func (r *runner) step() bool {
	switch {
	case !r.hasCells():
		return false
	case !r.walker.stack.empty():
		r.walker.step()
	default:
		r.sift(r.sieve.Step)
	}
	return true
}

// sift lets the sieve do something at the current distance.
func (r *runner) sift(do func(*sieve.Task)) {
	r.task.Eps = r.aim.eps()
	r.task.Marks = r.walker.marks.at(r.task.Eps)
	do(&r.task)
	r.thread.Samples, r.sieve.Tried = r.thread.Samples+r.sieve.Tried, 0
}

// drain hands back all cells, the largest first.
func (r *runner) drain() (cells [][]float64) {
	if r.sieve != nil {
		r.sieve.Drain(func(c transform.Cell) { cells = append(cells, (&cell{Cell: c, coarse: true}).encode(nil)) })
	}
	return append(cells, r.walker.stack.drain()...)
}
