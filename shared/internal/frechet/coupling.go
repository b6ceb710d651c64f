// Package frechet defines what a coupling of two curves is, and measures one in linear time.
//
// It recomputes every distance that is reported, so it shares no code with what finds the couplings.
package frechet

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// Rule says which couplings count.
type Rule struct {
	Discrete bool
	// Closed makes the second curve a ring, on which a coupling may start anywhere and goes once round.
	// The first is a ring too, unless the rule is Partial.
	Closed bool
	// Partial lets a coupling take any stretch of the second curve, of a ring at most one lap.
	Partial bool
	// EitherWay lets it go backwards along the second curve.
	EitherWay bool
}

// Rings reports which of the two curves are rings.
func (r Rule) Rings() (first, second bool) { return r.Closed && !r.Partial, r.Closed }

// Pinned reports that a coupling joins the ends of the two curves.
func (r Rule) Pinned() bool { return !r.Closed && !r.Partial }

// Edges returns the number of edges of a curve. A ring has one back to its first vertex, unless the last repeats
// that, and so has a single vertex.
func Edges(curve geometry.Points, ring bool) int {
	n := curve.Len()
	if n > 1 && (!ring || slices.Equal(curve.At(0), curve.At(n-1))) {
		return n - 1
	}
	return n
}

// Position is a number of whole edges and a part of the next, which is below 1. They are counted in the direction
// of travel, and on a ring they go on into a second lap.
type Position struct {
	Edges int
	Along float64
}

// Before reports that a comes before b.
func (a Position) Before(b Position) bool {
	return a.Edges < b.Edges || a.Edges == b.Edges && a.Along < b.Along
}

// Coupling is a traversal of two curves, which goes straight from each pair of positions to the next.
type Coupling struct {
	Pairs    iter.Seq2[Position, Position]
	Reversed bool // the second curve is travelled backwards
}

// Reading is what Measure finds.
type Reading struct {
	Width    float64     // the longest leash
	Widest   [2]Position // a pair that has it
	From, To Position    // on the second curve
}

// Measure checks that a coupling keeps to a rule, and finds its longest leash.
//
// From one pair to the next, each curve must stay on one edge. The leash is convex there, so it is longest at a pair.
func (r Rule) Measure(first, second geometry.Points, c Coupling) (Reading, error) {
	firstRing, secondRing := r.Rings()
	p, q := NewTrack(first, firstRing, false), NewTrack(second, secondRing, c.Reversed)
	reading, at, count := Reading{Width: -1}, Position{}, 0
	for a, b := range c.Pairs {
		if count == 0 {
			reading.From, reading.To = b, b
		}
		if !r.mayStep(at, a) || !r.mayStep(reading.To, b) || count == 0 && a != at || !p.holds(a, 1) || !q.holds(b, 2) {
			return reading, fmt.Errorf("pair %d of the coupling does not follow from the one before", count)
		}
		if leash := p.leash(a, &q, b); leash > reading.Width {
			reading.Width, reading.Widest = leash, [2]Position{a, b}
		}
		at, reading.To, count = a, b, count+1
	}
	if at != (Position{Edges: p.Edges}) {
		return reading, errors.New("the coupling does not get to the end of the first curve")
	}
	reading.Width = math.Sqrt(reading.Width)
	return reading, r.Allows(reading.From, reading.To, &q)
}

func (r Rule) mayStep(from, to Position) bool {
	onCurve := to.Along == 0 || !r.Discrete && to.Along > 0 && to.Along < 1
	return onCurve && !to.Before(from) && !(Position{Edges: from.Edges + 1}).Before(to)
}

// Allows checks the part of the second curve that a coupling takes.
func (r Rule) Allows(from, to Position, second *Track) error {
	lap := Position{from.Edges + second.Edges, from.Along}
	switch {
	case second.reversed && !r.EitherWay:
		return errors.New("the second curve is reversed, but may not be")
	case to.Before(from):
		return errors.New("the match ends before it starts")
	case r.Discrete && from.Along+to.Along > 0:
		return errors.New("the match starts or ends between vertices, but the metric is discrete")
	case r.Pinned() && from != Position{}, !r.Partial && to != lap:
		return errors.New("the match does not take the whole second curve")
	case lap.Before(to):
		return errors.New("the match goes more than once round the second curve")
	}
	return nil
}
