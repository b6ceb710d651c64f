// Package cpsm decides whether a fixed curve is within a distance of some path through the points.
//
// Each vertex may have a reach, which enlarges its ball and the tubes of its two segments. Every
// rule here is monotone in those sets, so a No also holds for every curve whose vertices are within
// their reach of the given ones. That is what discards a whole cell of transformations.
package cpsm

import (
	"sync/atomic"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/freespace"
)

// Curve is a placed curve.
type Curve interface {
	Len() int
	// At returns vertex i and how far it may move.
	At(i int) (vertex []float64, reach float64)
	// Vertices returns all vertices.
	Vertices() geometry.Points
	// Sway bounds how far the vector from vertex i to vertex j may change.
	Sway(i, j int) float64
}

// Verdict is the answer of a check.
type Verdict int8

// The verdicts.
const (
	No      Verdict = iota // proven
	Yes                    // with a path, if no vertex has any reach
	Unknown                // stopped, or out of effort or work
)

// Limits lets the owner of some checks bound and count their work.
type Limits struct {
	Stop   *atomic.Bool // ends a long check with Unknown
	Effort int          // the branches that a check of an NP-complete version may take
	Until  int64        // if not 0, the Work at which a check ends with Unknown
	// Rounding is a distance that exceeds the rounding error of any predicate.
	Rounding float64
	// Reusing is the least distance at which a curve has failed for its repeats alone. Below it a path mostly has
	// none, so a curve with reach is not asked for unique points. That can only turn a No into a Yes.
	Reusing float64
	// Work grows with all that is done, at about the pace of a clock, but alike in every run.
	Work int64

	learnt int64 // the part of that which went into fields
	memory freespace.Memory
}

// Check is one version of the problem. It keeps its buffers between calls, so it allocates nothing
// once warm and belongs to one goroutine. The curve must stay as it is while its result is used.
type Check interface {
	// Within decides whether the distance is at most eps.
	Within(curve Curve, eps float64) Verdict
	// Path returns the path behind the last Yes.
	Path() []int32
	// Contacts appends the contacts that hold the last Yes together.
	Contacts(out []contact.Contact) []contact.Contact
	// Explain follows a Yes with reach. The probe is another check of the same kind whose last
	// answer was No for one curve within that reach. Explain fills the empty clause with contacts
	// that the probe's curve violates and of which every curve within the reach that is within
	// this check's eps satisfies one; or it abandons the clause.
	Explain(probe Check, clause *contact.Clause)
}

// Measurer is a check that finds a distance faster than a bisection would.
type Measurer interface {
	Check
	// Measure follows a Yes without reach. It returns a distance at which the check then stands at a Yes, and that
	// exceeds the least by at most its gap, unless it is stopped.
	Measure(gap func(distance float64) float64) float64
}

func verdictOf(yes bool) Verdict {
	if yes {
		return Yes
	}
	return No
}

// extend appends a point to a path unless the path already stands on it.
func extend(path []int32, point int32) []int32 {
	if len(path) > 0 && path[len(path)-1] == point {
		return path
	}
	return append(path, point)
}
