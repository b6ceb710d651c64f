package cpsm

import (
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/freespace"
)

// A fit has room if no stretch of its coupling strays by more than fitShare of the room that its leash has.
const fitShare = 0.5

// twoCurves is the check of Wenk's problem: the path is given, and is all the points in order.
type twoCurves struct {
	matcher       freespace.Matcher
	first, second *freespace.Shape
	rule          frechet.Rule
	balls         *balls
	plain         plainMotion
	verdict       Verdict
	began         int64 // the work before that
}

// plainMotion is a curve that is no affine image of the check's shape. That must then be an AnyShape.
type plainMotion struct{ Curve }

func (*plainMotion) Gain() float64 { return 1 }

// NewTwoCurves returns the check of affine images of the first shape against the second. With outliers, the rule may
// set only the metric.
func NewTwoCurves(first, second *freespace.Shape, rule frechet.Rule, outliers int, limits *Limits) Check {
	if outliers > 0 {
		return newTolerantCurves(first, second, rule.Discrete, outliers, limits)
	}
	c := newTwoCurves(first, second, rule, limits)
	c.matcher.Memory = &limits.memory
	return c
}

func newTwoCurves(first, second *freespace.Shape, rule frechet.Rule, limits *Limits) *twoCurves {
	c := &twoCurves{first: first, second: second, rule: rule, balls: newBalls(first.Curve().Len(), second.Curve(), limits)}
	c.matcher.Stop = func() bool {
		limits.Work = c.matcher.Work
		return c.balls.stopped()
	}
	return c
}

// count lets the matcher add to the work, until the result is called.
func (c *twoCurves) count() *twoCurves {
	c.matcher.Work = c.balls.limits.Work
	return c
}

func (c *twoCurves) counted() { c.balls.limits.Work = c.matcher.Work }

func (c *twoCurves) Within(curve Curve, eps float64) Verdict {
	defer c.count().counted()
	motion, affine := curve.(freespace.Motion)
	if c.balls.begin(curve, eps); !affine {
		c.plain.Curve, motion = curve, &c.plain
	}
	c.began = c.matcher.Work
	c.matcher.Begin(c.first, motion, c.second, c.rule)
	if c.verdict = verdictOf(c.matcher.Within(eps)); c.verdict == No && c.matcher.Stopped() {
		c.verdict = Unknown
	}
	return c.verdict
}

func (c *twoCurves) Measure(gap func(float64) float64) float64 {
	defer c.count().counted()
	return c.matcher.Measure(gap).Upper
}

// Path is nil: it is the given one.
func (c *twoCurves) Path() []int32 { return nil }

// Contacts are those of a coupling that leaves a fit room. That may cost as much again as the check.
func (c *twoCurves) Contacts(out []contact.Contact) []contact.Contact {
	defer c.count().counted()
	if c.verdict != Yes {
		return append(out, contact.Pair(0, 0))
	}
	c.matcher.Loosen(fitShare, c.matcher.Work-c.began)
	return c.matcher.Contacts(out)
}

func (c *twoCurves) Explain(probe Check, clause *contact.Clause) {
	defer c.count().counted()
	add := func(one contact.Contact) bool {
		clause.Add(c.simplest(one))
		return !clause.Abandoned()
	}
	if !c.matcher.Explain(&probe.(*twoCurves).matcher, c.balls.eps, add) {
		clause.Abandon()
	}
}

// simplest returns the pair that has the same value as a contact throughout the reach, if there is one.
func (c *twoCurves) simplest(one contact.Contact) contact.Contact {
	i, j, stray := int(one.I), int(one.J), one.Stray
	c.balls.place(i)
	if c.balls.place(j); !one.OnCurve {
		one = c.balls.edgeContact(i, j, one.S, one.T)
	} else if one.S == one.T {
		one = c.balls.chordContact(i, j, one.S)
	}
	one.Stray = stray
	return one
}
