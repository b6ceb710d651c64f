package adaptive

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// runner walks the cells of a part.
type runner struct {
	in      *search.Instance
	thread  *search.Thread
	stack   stack
	cell    cell
	pose    *transform.Pose // spread over the cell
	check   cpsm.Check      // of that pose
	refuter *refuter
	ledger  ledger
	scout   scout
	scratch []float64

	limit float64 // the round's distance
	bound float64 // the least distance at which a cell was dropped
}

// NewRunner returns a runner for one goroutine.
func (m Method) NewRunner(t *search.Thread) search.Runner {
	r := &runner{
		in: m.in, thread: t, stack: stack{stride: header + 2*m.in.Space.Freedoms()}, cell: cell{Cell: m.in.Space.NewCell()},
		pose: m.in.Space.NewPose(), check: t.NewCheck(), scratch: make([]float64, 2*m.in.Points.Dim),
	}
	r.refuter, r.scout = newRefuter(r), scout{start: m.in.Space.NewSample(), distance: search.Unbounded}
	return r
}

// target is the distance that cells are tested against now. It only falls during a round.
func (r *runner) target() float64 { return min(r.limit, r.in.Goal(r.thread.Best.Ceiling())) }

func (r *runner) Run(p search.Part) (bound float64, rest *search.Part) {
	r.limit, r.bound, r.stack.values = p.Round.Epsilon, search.Unbounded, r.stack.values[:0]
	r.ledger.open = r.ledger.open[:0]
	for _, encoded := range p.Cells {
		if len(encoded) == 0 {
			r.pushRoots(r.target() + r.in.Margin)
		}
		r.stack.values = append(r.stack.values, encoded...)
	}
	for !r.stack.empty() && r.target() > 0 {
		r.stack.pop(&r.cell)
		r.visit()
		r.ledger.settle(len(r.stack.values))
		if !r.stack.empty() && r.thread.Pause() {
			rest = &search.Part{Round: p.Round, Cells: r.stack.drain()}
		}
	}
	r.thread.Limits.Effort = search.SearchEffort
	return min(r.bound, r.target()), rest
}

// visit drops the current cell or pushes what is left of it.
//
// If no vertex moves farther than its reach inside the cell, then a curve of the cell that is
// within the target makes the centre pass the check with that reach. So a No drops the cell.
func (r *runner) visit() {
	if r.in.Space.Excludes(r.cell.Cell) {
		return
	}
	r.pose.Spread(r.cell.Cell)
	eps, reach, ceiling := r.target()+r.in.Margin, r.pose.Reach(), r.thread.Best.Ceiling()
	level := &r.ledger.levels[r.ledger.index(reach/eps)]
	if reach > 2*ceiling && level.hopeless() {
		r.split(eps)
		return
	}
	r.thread.Samples++
	r.thread.Limits.Effort = search.SearchEffort
	verdict := r.check.Within(r.pose, eps)
	if level.checked(verdict == cpsm.No); verdict == cpsm.No {
		return
	}
	if reach <= r.in.Margin {
		r.settle()
		return
	}
	// A hard check gets more branches as the cell shrinks, until it settles with all that it needs.
	r.thread.Limits.Effort = search.SearchEffort + int(min(eps/reach, 1e6))
	if verdict == cpsm.Unknown && r.check.Within(r.pose, eps) == cpsm.No {
		return
	}
	if reach < 2*ceiling {
		r.thread.Improve(r.cell.Sample, r.below(ceiling))
	}
	r.scout.consider(r.thread, r.cell.Sample, eps+reach)
	budget, timed := level.plan(reach < 2*eps)
	cost := &level.splitCost
	if budget > 0 {
		cost = &level.fallbackCost
		began := now()
		refuted := r.refuter.refute(reach, began+budget) && !r.thread.Stopped() // a stopped check explains nothing
		if level.record(now()-began, refuted); refuted {
			return
		}
	}
	if timed {
		r.ledger.time(cost, len(r.stack.values))
	}
	r.split(r.target() + r.in.Margin)
}

// below returns the distance that a sample must reach to be worth measuring.
func (r *runner) below(ceiling float64) float64 {
	if r.in.Decide {
		return max(r.in.Epsilon+r.in.Slack/4, ceiling*(1-r.in.Tolerance))
	}
	return ceiling*(1-r.in.Tolerance/2) - r.in.Slack/4
}

// settle finishes a cell that is too small to split. Either its centre lowers the target until the
// cell can be dropped, or rounding is in the way and the cell lowers the round's bound instead.
func (r *runner) settle() {
	r.thread.Improve(r.cell.Sample, r.below(r.thread.Best.Ceiling()))
	r.thread.Limits.Effort = math.MaxInt
	for retreat := 0.0; !r.thread.Stopped(); {
		eps := max(0, r.target()-retreat)
		if eps == 0 || r.check.Within(r.pose, eps+r.in.Margin) == cpsm.No {
			r.bound = min(r.bound, eps)
			return
		}
		before := r.target()
		if r.thread.Improve(r.cell.Sample, eps+3*r.in.Margin); r.target() == before {
			retreat = 2*retreat + r.in.Margin
		}
	}
	r.stack.push(&r.cell)
}
