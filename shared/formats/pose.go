package formats

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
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
	if o.Transform == "" && p.twoCurves {
		o.Transform = solver.None
	}
	scale, scales := 1.0, o.Transform == solver.Similarity || o.Transform == solver.Affine
	switch {
	case o.Transform == solver.None:
	case o.Transform == solver.Rotation && slices.ContainsFunc(o.Pivot, func(x float64) bool { return x != 0 }):
		return problem, o, invalid.Errorf("on a sphere a curve turns about the centre, so it takes no pivot")
	case o.Transform == "" || o.Transform == solver.Rigid || o.Transform == solver.Rotation:
		o.Transform, o.Pivot = solver.Rotation, []float64{0, 0, 0}
	case scales && p.laid != nil:
		// The curve is bent for one scale. At another, s, it misses the sphere by |1 - scale/s| of what a
		// flat one would, which is at most 1 throughout the range.
		full := o.WithDefaults()
		scale = min(math.Sqrt(full.MinScale*full.MaxScale), 2*full.MinScale)
	default:
		return problem, o, invalid.Errorf("transform %s would take the curve off the sphere; rigid slides it there, and a curve that is flat or has #frame=local "+
			"takes similarity and affine too", o.Transform)
	}
	if p.laid != nil {
		var err error
		if problem.Curve, err = bent(p.laid, p.First, scale); err != nil {
			return problem, o, err
		}
		o.Reflect = true
	}
	return p.withArcs(problem, o, !scales)
}

// bent takes a curve on a plane. Scaled about the plane's centre, the result lies on the sphere,
// where a camera in that would see the curve.
func bent(f *globe.Plane, flat geometry.Points, scale float64) (geometry.Points, error) {
	out := geometry.Points{Dim: 3, Coords: slices.Clone(flat.Coords)}
	for point := range slices.Chunk(out.Coords, 3) {
		scaleAbout(point, f.Centre, scale)
		shrink := f.Body.Radius / vec.Norm(point)
		if shrink < 0.5 {
			return out, invalid.Errorf("the flat curve would reach more than 60° from its middle; if its units are not those of the frame, " +
				"transform similarity with a range for the scale finds them")
		}
		scaleAbout(point, [3]float64{}, shrink)
		scaleAbout(point, f.Centre, 1/scale)
	}
	return out, nil
}

func scaleAbout(point []float64, centre [3]float64, scale float64) {
	for d, c := range centre {
		point[d] = c + scale*(point[d]-c)
	}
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
		vertices := problem.Curve.Len()
		if problem.Curve, err = arcs(problem.Curve, o.Closed && !o.Partial); err == nil && o.Outliers > 0 && problem.Curve.Len() > vertices {
			err = invalid.Errorf("on a sphere the long segments of this curve are cut into short ones, so outliers cannot drop its vertices; " +
				"use metric discrete, or a flat frame")
		}
	}
	if p.twoCurves && err == nil {
		problem.Points, err = arcs(problem.Points, o.Closed)
	}
	return problem, o, err
}

// arcs gives a ring its last segment first, so that this is a great circle too.
func arcs(curve geometry.Points, ring bool) (geometry.Points, error) {
	if frechet.Edges(curve, ring) == curve.Len() && curve.Len() > 1 {
		curve.Coords = slices.Concat(curve.Coords, curve.At(0))
	}
	return globe.Arcs(curve, globe.Step)
}
