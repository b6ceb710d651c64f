package adaptive

import (
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/corner"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/minimax"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// blame is a set of assumptions, by their depth, that no match in the cell has all of.
type blame uint64

// maxDepth is the number of bits in that.
const maxDepth = 64

// refuter bounds a cell to second order, which is what closes the gap at a shallow minimum.
//
// It assumes some contacts, bounds each from below by linear functions, and finds the sample that
// suits them best. If even that exceeds the target, no match in the cell has those contacts.
// Otherwise the check at that sample either finds a better placement, or names a clause of further
// contacts of which every match has one, and each of them is assumed in turn. Where it has corners,
// those are asked before the check.
type refuter struct {
	space   *transform.Space
	thread  *search.Thread
	aim     *aim
	cell    *transform.Pose // spread over the cell
	check   cpsm.Check      // of that pose
	demand  cpsm.Demand     // that the check is held to
	probe   cpsm.Check      // of single samples, held to the same
	program *minimax.Program
	cutter  *contact.Cutter
	squares *contact.Squares
	points  geometry.Points
	corners *corners // or nil
	depth   int      // the number of assumptions
	assumed []contact.Contact
	depths  []int             // of those
	owners  []blame           // the assumption behind each row of the program; none for a fence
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
	checked       bool // the check has passed the cell; if not, there are only the corners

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
		corners: newCorners(t), at: space.NewSample(), slopes: make([]float64, space.Freedoms()),
	}
}

// refute reports that no transformation of the cell is within the target. The check must have just
// passed the cell. It gives up when the thread's work passes until.
func (f *refuter) refute(reach float64, until int64) bool {
	cpsm.Impose(f.probe, f.demand)
	f.checked = true
	return f.refuteCell(reach, until)
}

// refuteCorners is refute by the corners alone, which need no check.
func (f *refuter) refuteCorners(reach float64, until int64) bool {
	f.checked = false
	return f.refuteCell(reach, until)
}

func (f *refuter) refuteCell(reach float64, until int64) bool {
	f.origin, f.reach, f.until = f.aim.eps(), reach, until
	f.program.Reset(-min(f.origin/reach, 2))
	f.depth, f.assumed, f.depths, f.loose = 0, f.assumed[:0], f.depths[:0], false
	if f.corners != nil {
		f.corners.finder.Begin(f.cell, f.origin)
		f.corners.fates.reset(f.thread.In.Version.Outliers, f.demand)
	}
	_, refuted := f.refuteAssumed()
	return refuted
}

// descend refutes what is assumed with one more assumption, which the caller has made.
func (f *refuter) descend() (_ blame, isRefuted bool) {
	f.program.Save()
	f.depth++
	blamed, refuted := f.refuteAssumed()
	f.depth--
	f.program.Restore()
	return blamed, refuted
}

func (f *refuter) refuteAssumed() (_ blame, isRefuted bool) {
	if f.depth == len(f.clauses) {
		f.clauses = append(f.clauses, new(contact.Clause))
	}
	for clause := f.clauses[f.depth]; ; {
		level, blamed, outcome := f.relax()
		if outcome != open || f.depth == maxDepth {
			return blamed, outcome == refuted
		}
		if f.thread.Samples++; f.corners != nil {
			if i := f.corners.failing(f.thread.Pose, level); i != corner.None {
				return f.refuteCorner(i)
			}
		}
		if !f.checked {
			return 0, false
		}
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
	own, known := blame(1)<<f.depth, len(f.ruledOut)
	defer func() { f.ruledOut, f.reasons = f.ruledOut[:known], f.reasons[:known] }()
	for k, reason := range f.reasons {
		if clause.Skipped>>k&1 == 1 {
			all |= reason
		}
	}
	for _, c := range clause.Contacts() {
		f.assumed, f.depths = append(f.assumed, c), append(f.depths, f.depth)
		blamed, refuted := f.descend()
		f.assumed, f.depths = f.assumed[:len(f.assumed)-1], f.depths[:len(f.depths)-1]
		if !refuted || blamed&own == 0 {
			return blamed, refuted
		}
		if all |= blamed &^ own; len(f.ruledOut) < contact.MaxRuledOut {
			f.ruledOut, f.reasons = append(f.ruledOut, c), append(f.reasons, blamed&^own)
		}
	}
	return all, true
}
