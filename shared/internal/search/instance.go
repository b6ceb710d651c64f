// Package search holds what every method shares: the prepared instance, the best placement so far,
// the evaluation and polishing of one sample, and the rounds, parts and outcomes of a search.
package search

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Version says which problem is asked.
type Version struct {
	Discrete  bool
	AllPoints bool
	TwoCurves bool // the points are a curve, and the path must be that curve
	Family    transform.Family
}

// Shape is all that a method needs to know to accept or refuse an instance.
type Shape struct {
	Version
	Vertices, Points, Dim int
	Approx                float64
}

// Spec is a valid problem.
type Spec struct {
	Version       Version
	Curve, Points geometry.Points
	Pivot         []float64 // nil for the mean of the vertices

	Tolerance float64
	Approx    float64
	Decide    bool
	Epsilon   float64
}

// Instance is a problem in the frame in which it is searched: centred, without repeats, indexed.
// It is safe for concurrent use.
type Instance struct {
	Spec
	Space *transform.Space
	// Anchor is a vertex that every match puts near a point and that is the space's reference, or -1.
	Anchor int
	// Slack is the one absolute tolerance: 1e-9 of the larger diagonal of the inputs' bounding
	// boxes, or four units in the last place of the largest coordinate if that is more.
	Slack float64
	// Margin is added to a distance before a No counts as a proof. Every predicate is exact for
	// input moved by a few units in the last place of the largest centred coordinate, and cells
	// lose as much with each halving; the margin is at least 64 such units.
	Margin float64
	// Lo and Hi bound the centred points.
	Lo, Hi []float64

	origin []float64
	index  func() *index
}

// NewInstance prepares a problem. The index is built on first use, so a coordinator does without.
func NewInstance(spec Spec) *Instance {
	in := &Instance{Spec: spec, Anchor: -1}
	curveLo, curveHi := spec.Curve.Bounds()
	in.Lo, in.Hi = spec.Points.Bounds()
	largest := 0.0
	for _, x := range slices.Concat(curveLo, curveHi, in.Lo, in.Hi) {
		largest = max(largest, math.Abs(x))
	}
	in.Slack = max(1e-9*max(vec.Dist(curveLo, curveHi), vec.Dist(in.Lo, in.Hi)), 0x1p-50*largest)

	in.origin = make([]float64, spec.Points.Dim)
	for d := range in.origin {
		in.origin[d] = (in.Lo[d] + in.Hi[d]) / 2
		in.Lo[d], in.Hi[d] = in.Lo[d]-in.origin[d], in.Hi[d]-in.origin[d]
	}
	curve := withoutPauses(spec.Curve)
	// With one vertex on either side there is only one matching, and the metrics agree.
	in.Version.Discrete = in.Version.Discrete || curve.Len() == 1 || !in.spreads()
	in.Space = transform.NewSpace(spec.Version.Family, curve, in.reference(curve), in.origin)

	magnitude := vec.Norm(in.Hi) + in.Space.Radius()
	if !spec.Version.Family.Translates {
		magnitude += vec.Norm(in.Space.Pivot())
	}
	in.Margin = max(in.Slack/32, 0x1p-46*magnitude)
	in.index = sync.OnceValue(in.buildIndex)
	return in
}

// withoutPauses drops vertices that repeat the one before, which changes no distance.
func withoutPauses(curve geometry.Points) geometry.Points {
	out := geometry.Points{Dim: curve.Dim, Coords: make([]float64, 0, len(curve.Coords))}
	for i := range curve.Len() {
		if i == 0 || !slices.Equal(curve.At(i), curve.At(i-1)) {
			out.Coords = append(out.Coords, curve.At(i)...)
		}
	}
	return out
}

// reference picks the point that transformations turn about, and sets Anchor. A central one keeps
// the arms short. Where nothing turns, an anchor lets the search try only translations that put it
// near a point.
func (in *Instance) reference(curve geometry.Points) []float64 {
	switch {
	case !in.Version.Family.Translates && in.Pivot != nil:
		return in.Pivot
	case !in.Version.Family.Translates:
		return in.Curve.Mean()
	case in.Version.TwoCurves || in.Version.AllPoints || in.Version.Family.Rotates:
		return curve.Mean()
	case !in.Version.Discrete:
		in.Anchor = 0
	default:
		mean, least := curve.Mean(), math.Inf(1)
		for i := range curve.Len() {
			dist := 0.0 // no products, so that every machine breaks ties alike
			for d, x := range curve.At(i) {
				dist += math.Abs(x - mean[d])
			}
			if dist < least {
				least, in.Anchor = dist, i
			}
		}
	}
	return curve.At(in.Anchor)
}

// Shape returns the shape of the instance without its repeats.
func (in *Instance) Shape() Shape {
	return Shape{in.Version, in.Space.Curve.Len(), in.Centred().Len(), in.Points.Dim, in.Approx}
}

// Prepare builds the index. If the context ends first it returns false, and the build runs out in
// the background.
func (in *Instance) Prepare(ctx context.Context) bool {
	if in.Points.Len() < 1<<16 {
		return true // on first use, in a few milliseconds
	}
	built := make(chan struct{})
	go func() {
		defer close(built)
		in.index()
	}()
	select {
	case <-built:
		return true
	case <-ctx.Done():
		return false
	}
}

// spreads reports that the points are not all the same.
func (in *Instance) spreads() bool { return vec.Dist(in.Lo, in.Hi) > 0 }

// Roams reports that the curve is free to move and turn, and has to meet only some of the points.
func (in *Instance) Roams() bool {
	v := in.Version
	return v.Family.Translates && v.Family.Rotates && !v.AllPoints && !v.TwoCurves && in.Space.Curve.Len() > 1 && in.spreads()
}

// Hard reports that the fixed-curve problem is NP-complete: continuous all-points.
func (v Version) Hard() bool { return v.AllPoints && !v.Discrete && !v.TwoCurves }

// Tree returns the index of the distinct, centred points. There is none for two curves.
func (in *Instance) Tree() *spatial.Tree { return in.index().tree }

// Centred returns the centred points, in the order that contacts refer to.
func (in *Instance) Centred() geometry.Points { return in.index().points }

// Goal returns the lower bound that ends the search when the best distance is ceiling.
// It is 0 when there is nothing to prove.
//
// Half the slack is kept for the rounding of the result in the inputs' own coordinates.
func (in *Instance) Goal(ceiling float64) float64 {
	if !in.Decide {
		return max(0, ceiling*(1-in.Tolerance*(1-0x1p-10))-in.Slack/2)
	}
	if ceiling <= in.Epsilon+in.Slack/2 {
		return 0
	}
	// A bound of 0 would back the answer to ε = 0 without proving it.
	return max(in.Epsilon, in.Slack/32)
}
