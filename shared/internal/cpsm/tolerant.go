package cpsm

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
)

// tolerant lets a check drop vertices. A recurrence chooses the fewest that the subset version, or the two
// curves, have to lose; the check then has the rest. Where it asks for more than the recurrence, as for all
// points or unique ones, it may refuse them, and the other choices are tried by branching.
type tolerant struct {
	selection
	balls      *balls
	recurrence recurrence
	whole      Check
	padded     picked
	effort     int
	// passes, if set, is a quick way to a Yes.
	passes func() bool
	// owners is set for continuous all-points. Those are the vertices that segments end at.
	owners cover

	refused   bool  // the recurrence alone gave the last No
	uncovered int32 // or a point that no choice covers; else -1
	branched  bool  // the recurrence does not have the state of the last curve with the imposed fates

	choices  [][]int32 // all that the last curve allows, once an explanation has asked for them
	listed   Verdict   // Yes if those are listed, No if they are too many
	contacts []contact.Contact
	clause   contact.Clause
}

// recurrence solves an easier version with outliers, for the curve of its balls.
type recurrence interface {
	// choose sets the kept vertices as the fates allow. Its No holds for every such choice.
	choose() Verdict
	// explain is Check.Explain, after a Yes of this one and a No of the probe. Before it uses the state of its own
	// choice it calls ready, which reports whether there is one.
	explain(probe recurrence, ready func() bool, clause *contact.Clause)
}

func newTolerant(whole Check, b *balls, outliers int) *tolerant {
	return &tolerant{selection: selection{outliers: outliers, fates: make([]fate, len(b.radius))}, balls: b, whole: whole}
}

func (c *tolerant) Within(curve Curve, eps float64) Verdict {
	c.balls.begin(curve, eps)
	c.effort, c.uncovered, c.listed, c.branched = c.balls.limits.Effort, -1, Unknown, false
	if c.refused = false; c.owners.owner != nil {
		c.balls.placeTo(c.balls.last())
		if verdict := c.owners.covered(len(c.fates), c.balls.limits, c.mayCover); verdict != Yes {
			c.uncovered = c.owners.suspects[0]
			return verdict
		}
	}
	// A curve with reach needs no path, and an explanation makes the choice itself.
	if c.balls.placeTo(0); c.passes != nil && c.balls.radius[0] > eps && c.passes() {
		c.branched = true
		return Yes
	}
	return c.search()
}

// mayCover reports whether a point is in the ball of a vertex, or in the tube of any segment that may end there.
func (c *tolerant) mayCover(j int, s int32) bool {
	for i := range c.before(j) {
		if c.balls.inChord(i, j, s) {
			return true
		}
	}
	return c.balls.holds(j, s)
}

func (c *tolerant) search() Verdict {
	verdict := c.recurrence.choose()
	if c.refused = verdict == No && !c.branched; verdict == Yes {
		if verdict = c.check(c.kept); verdict == No {
			if s, missed := uncoveredBy(c.whole); missed {
				return c.cover(s)
			}
			return c.others(c.search)
		}
	}
	return verdict
}

func (c *tolerant) check(kept []int32) Verdict {
	c.padded.pad(c.balls.curve, kept)
	return c.whole.Within(&c.padded, c.balls.eps)
}

func (c *tolerant) branch(next func() Verdict) Verdict {
	c.branched = true
	if c.effort--; c.effort < 0 || c.balls.stopped() {
		return Unknown
	}
	return next()
}

// others branches on all choices but the current one, by the first vertex in which they differ from it. Its
// dropped vertices come first: if those are as many as there may be, no other choice drops them all.
func (c *tolerant) others(next func() Verdict) Verdict {
	before, order := slices.Clone(c.fates), c.dropped()
	defer copy(c.fates, before)
	dropped := len(order)
	if dropped < c.outliers {
		order = append(order, c.kept...)
	}
	for rank, i := range order {
		if before[i] != undecided {
			continue
		}
		same, other := keep, drop
		if rank < dropped {
			same, other = drop, keep
		}
		c.fates[i] = other
		if verdict := c.branch(next); verdict != No {
			return verdict
		}
		c.fates[i] = same
	}
	return No
}

// cover branches on the segment whose tube holds a point. The current choice has none.
func (c *tolerant) cover(s int32) Verdict {
	segments, before := c.segmentsNear(s), slices.Clone(c.fates)
	for _, ends := range segments {
		for i := ends.I; i <= ends.J; i++ {
			c.fates[i] = drop
		}
		c.fates[ends.I], c.fates[ends.J] = keep, keep
		var verdict Verdict
		if slices.Equal(c.fates, before) { // rounding has parted the two tests of the tube
			verdict = c.others(c.search)
		} else {
			verdict = c.branch(c.search)
		}
		if copy(c.fates, before); verdict != No {
			return verdict
		}
	}
	return No
}

// segmentsNear returns the contacts of a point with the segments that the fates allow and that are near it.
// A vertex that may stay alone counts as one.
func (c *tolerant) segmentsNear(s int32) (segments []contact.Contact) {
	b := c.balls
	b.placeTo(b.last())
	for j, f := range c.fates {
		if f == drop {
			continue
		}
		if c.outliers == b.last() && b.holds(j, s) {
			segments = append(segments, contact.Pair(j, s))
		}
		for i := range c.before(j) {
			if b.inChord(i, j, s) {
				segments = append(segments, contact.OnChord(i, j, s, s))
			}
		}
	}
	return segments
}

// uncoveredBy returns the point that was in no tube, if that was the reason of a check's last No.
func uncoveredBy(check Check) (point int32, missed bool) {
	switch c := check.(type) {
	case *exact:
		return c.relaxed.cover.suspects[0], c.relaxed.uncovered
	case *uniqueContinuous:
		return uncoveredBy(c.reusing)
	}
	return 0, false
}

func (c *tolerant) Path() []int32 { return c.whole.Path() }

func (c *tolerant) Contacts(out []contact.Contact) []contact.Contact {
	c.contacts = c.whole.Contacts(c.contacts[:0])
	return c.padded.translate(out, c.contacts)
}
