package adaptive

import (
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	maxRows = 200
	// fewContacts are all weighed by least squares; of more, only those that the program rests on.
	fewContacts = 5
)

type outcome int

const (
	refuted   outcome = iota // the assumed contacts cannot all hold
	open                     // they hold at the thread's pose, as far as linear bounds can tell
	exhausted                // out of steps
)

// relax adds cuts until the assumed contacts are refuted or no cut helps. It leaves the thread's
// pose at the best sample, and returns the distance at which the contacts hold there.
func (f *refuter) relax() (level float64, blamed blame, result outcome) {
	for f.program.Rows() < maxRows && !f.thread.Stopped() {
		if f.thread.CountCut(len(f.assumed)); f.thread.Limits.Work > f.until {
			break
		}
		eps := f.aim.eps()
		limit := (eps - f.origin) / f.reach
		if f.aim.target() == 0 {
			return 0, 0, refuted
		}
		if f.program.Solve(limit) {
			return 0, f.blame(), refuted
		}
		delta, z := f.program.Point()
		f.cell.Locate(delta, &f.at)
		value, cut, owner := f.cutWorst(eps)
		if value > eps {
			cut = (cut - f.origin) / f.reach
			vec.Scale(f.slopes, 1/f.reach)
			if cut+vec.Dot(f.slopes, delta) > z+(limit-z)/2+1e-12 {
				f.owners = append(f.owners[:f.program.Rows()], owner)
				f.program.Cut(f.slopes, cut)
				continue
			}
		}
		if f.fence(delta) {
			continue
		}
		if value > eps || f.space.Shears {
			if blamed := f.beyondCuts(eps); blamed != 0 {
				return 0, blamed, refuted
			}
		}
		return max(eps, value+f.thread.In.Margin), 0, open
	}
	return 0, 0, exhausted
}

// cutWorst returns the largest value of what is assumed, at the program's sample. If that exceeds eps, it sets the
// slopes to those of a cut for it, and returns the cut's value at the cell's centre and its owner.
func (f *refuter) cutWorst(eps float64) (value, cut float64, owner blame) {
	pose := f.thread.Pose
	worst, value := contact.Worst(f.assumed, f.thread.PlaceContacts(f.at, f.assumed), f.points)
	var turn assumedTurn
	if f.corners != nil {
		turn, value = f.corners.worstAssumed(pose, value)
	}
	switch {
	case !(value > eps):
		return value, 0, 0
	case turn.Turn != nil:
		vertex, _ := pose.At(turn.Vertex)
		return value, turn.Cut(vec.Solid(vertex), f.cell, f.slopes), turn.owner
	}
	return value, f.cutter.Cut(f.assumed[worst], pose, f.cell, eps, f.slopes), 1 << f.depths[worst]
}

// beyondCuts tries the bounds that do not bend with the rotation or the scale range, where those
// have kept the cuts from closing the gap. It returns the contacts that it refuted, if any.
func (f *refuter) beyondCuts(eps float64) (blamed blame) {
	if !f.space.Rotates {
		return 0
	}
	pairs, active := make([]contact.Contact, 0, contact.MaxPairs), f.blame()
	for k, c := range f.assumed {
		depth := f.depths[k]
		if f.cutter.Floor(c, f.cell) > eps {
			return 1 << depth
		}
		if c.IsPair() && len(pairs) < contact.MaxPairs && (active>>depth&1 == 1 || len(f.assumed) <= fewContacts) {
			pairs, blamed = append(pairs, c), blamed|1<<depth
		}
	}
	if len(pairs) == 0 {
		return 0
	}
	exceeds, work := f.squares.Exceeds(pairs, f.at.Chart, eps)
	if f.thread.Limits.Work += work; !exceeds {
		return 0
	}
	return blamed
}

// blame returns the assumptions that the program's proof rests on.
func (f *refuter) blame() (blamed blame) {
	for row, weight := range f.program.Weights() {
		if weight > 0 {
			blamed |= f.owners[row]
		}
	}
	return blamed
}

// shareOnCurve takes the contacts that the program rests on, and the last that was assumed.
func (f *refuter) shareOnCurve() float64 {
	onCurve, all, blamed := 0.0, 0.0, f.blame()
	for k, c := range f.assumed {
		if blamed>>f.depths[k]&1 == 1 || k == len(f.assumed)-1 {
			if all++; c.OnCurve {
				onCurve++
			}
		}
	}
	return onCurve / max(1, all)
}

// fence cuts off a sample that is well outside the scale range.
func (f *refuter) fence(delta []float64) bool {
	value, found := f.cell.Fence(f.at, true, f.slopes)
	size := vec.Norm(f.slopes)
	if !found || size == 0 || value+vec.Dot(f.slopes, delta) < size/256 {
		return false
	}
	vec.Scale(f.slopes, 1/size)
	f.owners = append(f.owners[:f.program.Rows()], 0)
	f.program.Fence(f.slopes, value/size)
	return true
}
