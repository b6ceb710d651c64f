package main

import (
	"slices"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// pose sets the problem of an input, and returns the options for it.
func (in *input) pose(given solver.Options) (options solver.Options, err error) {
	if in.Problem, options, err = in.Pose(given); err != nil || globe.Radius(in.Frame.String()) == 0 {
		return options, err
	}
	given.Metric, in.cut = solver.Discrete, [2]globe.Numbering{} // which has no segments to cut
	whole, _, err := in.Pose(given)
	if in.Curve.Len() > whole.Curve.Len() {
		in.cut[0] = globe.NewNumbering(whole.Curve)
	}
	if in.Points.Len() > whole.Points.Len() {
		in.cut[1] = globe.NewNumbering(whole.Points)
	}
	return options, err
}

// renumbered converts the positions of a result between the curves in the files and those of the problem.
func (in *input) renumbered(r solver.Result, convert func(globe.Numbering, float64) float64) solver.Result {
	if in.cut[0] == nil && in.cut[1] == nil {
		return r
	}
	if r.From != nil && r.To != nil {
		r.From, r.To = new(convert(in.cut[1], *r.From)), new(convert(in.cut[1], *r.To))
	}
	r.Coupling = slices.Clone(r.Coupling)
	for k, pair := range r.Coupling {
		r.Coupling[k] = [2]float64{convert(in.cut[0], pair[0]), convert(in.cut[1], pair[1])}
	}
	return r
}
