// Package search holds what every method shares: the prepared instance, the best placement so far,
// the evaluation and polishing of one sample, and the rounds, parts and outcomes of a search.
package search

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/freespace"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// Version says which problem is asked.
type Version struct {
	Discrete  bool
	AllPoints bool
	TwoCurves bool // the points are a curve, and the path must be that curve
	Unique    bool // a path lists each row at most once
	Outliers  int  // how many vertices may be dropped, which is fewer than there are
	Family    transform.Family
	// Closed, Partial and EitherWay are those of the rule for two curves.
	Closed, Partial, EitherWay bool
}

// Rule returns the couplings that count between the curve and its path.
func (v Version) Rule() frechet.Rule {
	return frechet.Rule{Discrete: v.Discrete, Closed: v.Closed, Partial: v.Partial, EitherWay: v.EitherWay}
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

// Instance is one region of a problem, in the frame in which it is searched: centred, without repeats,
// indexed. It is safe for concurrent use.
type Instance struct {
	Spec
	Tolerances
	Region region.Region
	Space  *transform.Space
	// Anchor is a vertex that every match puts near a point and that is the space's reference, or -1.
	Anchor int

	limit    float64 // of the regions; see package region
	index    func() *index
	shape    func() *freespace.Shape // of the space's curve
	hopeless []int                   // the vertices of the input that the curve is without
}

// NewInstances prepares the regions of a problem, given the group of all its points. An index is
// built on first use, so a coordinator does without.
func NewInstances(spec Spec, all region.Group) (instances []*Instance) {
	spec, hopeless := trimmed(spec, all)
	regions, limit := region.Split(spec.problem(), all)
	for _, r := range regions {
		var spin []float64
		r.Family, spin = narrowed(&spec, &r)
		in := newInstance(spec, r, limit, hopeless)
		if instances = append(instances, in); spin != nil {
			in.Space.IgnoreSpin(spin)
		}
	}
	return instances
}

// NewInstance prepares a problem as one region with all its points and scales. That is the slow
// version, which regions are tested against.
func NewInstance(spec Spec) *Instance {
	return newInstance(spec, region.NewRegion([]region.Group{region.All(spec.Points)}, 0, spec.Version.Family), Unbounded, nil)
}

func (s *Spec) problem() region.Problem {
	return region.Problem{
		Curve: s.Curve, Points: s.Points, Family: s.Version.Family, Pivot: s.FixedPoint(),
		Whole: s.Version.AllPoints || s.Version.TwoCurves, Outliers: s.Version.Outliers,
	}
}

func newInstance(spec Spec, r region.Region, limit float64, hopeless []int) *Instance {
	in, curve := &Instance{Spec: spec, Region: r, Anchor: -1, limit: limit, hopeless: hopeless}, spec.Curve
	if spec.Version.Outliers == 0 { // or else each repeat costs a drop of its own
		curve = withoutPauses(curve)
	}
	// With one vertex on either side there is only one matching, and the metrics agree, unless the vertex may choose its place.
	in.Version.Discrete = in.Version.Discrete || curve.Len() == 1 && !spec.Version.Partial || !in.spreads()
	in.Version.Family = r.Family
	tamed, far := region.Tamed(curve, spec.Version.Outliers)
	if in.Space = transform.NewSpace(r.Family, tamed, in.reference(tamed), r.Groups[0].Middle()); far != nil {
		in.Space = in.Space.Placing(curve)
	}
	in.Tolerances = newTolerances(&spec, in.Space, r.Diagonal()/2)
	in.index = sync.OnceValue(in.buildIndex)
	in.shape = sync.OnceValue(func() *freespace.Shape { return freespace.NewShape(in.Space.Curve) })
	return in
}

// FixedPoint returns the point that stays in place, or nil if the family translates.
func (s *Spec) FixedPoint() []float64 {
	switch {
	case s.Version.Family.Translates:
		return nil
	case s.Pivot != nil:
		return s.Pivot
	}
	return s.Curve.Mean()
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
	case !in.Version.Family.Translates:
		return in.FixedPoint()
	case in.Version.TwoCurves || in.Version.AllPoints || in.Version.Family.Rotates || in.Version.Outliers > 0:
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
	if in.Region.Len() < 1<<16 {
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
func (in *Instance) spreads() bool { return in.Region.Diagonal() > 0 }

// Roams reports that the curve is free to move and turn, and has to meet only some of the points.
func (in *Instance) Roams() bool {
	v := in.Version
	free := v.Family.Translates && v.Family.Rotates && !in.Space.IgnoresSpin() // correspondences would bring the spin back
	return free && !v.AllPoints && !v.TwoCurves && in.Space.Curve.Len() > 1 && in.spreads()
}

// Hard reports that the fixed-curve problem is NP-complete: continuous all-points.
func (v Version) Hard() bool { return v.AllPoints && !v.Discrete && !v.TwoCurves }

// Tree returns the index of the distinct, centred points. There is none for two curves.
func (in *Instance) Tree() *spatial.Tree { return in.index().tree }

// Centred returns the centred points, in the order that contacts refer to.
func (in *Instance) Centred() geometry.Points { return in.index().points }
