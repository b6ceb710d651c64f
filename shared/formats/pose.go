package formats

import (
	"slices"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// Pose returns the problem of a pair, and the options that ask the solver what the given ones mean in its
// frame. Those differ only on the globe and the sky. There a curve slides, which is a rotation about the
// centre, and it does so by default.
func (p Pair) Pose(o solver.Options) (solver.Problem, solver.Options, error) {
	problem, radius := solver.Problem{Curve: p.First, Points: p.Second}, globe.Radius(p.Frame.String())
	if radius == 0 {
		return problem, o, nil
	}
	o.Reflect = o.Reflect || p.laid
	if o.Transform == "" && p.twoCurves {
		o.Transform = solver.None
	}
	switch o.Transform {
	case solver.None:
	case "", solver.Rigid, solver.Rotation:
		if slices.ContainsFunc(o.Pivot, func(x float64) bool { return x != 0 }) && o.Transform == solver.Rotation {
			return problem, o, invalid.Errorf("on a sphere a curve turns about the centre, so it takes no pivot")
		}
		o.Transform, o.Pivot = solver.Rotation, []float64{0, 0, 0}
	default:
		if !p.laid || o.Transform != solver.Similarity && o.Transform != solver.Affine {
			return problem, o, invalid.Errorf("transform %s would take the curve off the sphere; rigid slides it there, and a curve that is flat or has #frame=local "+
				"takes similarity and affine too", o.Transform)
		}
		return p.withArcs(problem, o, false)
	}
	if p.laid {
		var err error
		if problem.Curve, err = projected(p.First, radius); err != nil {
			return problem, o, err
		}
	}
	return p.withArcs(problem, o, true)
}

// projected brings a curve from a plane down to the sphere that it touches, as a camera at the centre sees it.
func projected(flat geometry.Points, radius float64) (geometry.Points, error) {
	out := geometry.Points{Dim: 3, Coords: slices.Clone(flat.Coords)}
	for point := range slices.Chunk(out.Coords, 3) {
		shrink := radius / vec.Norm(point)
		if shrink < 0.5 {
			return out, invalid.Errorf("the flat curve would reach more than 60° from its middle; if its units are not those of the frame, transform similarity finds its scale")
		}
		for d := range point {
			point[d] *= shrink
		}
	}
	return out, nil
}

// withArcs makes segments great circles, by cutting them into short chords.
//
// A path's segments are always whole chords, since its vertices must be points. A path through a subset can
// follow each segment of the curve with one of its own, which sags just as far, so that curve stays as it is.
func (p Pair) withArcs(problem solver.Problem, o solver.Options, curveIsOn bool) (_ solver.Problem, _ solver.Options, err error) {
	if o.Metric == solver.Discrete {
		return problem, o, nil
	}
	if curveIsOn && (p.twoCurves || o.Cover == solver.AllPoints) {
		problem.Curve, err = globe.Arcs(problem.Curve, globe.Step)
	}
	if p.twoCurves && err == nil {
		problem.Points, err = globe.Arcs(problem.Points, globe.Step)
	}
	return problem, o, err
}
