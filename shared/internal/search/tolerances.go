package search

import (
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// SlackShare of the size of the placed curve is the one absolute tolerance of a result.
	SlackShare = 1e-9
	// armShare of the distance to the pivot counts as that size here. A result may count all of it, but
	// a search that stops short of what its arithmetic allows would help nobody.
	armShare = 0x1p-10
	// leastSlack keeps the fourth power of every margin a normal number.
	leastSlack = 1e-72
	// roundingShare of the largest length in a frame is 64 units in its last place. Every predicate is
	// exact for input moved by a few such units, and cells lose as much with each halving.
	roundingShare = 0x1p-46
	// The margin is at least 1/marginsInSlack of the slack, which spares the cells below it.
	marginsInSlack = 32
	// A goal keeps clearOf times the rounding from any value that is known to be reached.
	clearOf = 16
)

// Tolerances are the absolute ones of a region's search. Only the margin bears on the truth of a bound.
type Tolerances struct {
	// Slack is at most that of any match, since it is taken from the curve at its least scale. It is
	// the same in all regions.
	Slack float64
	// Margin is added to a distance before a No counts as a proof.
	Margin float64

	rounding float64
	// noise is at most the clearance of any region. No bound above 0 can be proven beside a value within it.
	noise float64
}

// newTolerances takes the radius of the region's points.
func newTolerances(spec *Spec, space *transform.Space, radius float64) Tolerances {
	// No turn brings two kept vertices nearer than this size.
	size, largest := region.KeptWidth(spec.Curve, spec.Version.Outliers), radius+space.Radius()
	extent := space.Radius() / space.MaxScale
	if !space.Translates {
		arm := extent
		if spec.Version.Outliers > 0 {
			_, arm = region.KeptArms(spec.Curve, spec.FixedPoint(), spec.Version.Outliers)
		}
		size, largest = max(size, armShare*arm), largest+vec.Norm(space.Pivot())
	}
	if family := spec.Version.Family; family.Scales {
		size, extent = size*family.MinScale, extent*family.MinScale
	}
	t := Tolerances{Slack: max(SlackShare*max(size, spec.Epsilon), leastSlack), rounding: roundingShare * largest}
	t.Margin, t.noise = max(t.Slack/marginsInSlack, t.rounding), clearOf*roundingShare*extent
	return t
}

// Clearance is the least gap between a value and a bound that the arithmetic can close in good time.
func (t *Tolerances) Clearance() float64 { return clearOf * t.rounding }

// grain is the least difference between two values that is worth measuring.
func (t *Tolerances) grain() float64 { return max(t.Slack/2, t.rounding) * wellInside }

// Goal returns the lower bound that ends the search when the best distance is ceiling.
// It is 0 when there is nothing to prove.
//
// Half the slack is kept for the rounding of the result in the inputs' own coordinates.
func (in *Instance) Goal(ceiling float64) float64 {
	if ceiling <= in.noise { // which exceeds the slack only if outliers can leave the curve without size
		return 0
	}
	if !in.Decide {
		return max(0, ceiling*(1-in.Tolerance*(1-0x1p-10))-in.Slack/2)
	}
	if ceiling <= in.Epsilon+in.Slack/2 {
		return 0
	}
	// A bound of 0 would back the answer to ε = 0 without proving it.
	return max(in.Epsilon, in.Slack/marginsInSlack)
}
