package adaptive

import (
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/minimax"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// blame is a set of assumed contacts, by their depth, that no match in the cell has all of.
type blame uint64

const (
	maxDepth = 64
	maxRows  = 200
	// fewContacts are all weighed by least squares; of more, only those that the program rests on.
	fewContacts = 5
)

// refuter bounds a cell to second order, which is what closes the gap at a shallow minimum.
//
// It assumes some contacts, bounds each from below by linear functions, and finds the sample that
// suits them best. If even that exceeds the target, no match in the cell has those contacts.
// Otherwise the check at that sample either finds a better placement, or names a clause of further
// contacts of which every match has one, and each of them is assumed in turn.
type refuter struct {
	space   *transform.Space
	thread  *search.Thread
	aim     *aim
	cell    *transform.Pose // spread over the cell
	check   cpsm.Check      // which has passed it
	demand  cpsm.Demand     // that the check is held to
	probe   cpsm.Check      // of single samples, held to the same
	program *minimax.Program
	cutter  *contact.Cutter
	squares *contact.Squares
	points  geometry.Points
	assumed []contact.Contact
	owners  []blame           // the contact behind each row of the program; none for a fence
	clauses []*contact.Clause // one for each depth
	// ruledOut has the contacts that earlier branches refuted, and reasons what each of those blamed.
	ruledOut []contact.Contact
	reasons  []blame
	lenient  lenient
	at       transform.Sample
	slopes   []float64

	// Rows measure distance from origin, in units of reach.
	origin, reach float64
	until         int64

	// loose reports that the last refutation failed for what its cuts lose in a cell of that size.
	// onCurve is then the share of the contacts behind it that are on segments of the curve.
	loose   bool
	onCurve float64
}

func newRefuter(t *search.Thread, aim *aim, cell *transform.Pose, check cpsm.Check) *refuter {
	space, points := t.In.Space, t.In.Centred()
	probe := t.Probe
	if t.In.Version.Outliers > 0 {
		probe = t.NewCheck()
	}
	return &refuter{
		space: space, thread: t, aim: aim, cell: cell, check: check, probe: probe, points: points,
		program: minimax.New(space.Freedoms()), cutter: contact.NewCutter(points), squares: contact.NewSquares(space, points),
		at: space.NewSample(), slopes: make([]float64, space.Freedoms()),
	}
}

// refute reports that no transformation of the cell is within the target. The check must have just
// passed the cell. It gives up when the thread's work passes until.
func (f *refuter) refute(reach float64, until int64) bool {
	f.origin, f.reach, f.until = f.aim.eps(), reach, until
	f.program.Reset(-min(f.origin/reach, 2))
	f.assumed, f.loose = f.assumed[:0], false
	cpsm.Impose(f.probe, f.demand)
	_, refuted := f.refuteAssumed()
	return refuted
}

func (f *refuter) refuteAssumed() (_ blame, isRefuted bool) {
	depth := len(f.assumed)
	if depth == len(f.clauses) {
		f.clauses = append(f.clauses, new(contact.Clause))
	}
	for clause := f.clauses[depth]; ; {
		level, blamed, outcome := f.relax()
		if outcome != open || depth == maxDepth {
			return blamed, outcome == refuted
		}
		f.thread.Samples++
		switch f.try(level) {
		case cpsm.Unknown:
			return 0, false
		case cpsm.Yes:
			before := f.aim.target()
			if f.thread.Improve(f.at, f.aim.worthwhile()); f.aim.target() == before {
				f.loose, f.onCurve = true, f.shareOnCurve()
				return 0, false
			}
		case cpsm.No:
			clause.Reset(f.points)
			clause.RuledOut = f.ruledOut
			if f.check.Explain(f.probe, clause); clause.Abandoned() {
				return 0, false
			}
			return f.refuteEach(clause)
		}
	}
}

// refuteEach assumes each contact of a clause in turn. A clause holds whatever is assumed, so a
// refutation that does not blame the contact would refute the others as well. One that does rules the
// contact out for the later branches, which with outliers meet it again and again.
func (f *refuter) refuteEach(clause *contact.Clause) (all blame, isRefuted bool) {
	own, known := blame(1)<<len(f.assumed), len(f.ruledOut)
	defer func() { f.ruledOut, f.reasons = f.ruledOut[:known], f.reasons[:known] }()
	for k, reason := range f.reasons {
		if clause.Skipped>>k&1 == 1 {
			all |= reason
		}
	}
	for _, c := range clause.Contacts() {
		f.program.Save()
		f.assumed = append(f.assumed, c)
		blamed, refuted := f.refuteAssumed()
		f.assumed = f.assumed[:len(f.assumed)-1]
		f.program.Restore()
		if !refuted || blamed&own == 0 {
			return blamed, refuted
		}
		if all |= blamed &^ own; len(f.ruledOut) < contact.MaxRuledOut {
			f.ruledOut, f.reasons = append(f.ruledOut, c), append(f.reasons, blamed&^own)
		}
	}
	return all, true
}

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
		curve := f.placeAssumed()
		worst, value := contact.Worst(f.assumed, curve, f.points)
		if value > eps {
			cut := (f.cutter.Cut(f.assumed[worst], f.thread.Pose, f.cell, eps, f.slopes) - f.origin) / f.reach
			vec.Scale(f.slopes, 1/f.reach)
			if cut+vec.Dot(f.slopes, delta) > z+(limit-z)/2+1e-12 {
				f.owners = append(f.owners[:f.program.Rows()], 1<<worst)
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

// beyondCuts tries the bounds that do not bend with the rotation or the scale range, where those
// have kept the cuts from closing the gap. It returns the contacts that it refuted, if any.
func (f *refuter) beyondCuts(eps float64) (blamed blame) {
	if !f.space.Rotates {
		return 0
	}
	pairs, active := make([]contact.Contact, 0, contact.MaxPairs), f.blame()
	for depth, c := range f.assumed {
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

// placeAssumed sets the thread's pose to the program's sample, and places the vertices that the
// assumed contacts have.
func (f *refuter) placeAssumed() geometry.Points {
	f.thread.Pose.Place(f.at)
	for _, c := range f.assumed {
		if f.thread.Pose.At(int(c.I)); c.J != c.I {
			f.thread.Pose.At(int(c.J))
		}
	}
	return f.thread.Pose.Placed()
}

// blame returns the contacts that the program's proof rests on.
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
	for depth, c := range f.assumed {
		if blamed>>depth&1 == 1 || depth == len(f.assumed)-1 {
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
