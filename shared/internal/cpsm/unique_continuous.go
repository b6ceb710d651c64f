package cpsm

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/freespace"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
)

// guessEffort is the branches that a guess gets, whose No would prove nothing.
const guessEffort = 8

// uniqueContinuous is both continuous checks with unique points, which are NP-complete. It walks, and branches
// on a point that the path repeats.
//
// Each visit of a path can be tied to one position on the curve, and so to one tube: the first to the start,
// the last to the end, and any other wherever it is matched, since an edge may wait at its ends. Only a path
// of one point cannot. The first visit in tube i takes the slot 2i, and the last the slot 2i+1.
type uniqueContinuous struct {
	reusing  Check
	subset   *continuous
	exact    *exact // for all points
	discrete *uniqueDiscrete
	balls    *balls
	repeats  *repeats
	matching matching
	path     []visit
	guests   []stop
}

func newUniqueContinuous(vertices int, tree *spatial.Tree, v Variant, limits *Limits) *uniqueContinuous {
	c := &uniqueContinuous{discrete: newUniqueDiscrete(vertices, tree, v, limits), matching: matching{rows: v.Rows, limits: limits}}
	if v.AllPoints {
		c.exact = NewExact(vertices, tree, limits).(*exact)
		c.reusing, c.subset = c.exact, c.exact.subset
	} else {
		c.subset = newContinuous(vertices, tree, limits)
		c.reusing = c.subset
	}
	c.balls = c.subset.balls
	c.repeats = newRepeats(c.balls, v.Rows, &c.subset.bans)
	return c
}

func (c *uniqueContinuous) Within(curve Curve, eps float64) Verdict {
	return c.repeats.decide(c.reusing.Within(curve, eps), c.untangle)
}

func (c *uniqueContinuous) untangle() Verdict {
	if c.trace() == nil {
		return Yes
	}
	if !c.enoughPoints() {
		return No
	}
	if c.guess() {
		return Yes
	}
	if c.exact != nil {
		defer c.exact.homes.openWindows()
		c.exact.homes.settleNearest(1)
	}
	return c.search(c.balls.limits.Effort)
}

// guess tries the discrete check, whose distance is no less, and then the nearest homes.
func (c *uniqueContinuous) guess() bool {
	limits := c.balls.limits
	effort := limits.Effort
	limits.Effort = guessEffort
	verdict := c.discrete.reusing.Within(c.balls.curve, c.balls.eps)
	if verdict == Yes {
		verdict = c.discrete.untangle()
	}
	if limits.Effort = effort; verdict == Yes {
		c.path = append(c.path[:0], c.discrete.path...)
	} else if c.exact != nil {
		defer c.exact.homes.openWindows()
		c.exact.homes.settleNearest(len(c.subset.steps))
		verdict = c.search(guessEffort)
	}
	return verdict == Yes
}

func (c *uniqueContinuous) search(effort int) Verdict {
	if c.repeats.effort = effort; c.exact != nil {
		c.exact.effort = effort
	}
	return c.branch()
}

func (c *uniqueContinuous) branch() Verdict {
	if !c.subset.stands(0) || !c.subset.stands(c.balls.last()) {
		return No
	}
	if verdict := c.subset.walk(); verdict != Yes {
		return verdict
	}
	if c.exact != nil {
		if s := c.exact.stranded(); s >= 0 {
			return c.exact.house(int32(s), c.branch)
		}
	}
	places := c.trace()
	if places == nil {
		return Yes
	}
	s := c.path[places[0]].point
	if c.exact == nil && c.servesAlone(s) {
		c.path = append(c.path[:0], visit{point: s})
		return Yes
	}
	divides := make([]divide, len(places)-1)
	for k := range divides {
		before, after := c.path[places[k]].last/2, c.path[places[k+1]].first/2
		tube := (before + after + 1) / 2
		if divides[k] = (divide{2*tube - 1, 2 * tube, visit{point: noPoint}}); before == after {
			// A visit that is both the first and the last in its tube is the only one there.
			divides[k] = divide{2 * tube, 2*tube + 1, visit{c.path[places[k]+1].point, 2 * tube, 2*tube + 1}}
		}
	}
	return c.repeats.branch(s, divides, c.branch)
}

func (c *uniqueContinuous) servesAlone(s int32) bool {
	for i := range c.balls.radius {
		if !c.balls.holds(i, s) {
			return false
		}
	}
	return true
}

// trace sets the path to that of the last walk, and returns what repeats.find does. For all points, those that
// the walk does not stop at are visited inside their legs.
func (c *uniqueContinuous) trace() (places []int) {
	legs, stops := c.subset.legs(), c.repeats.visits
	for _, l := range legs {
		stops[l.first], stops[l.last] = 1, 1
	}
	c.path = c.path[:0]
	for _, l := range legs {
		c.path = stay(c.path, l.first, 2*l.tube)
		if c.exact != nil {
			c.guests = c.exact.homes.visited(c.guests[:0], l.tube)
		}
		for _, u := range c.guests {
			if stops[u.point] == 0 {
				c.path = stay(c.path, u.point, 2*l.tube)
			}
		}
		c.path = stay(c.path, l.last, 2*l.tube+1)
	}
	c.repeats.forget(c.path)
	return c.repeats.find(c.path)
}

func (c *uniqueContinuous) Path() []int32 { return pointsOf(c.path) }

// Contacts are those of the nearest points, which leave most room, if a subset can have them without a repeat.
// Otherwise it matches the curve to the path.
func (c *uniqueContinuous) Contacts(out []contact.Contact) []contact.Contact {
	curve, eps := c.balls.curve, c.balls.eps
	if before := slices.Clone(c.path); c.exact == nil {
		if c.subset.anchors.takeNearest(); c.subset.walk() == Yes && c.trace() == nil {
			return c.subset.Contacts(out)
		}
		c.path = before
	}
	rows := make([]int, len(c.path))
	for k, v := range c.path {
		rows[k] = int(v.point)
	}
	path, first := freespace.NewShape(c.balls.points.Select(rows)), len(out)
	given := newTwoCurves(freespace.AnyShape(curve.Len(), c.balls.points.Dim), path, frechet.Rule{}, c.balls.limits)
	given.Within(curve, eps+c.balls.limits.Rounding)
	out = given.Contacts(out)
	for k := first; k < len(out); k++ {
		out[k].S, out[k].T = c.path[out[k].S].point, c.path[out[k].T].point
	}
	return out
}

// Explain lists every move and every end that the probe lacks, if it failed for the repeats alone.
func (c *uniqueContinuous) Explain(probe Check, clause *contact.Clause) {
	p := probe.(*uniqueContinuous)
	switch {
	case c.subset.walk() != Yes: // branching left the steps of some bans
		clause.Abandon()
	case !p.repeats.tangled:
		c.reusing.Explain(p.reusing, clause)
	default:
		c.subset.explainTangle(p.subset, clause)
		c.subset.anchors.explainBeyond(p.balls, 0, clause)
		c.subset.anchors.explainBeyond(p.balls, c.balls.last(), clause)
	}
}
