package solver

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// leastCoordinate is the size that some coordinate must have, unless all are 0. Distances far below it
// are not told apart.
const leastCoordinate = 1e-61

// question is a valid problem with its options. It is all that judging an answer needs.
type question struct {
	options Options // with their defaults
	spec    search.Spec
}

// newQuestion also returns the group of all points.
func newQuestion(problem Problem, options Options, twoCurves bool) (question, region.Group, error) {
	options = options.WithDefaults()
	if err := problem.check(options, twoCurves); err != nil {
		return question{}, region.Group{}, err
	}
	all, largest := region.All(problem.Points), 0.0
	for _, x := range slices.Concat(problem.Curve.Coords, all.Lo, all.Hi) {
		largest = max(largest, math.Abs(x))
	}
	if largest > 0 && largest < leastCoordinate {
		return question{}, all, invalid.Errorf("the coordinates are all below about 1e-60 in size; scale them up")
	}
	return question{options, options.spec(problem, twoCurves)}, all, nil
}

func (o Options) spec(problem Problem, twoCurves bool) search.Spec {
	spec := search.Spec{
		Version: o.version(problem.Curve.Len(), twoCurves), Curve: problem.Curve, Points: problem.Points,
		Tolerance: o.Tolerance, Approx: o.Approx, Decide: o.Epsilon != nil,
	}
	if o.usesPivot() {
		spec.Pivot = o.Pivot
	}
	if spec.Decide {
		spec.Epsilon = *o.Epsilon
	}
	if o.Transform == None && !spec.Version.Hard() {
		spec.Tolerance = minTolerance // one sample is measured exactly anyway
	}
	return spec
}
