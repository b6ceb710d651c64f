package solver

import (
	"fmt"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// atEnd is how near, relatively, a scale is to an end of its range if it is said to lie there.
const atEnd = 1e-6

// notes says what a result does not determine.
func (q *question) notes(r *Result, slack slack, exact bool) (notes []string) {
	switch open := r.Status == Approximate || r.Status == Undecided; {
	case open && slack.unresolved && slack.rounding < search.SlackShare*slack.span:
		notes = append(notes, fmt.Sprintf("floating point cannot reach the tolerance: the placed curve has the size %.3g, "+
			"but lies %.3g from its pivot", slack.size, slack.span))
	case open && slack.unresolved:
		notes = append(notes, fmt.Sprintf("floating point cannot reach the tolerance: the placed curve has the size %.3g, "+
			"but where it lies its coordinates are rounded by up to %.3g", slack.size, slack.rounding))
	case open && exact:
		notes = append(notes, fmt.Sprintf("floating point cannot reach the tolerance: the points and scales that a match can use "+
			"span so much that their rounding leaves a gap of %.3g between the bounds", r.Distance-r.LowerBound))
	}
	if q.spec.Decide {
		return notes // any placement within epsilon will do
	}
	for _, note := range []string{q.freedom(r), q.scaleEnds(r)} {
		if note != "" {
			notes = append(notes, note)
		}
	}
	return notes
}

// freedom returns a plain reason why other placements are just as good, or "".
func (q *question) freedom(r *Result) string {
	const notUnique = "the placement is not unique: "
	if q.options.Transform == None {
		return ""
	}
	family, pivot, dim := q.spec.Version.Family, q.spec.FixedPoint(), q.spec.Curve.Dim
	curve, path := len(axesOf(region.Without(q.spec.Curve, r.Dropped), pivot)), len(axesOf(q.path(r.placement()), pivot))
	switch {
	case path == 0 && family.Translates && !slices.Equal(q.spec.Points.Bounds()):
		return notUnique + "the path is one point, and any other point would do as well"
	case curve == 0 && (family.Rotates || family.Scales):
		return notUnique + "the curve is one point, so the matrix does not matter"
	case !family.Rotates:
		return ""
	case path == 0:
		return notUnique + "the path is one point, about which the curve may turn"
	case curve == 1 && dim == 3:
		return notUnique + "the curve is straight, and may spin about its axis"
	case path == 1 && dim == 3 && pivot != nil:
		return notUnique + "the path is in line with the pivot, and the curve may spin about that line"
	case path == 1 && dim == 3:
		return notUnique + "the path is straight, and the curve may spin about it"
	case curve < dim && family.Shears:
		return notUnique + "the curve is flat, so what the matrix does across it does not matter"
	}
	return ""
}

// scaleEnds says at which ends of their range the scales of a result lie, or "". Only those count
// that act on the curve.
func (q *question) scaleEnds(r *Result) string {
	family := q.spec.Version.Family
	if !family.Scales || family.MinScale == family.MaxScale {
		return ""
	}
	axes := axesOf(region.Without(q.spec.Curve, r.Dropped), q.spec.FixedPoint())
	if len(axes) == 0 {
		return ""
	}
	least, most := vec.Norm(r.Matrix[0]), vec.Norm(r.Matrix[0])
	if family.Shears {
		var images vec.Matrix
		for d, row := range r.Matrix {
			for k, axis := range axes {
				images[d][k] = vec.Dot(row, axis)
			}
		}
		sigma := images.Decompose(len(r.Matrix)).Sigma
		least, most = math.Abs(sigma[len(axes)-1]), sigma[0]
	}
	var ends string
	switch lower, upper := least <= family.MinScale*(1+atEnd), most >= family.MaxScale*(1-atEnd); {
	case lower && upper:
		ends = "scales lie at both ends"
	case lower:
		ends = "scale lies at the lower end"
	case upper:
		ends = "scale lies at the upper end"
	default:
		return ""
	}
	return fmt.Sprintf("the best %s of the scale range %s; a wider one may have a better match", ends, q.options.Text("scale"))
}

// axesOf returns the axes along which some points spread by more than the slack: from the pivot if there is one.
func axesOf(points geometry.Points, pivot []float64) [][]float64 {
	if pivot == nil {
		pivot = points.At(0)
	}
	return vec.Axes(points.Coords, pivot, search.SlackShare)
}
