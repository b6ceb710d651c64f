package adaptive

import (
	"math"
	"math/rand/v2"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Work, in the unit of cpsm.Limits.
const (
	workCell     = 10 // taking a cell, placing it and splitting it
	workExcludes = 30 // the singular values of an affine one
)

// mostEffort bounds the branches of a hard check that does not settle a cell.
const mostEffort = 1e6

// smallReach, times the distance, is where the check tells cells apart rather than blurring them.
// From there on it is always run, and samples are worth a look.
const smallReach = 2

// walker walks cells depth first.
type walker struct {
	in       *search.Instance
	thread   *search.Thread
	aim      *aim
	stack    stack
	cell     cell
	pose     *transform.Pose // spread over the cell
	check    cpsm.Check      // of that pose
	marks    *marks
	screens  bool               // the landmarks are tested before the check
	sets     landmark.Sets      // the round's
	firsts   []*landmark.Placed // the first landmark of each of those
	dropped  []int              // the vertices that may go before an anchor, if cells have their own
	refuter  *refuter
	ledger   ledger
	steering *steering // if set, it takes the ledger's place
	scout    scout
	scratch  []float64
	random   *rand.Rand // for counting, where the curve roams

	hunting bool    // the round only looks for placements
	bound   float64 // the least distance at which a cell was dropped
}

func newWalker(t *search.Thread, aim *aim) *walker {
	in, space := t.In, t.In.Space
	w := &walker{
		in: in, thread: t, aim: aim, stack: stack{stride: header + 2*space.Freedoms()}, cell: cell{Cell: space.NewCell()},
		pose: space.NewPose(), check: t.NewCheck(), scratch: make([]float64, 2*in.Points.Dim),
		ledger: ledger{limits: &t.Limits}, scout: scout{start: space.NewSample(), distance: search.Unbounded},
	}
	for i := 0; i < in.Version.Outliers && space.OnlyTranslates() && !in.Version.AllPoints && !in.Version.TwoCurves; i++ {
		w.dropped = append(w.dropped, i)
	}
	w.refuter = newRefuter(t, aim, w.pose, w.check)
	w.marks, w.steering = &marks{thread: t}, newSteering(in)
	w.screens = !in.Version.Discrete && !in.Version.TwoCurves && (!in.Version.AllPoints || in.Version.Outliers > 0) && space.Freedoms() > 0
	return w
}

// begin starts on a part, with no cells.
func (w *walker) begin(round search.Round) {
	w.bound, w.stack.values, w.ledger.open = search.Unbounded, w.stack.values[:0], w.ledger.open[:0]
	if w.steering != nil {
		w.steering.open = w.steering.open[:0]
	}
	if w.hunting, w.firsts = round.Hunts, w.firsts[:0]; round.Sets != nil {
		w.sets = *round.Sets
		for _, set := range w.sets {
			w.firsts = append(w.firsts, landmark.Place(w.in.Space, set.Marks[0]))
		}
	}
}

// step drops the top cell or replaces it by what is left of it.
func (w *walker) step() {
	w.stack.pop(&w.cell)
	if w.hunting {
		w.stalk()
	} else {
		w.visit()
	}
	w.thread.Limits.Effort = search.SearchEffort
	if w.ledger.settle(len(w.stack.values)); w.steering != nil {
		w.steering.settle(len(w.stack.values))
	}
}

func (w *walker) visit() {
	eps, ceiling := w.aim.eps(), w.thread.Best.Ceiling()
	if !w.spread(eps) {
		return
	}
	reach := w.pose.Reach()
	level := w.ledger.level(reach / eps)
	verdict, checked := w.screen(level, eps, reach)
	switch {
	case verdict == cpsm.No:
		return
	case !checked:
		w.split(eps)
		return
	case reach <= w.in.Margin:
		w.settle()
		return
	}
	// A hard check gets more branches as the cell shrinks, until it settles with all that it needs.
	w.thread.Limits.Effort = search.SearchEffort + int(min(eps/reach, mostEffort))
	if verdict == cpsm.Unknown && w.check.Within(w.pose, eps) == cpsm.No {
		return
	}
	if reach < smallReach*ceiling {
		w.thread.Improve(w.cell.Sample, w.aim.worthwhile())
	}
	w.scout.consider(w.thread, w.cell.Sample, eps+reach)
	if w.steering != nil {
		w.steer(reach)
	} else if !w.refuted(&level.refutation, reach, reach < smallReach*eps) {
		w.split(w.aim.eps())
	}
}

// spread sets the pose to the current cell. It reports false if the cell is outside the family, or
// does not bring the first landmark of its set to the point that it is pinned to.
func (w *walker) spread(eps float64) bool {
	if w.thread.Limits.Work += workCell; w.in.Space.Shears {
		w.thread.Limits.Work += workExcludes
	}
	if w.in.Space.Excludes(w.cell.Cell) {
		return false
	}
	w.thread.Samples++
	w.pose.Spread(w.cell.Cell)
	if w.cell.pin == 0 {
		w.demand(cpsm.Demand{End: w.cell.first, Lost: w.dropped[:max(0, w.cell.first-1)]})
		return true
	}
	points, number := w.in.Centred(), w.cell.pin-1
	first, set := w.firsts[number/points.Len()], &w.sets[number/points.Len()]
	w.demand(cpsm.Demand{First: set.First, End: set.End, Lost: set.Lost})
	first.Follow(w.pose)
	centre, reach := first.At(0)
	return vec.Dist2(centre, points.At(number%points.Len())) <= (eps+reach)*(eps+reach)
}

// demand holds the cell to the matches of its set or its anchor. Others have the rest, and would else search them again.
func (w *walker) demand(d cpsm.Demand) {
	if w.in.Version.Outliers > 0 {
		w.refuter.demand = d
		cpsm.Impose(w.check, d)
	}
}

// refuted tries to refute the cell, if that is likely to be cheaper than splitting it.
func (w *walker) refuted(account *refutation, reach float64, small bool) bool {
	budget, measured := account.plan(small)
	cost, work := &account.splitCost, &w.thread.Limits.Work
	if began := *work; budget > 0 {
		refuted := w.refuter.refute(reach, began+budget) && !w.thread.Stopped() // a stopped check explains nothing
		if account.record(*work-began, refuted); refuted {
			return true
		}
		cost = &account.fallbackCost
	}
	if measured {
		w.ledger.measure(cost, len(w.stack.values))
	}
	return false
}

// settle finishes a cell that is too small to split. Either its centre lowers the target until the
// cell can be dropped, or rounding is in the way and the cell lowers the round's bound instead.
func (w *walker) settle() {
	w.thread.Improve(w.cell.Sample, w.aim.worthwhile())
	w.thread.Limits.Effort = math.MaxInt
	for retreat, margin := 0.0, w.in.Margin; !w.thread.Stopped(); {
		eps := max(0, w.aim.target()-retreat)
		if eps == 0 || w.check.Within(w.pose, eps+margin) == cpsm.No {
			w.bound = min(w.bound, eps)
			return
		}
		before := w.aim.target()
		if w.thread.Improve(w.cell.Sample, eps+3*margin); w.aim.target() == before {
			retreat = 2*retreat + margin
		}
	}
	w.stack.push(&w.cell)
}
