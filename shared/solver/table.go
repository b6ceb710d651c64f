package solver

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/option"
	"github.com/tcpsm/tcpsm/shared/geometry"
)

// The limits of the numeric options.
const (
	minTolerance = 1e-9
	minScale     = 1e-9
	maxScale     = 1e9
)

// table has a row for each field of Options but the threads, in the order of the help.
var table = option.Declare([]option.Option[Options]{
	{
		Name: "metric", Kind: "name", Choices: names(Continuous, Discrete), Default: string(Continuous),
		Field: func(o *Options) any { return (*string)(&o.Metric) },
	},
	{
		Name: "cover", Kind: "name", Usage: "points that the path must visit: ", PointsOnly: true,
		Choices: names(Subset, AllPoints), Default: string(Subset),
		Field: func(o *Options) any { return (*string)(&o.Cover) },
	},
	{
		Name: "transform", Kind: "family",
		Choices: names(None, Translation, Rotation, Scaling, Rigid, Similarity, Affine), Default: string(Translation),
		Field: func(o *Options) any { return (*string)(&o.Transform) },
	},
	{
		Name: "scale", Kind: "MIN:MAX", Usage: "range of the scale, in the families that scale", Default: "0.5:2",
		Stored: []string{"scale_min", "scale_max"},
		Idle:   func(o *Options) string { return o.unless(families[o.Transform].Scales, "does not scale") },
		Field:  func(o *Options) any { return option.Range{Min: &o.MinScale, Max: &o.MaxScale} },
		Check: func(o *Options) error {
			if minScale <= o.MinScale && o.MinScale <= o.MaxScale && o.MaxScale <= maxScale {
				return nil
			}
			return invalid.Errorf("scale %g:%g is impossible: it needs %g <= MIN <= MAX <= %g", o.MinScale, o.MaxScale, minScale, maxScale)
		},
	},
	{
		Name: "pivot", Kind: "x,y[,z]", Usage: "fixed point of rotation and scaling (default the mean of the vertices)",
		Field: func(o *Options) any { return &o.Pivot },
		Idle: func(o *Options) string {
			return o.unless(o.Transform == Rotation || o.Transform == Scaling, "has no fixed point")
		},
		Check: func(o *Options) error {
			if slices.ContainsFunc(o.Pivot, func(x float64) bool { return !(math.Abs(x) <= geometry.MaxCoordinate) }) {
				return invalid.Errorf("pivot %v must be finite and at most %g in size", o.Pivot, geometry.MaxCoordinate)
			}
			return nil
		},
	},
	{
		Name: "reflect", Usage: "allow mirror images, in the families that rotate",
		Field: func(o *Options) any { return &o.Reflect },
		Idle:  func(o *Options) string { return o.unless(families[o.Transform].Rotates, "does not rotate") },
	},
	{
		Name: "epsilon", Kind: "distance", Usage: "decide whether this distance can be reached, instead of minimising",
		Field: func(o *Options) any { return &o.Epsilon },
		Check: func(o *Options) error {
			if o.Epsilon == nil || *o.Epsilon >= 0 && *o.Epsilon <= geometry.MaxCoordinate {
				return nil
			}
			return invalid.Errorf("epsilon %g must be between 0 and %g", *o.Epsilon, geometry.MaxCoordinate)
		},
	},
	{
		Name: "outliers", Kind: "M", Usage: "drop up to M vertices of the curve, wherever that helps most",
		Field: func(o *Options) any { return &o.Outliers },
		Check: func(o *Options) error {
			if o.Outliers > math.MaxInt32 {
				return invalid.Errorf("outliers %d must be below two billion", o.Outliers)
			}
			return notNegative("outliers", o.Outliers)
		},
	},
	{
		Name: "unique", Usage: "let the path list each point at most once", PointsOnly: true,
		Field: func(o *Options) any { return &o.Unique },
	},
	{
		Name: "closed", Usage: "take both curves as rings, and let the match start anywhere on the second", CurvesOnly: true,
		Field: func(o *Options) any { return &o.Closed },
	},
	{
		Name: "partial", Usage: "match the first curve to the best stretch of the second", CurvesOnly: true,
		Field: func(o *Options) any { return &o.Partial },
	},
	{
		Name: "either_way", Usage: "allow the second curve to be reversed", CurvesOnly: true,
		Field: func(o *Options) any { return &o.EitherWay },
	},
	{
		Name: "coupling", Usage: "list which position goes with which, in the JSON", Shown: "with_coupling",
		Field: func(o *Options) any { return &o.Coupling },
	},
	{
		Name: "top", Kind: "int", Usage: "find the `N` best matches that share no points; the JSON is then an array", PointsOnly: true,
		Field: func(o *Options) any { return &o.Top },
		Check: func(o *Options) error { return notNegative("top", o.Top) },
	},
	{
		Name: "method", Kind: "name", Choices: names(Auto, Arrangement, PlaneSweep, Lattice, Adaptive), Default: string(Auto),
		Shown: "requested_method",
		Field: func(o *Options) any { return (*string)(&o.Method) },
	},
	{
		Name: "tolerance", Kind: "gap", Usage: "relative gap that counts as optimal, down to 1e-9", Default: "1e-4",
		Field: func(o *Options) any { return &o.Tolerance },
		Idle: func(o *Options) string {
			return map[bool]string{true: "epsilon asks for a decision, and not for the least distance"}[o.Epsilon != nil]
		},
		Check: func(o *Options) error {
			if o.Tolerance >= minTolerance && o.Tolerance < 1 {
				return nil
			}
			return invalid.Errorf("tolerance %g must be at least %g and below 1", o.Tolerance, minTolerance)
		},
	},
	{
		Name: "approx", Kind: "alpha", Usage: "accuracy of the lattice method", Default: "0.1",
		Field: func(o *Options) any { return &o.Approx },
		Idle: func(o *Options) string {
			return map[bool]string{false: "it is for method lattice"}[o.Method == Lattice]
		},
		Check: func(o *Options) error {
			if o.Approx > 0 && o.Approx <= 100 {
				return nil
			}
			return invalid.Errorf("approx %g must be above 0 and at most 100", o.Approx)
		},
	},
	{
		Name: "time_limit", Kind: "duration", Usage: "stop with the best so far after this long, like 30s",
		Stored: []string{"time_limit_ns"},
		Field:  func(o *Options) any { return &o.TimeLimit },
		Check:  func(o *Options) error { return notNegative("time limit", o.TimeLimit) },
	},
})

// unless words what the family lacks, or returns "" if it has that.
func (o *Options) unless(has bool, lack string) string {
	if has {
		return ""
	}
	return "transform " + string(o.Transform) + " " + lack
}

func names[S ~string](values ...S) (out []string) {
	for _, v := range values {
		out = append(out, string(v))
	}
	return out
}

func notNegative[N ~int | ~int64](name string, value N) error {
	if value < 0 {
		return invalid.Errorf("%s %v must not be negative", name, value)
	}
	return nil
}
