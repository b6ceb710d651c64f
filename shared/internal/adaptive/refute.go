package adaptive

import (
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/minimax"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// refuteSteps bounds the linear programs that one cell may take.
const refuteSteps = 400

// refuter bounds a cell to second order, which is what closes the gap at a shallow minimum.
//
// It assumes some contacts, bounds each from below by linear functions, and finds the sample that
// suits them best. If even that exceeds the target, no match in the cell has those contacts.
// Otherwise the check at that sample either finds a better placement, or names a clause of further
// contacts of which every match has one, and each of them is assumed in turn.
type refuter struct {
	*runner
	program *minimax.Program
	cutter  *contact.Cutter
	points  geometry.Points
	assumed []contact.Contact
	clauses []*contact.Clause // one for each depth
	at      transform.Sample
	slopes  []float64

	// Rows measure distance from origin, in units of reach.
	origin, reach float64
	steps         int
}

func newRefuter(r *runner) *refuter {
	d := r.Space.Freedoms()
	return &refuter{
		runner: r, program: minimax.New(d), cutter: contact.NewCutter(r.Centred()), points: r.Centred(),
		at: r.Space.NewSample(), slopes: make([]float64, d),
	}
}

// refute reports that no transformation of the runner's cell is within the target.
// The runner's check must have just passed the cell.
func (f *refuter) refute(reach float64) bool {
	f.origin, f.reach, f.steps = f.target()+f.Margin, reach, refuteSteps
	f.program.Reset(-min(f.origin/reach, 2))
	f.assumed = f.assumed[:0]
	return f.refuteAssumed(0)
}

func (f *refuter) refuteAssumed(depth int) bool {
	if depth == len(f.clauses) {
		f.clauses = append(f.clauses, new(contact.Clause))
	}
	for clause := f.clauses[depth]; ; {
		level, outcome := f.relax()
		if outcome != open {
			return outcome == refuted
		}
		f.Samples++
		switch f.Probe.Within(f.Pose, level) {
		case cpsm.Unknown:
			return false
		case cpsm.Yes:
			before := f.target()
			if f.Improve(f.at, f.below(f.Best.Ceiling())); f.target() == before {
				return false
			}
		case cpsm.No:
			clause.Reset(f.points)
			f.check.Explain(f.Probe, clause)
			return !clause.Abandoned() && f.refuteEach(clause.Contacts(), depth)
		}
	}
}

func (f *refuter) refuteEach(contacts []contact.Contact, depth int) bool {
	for _, c := range contacts {
		f.program.Save()
		f.assumed = append(f.assumed, c)
		if !f.refuteAssumed(depth + 1) {
			return false
		}
		f.assumed = f.assumed[:len(f.assumed)-1]
		f.program.Restore()
	}
	return true
}

type outcome int

const (
	refuted   outcome = iota // the assumed contacts cannot all hold
	open                     // they hold at the thread's pose, as far as linear bounds can tell
	exhausted                // out of steps
)

// relax adds cuts until the assumed contacts are refuted or no cut helps. It leaves the thread's
// pose at the best sample, and returns the distance at which the contacts hold there.
func (f *refuter) relax() (level float64, result outcome) {
	for ; f.steps > 0 && !f.Stopped(); f.steps-- {
		eps := f.target() + f.Margin
		limit := (eps - f.origin) / f.reach
		if f.target() == 0 || f.program.Solve(limit) {
			return 0, refuted
		}
		delta, z := f.program.Point()
		f.pose.Locate(delta, &f.at)
		if f.fence(delta) {
			continue
		}
		f.Pose.Place(f.at)
		curve := f.Pose.Vertices()
		worst, value := contact.Worst(f.assumed, curve, f.points)
		if value > eps {
			cut := (f.cutter.Cut(f.assumed[worst], curve, f.pose, eps, f.slopes) - f.origin) / f.reach
			vec.Scale(f.slopes, 1/f.reach)
			if cut+vec.Dot(f.slopes, delta) > z+(limit-z)/2+1e-12 {
				f.program.Cut(f.slopes, cut)
				continue
			}
		}
		f.steps--
		return max(eps, value+f.Margin), open
	}
	return 0, exhausted
}

// fence cuts off a sample that is well outside the scale range.
func (f *refuter) fence(delta []float64) bool {
	value, found := f.pose.Fence(f.at, true, f.slopes)
	size := vec.Norm(f.slopes)
	if !found || size == 0 || value+vec.Dot(f.slopes, delta) < size/256 {
		return false
	}
	vec.Scale(f.slopes, 1/size)
	f.program.Fence(f.slopes, value/size)
	return true
}
