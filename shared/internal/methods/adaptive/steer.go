package adaptive

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// These decide the time alone. Each is the best of a few values on tiny random instances.
const (
	// Up to steeredPoints, a clause can name every point that a vertex may have.
	steeredPoints = 16
	// steeredTry is the work that a refutation may take there.
	steeredTry = 20_000
	// What the cuts lose to a turn grows with its square, turnLoss times, and with its product with a
	// shift or a change of scale. Halving the turn is credited with productShare of that product.
	turnLoss, scaleLoss, productShare = 1.4, 0.5, 0.3
	// A split after which only one half has to be split again costs sharpCost of one after which both have.
	sharpCost = 0.1
	// No side is split that is below thinnest of the widest, so every chain of cells comes to an end.
	thinnest = 0x1p-40
	// cutRounding is a few units in the last place.
	cutRounding = 0x1p-50
)

// steering splits a cell where the cuts lose most, instead of where the curve moves most.
//
// Among few points, a minimum is often flat along a shift or a scale, and sharp in the angles. Cuts are
// exact for those first two, so narrow angles settle such a cell however wide its other sides are.
type steering struct {
	space *transform.Space
	both  []mean // how often both halves across each parameter had to be split again
	open  []halves
}

// halves is a split whose cells are not all done.
type halves struct {
	parameter, depth, split int
}

// newSteering returns nil where the ledger does better: with correspondences, and for the continuous
// metric with three angles, whose refutations are too dear to repeat in every cell.
func newSteering(in *search.Instance) *steering {
	space := in.Space
	if !space.Rotates || in.Region.Len() > steeredPoints {
		return nil
	}
	if !space.Shears && (in.Roams() || !in.Version.Discrete && space.Turns() > 2) {
		return nil
	}
	return &steering{space: space, both: make([]mean, space.Freedoms())}
}

// steer tries to refute the cell, and otherwise splits it as the reason of the failure suggests.
func (w *walker) steer(reach float64) {
	if w.refuter.refute(reach, w.thread.Limits.Work+steeredTry) && !w.thread.Stopped() {
		return
	}
	space, c := w.in.Space, w.cell.Cell
	parameter, most := space.Widest(c)
	if k := w.steering.choose(c, w.refuter.onCurve); w.refuter.loose && w.cutsAreSharp() && c.Half[k]*space.Lever(c.Sample, k) > most*thinnest {
		parameter = k
	}
	w.steering.split(parameter, len(w.stack.values))
	w.halve(parameter)
}

// cutsAreSharp reports that small enough turns let the cuts tell the target from the ceiling. The direction
// of a cut is a difference of the target's size, and its rounding costs the more, the longer the curve is.
func (w *walker) cutsAreSharp() bool {
	target, length := w.aim.target(), w.in.Space.Radius()
	return (w.thread.Best.Ceiling()-target)*target > cutRounding*length*length
}

// choose returns the parameter to split, given the share of the contacts that are on segments of the
// curve. Only those lose by a shift, and only the others by a change of scale.
func (s *steering) choose(c transform.Cell, onCurve float64) (parameter int) {
	var squares [3]float64
	for k, half := range c.Half {
		move := half * s.space.Lever(c.Sample, k)
		squares[s.space.Role(k)] += move * move
	}
	losses := [3]float64{transform.Shifts: onCurve, transform.Stretches: scaleLoss * (1 - onCurve), transform.Turns: turnLoss}
	for role, square := range squares {
		losses[role] *= math.Sqrt(square)
	}
	losses[transform.Turns] += productShare * (losses[transform.Shifts] + losses[transform.Stretches])
	most := 0.0
	for k, half := range c.Half {
		move, role := half*s.space.Lever(c.Sample, k), s.space.Role(k)
		if gain := losses[role] * move * move / squares[role] / (sharpCost + s.both[k].value); gain > most {
			parameter, most = k, gain
		}
	}
	return parameter
}

// split notes a split with the stack at the given depth.
func (s *steering) split(parameter, depth int) {
	if n := len(s.open); n > 0 {
		s.open[n-1].split++
	}
	s.open = append(s.open, halves{parameter: parameter, depth: depth})
}

// settle books the splits that are done now that the stack is at the given depth.
func (s *steering) settle(depth int) {
	for n := len(s.open); n > 0 && s.open[n-1].depth >= depth; n = len(s.open) {
		s.both[s.open[n-1].parameter].count(s.open[n-1].split == 2)
		s.open = s.open[:n-1]
	}
}
