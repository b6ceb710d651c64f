package solver

import (
	"math"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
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

func newQuestion(problem Problem, options Options, twoCurves bool) (question, error) {
	options = options.WithDefaults()
	if err := problem.check(options, twoCurves); err != nil {
		return question{}, err
	}
	if err := checkScale(problem.Curve, problem.Points); err != nil {
		return question{}, err
	}
	return question{options, options.spec(problem, twoCurves)}, nil
}

func checkScale(inputs ...geometry.Points) error {
	zero := true
	for _, p := range inputs {
		for _, x := range p.Coords {
			if math.Abs(x) >= leastCoordinate {
				return nil
			}
			zero = zero && x == 0
		}
	}
	if zero {
		return nil
	}
	return invalid.Errorf("the coordinates are all below about 1e-60 in size; scale them up")
}

func (o Options) spec(problem Problem, twoCurves bool) search.Spec {
	spec := search.Spec{
		Version: o.version(problem.Curve.Len(), twoCurves), Curve: problem.Curve, Points: problem.Points,
		Tolerance: o.Tolerance, Approx: o.Approx, Decide: o.Epsilon != nil,
	}
	if o.usesPivot() {
		spec.Pivot = o.Pivot
	}
	if ring, _ := spec.Version.Rule().Rings(); ring && spec.Pivot == nil && o.Transform != None {
		// The mean is the same whether or not the last vertex repeats the first.
		dim := problem.Curve.Dim
		spec.Pivot = geometry.Points{Dim: dim, Coords: problem.Curve.Coords[:dim*frechet.Edges(problem.Curve, true)]}.Mean()
	}
	if spec.Decide {
		spec.Epsilon = *o.Epsilon
	}
	if o.Transform == None && !spec.Version.Hard() {
		spec.Tolerance = minTolerance // one sample is measured exactly anyway
	}
	return spec
}
