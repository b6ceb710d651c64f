package solver

import (
	"cmp"
	"strings"
	"time"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// Metric is the kind of Fréchet distance.
type Metric string

// The metrics.
const (
	Continuous Metric = "continuous"
	Discrete   Metric = "discrete"
)

// Cover says which points a path has to visit. It may visit any of them more than once, unless they are Unique.
type Cover string

// The covers.
const (
	Subset    Cover = "subset"
	AllPoints Cover = "all"
)

// Family is a set of transformations.
type Family string

// The families. Those that rotate need two or three dimensions.
const (
	None        Family = "none"
	Translation Family = "translation"
	Rotation    Family = "rotation" // about the pivot
	Scaling     Family = "scaling"  // about the pivot
	Rigid       Family = "rigid"
	Similarity  Family = "similarity"
	Affine      Family = "affine"
)

var families = map[Family]transform.Family{
	None:        {},
	Translation: {Translates: true},
	Rotation:    {Rotates: true},
	Scaling:     {Scales: true},
	Rigid:       {Translates: true, Rotates: true},
	Similarity:  {Translates: true, Rotates: true, Scales: true},
	Affine:      {Translates: true, Rotates: true, Scales: true, Shears: true},
}

// Options says which problem to solve and how. A zero field stands for its default. An option that
// the family or the method has no use for is ignored.
type Options struct {
	Metric    Metric `json:"metric"`    // default Continuous
	Cover     Cover  `json:"cover"`     // default Subset
	Transform Family `json:"transform"` // default Translation, and None for Distance

	// MinScale and MaxScale bound every singular value of the matrix, in the families that scale.
	// The default is 0.5 to 2.
	MinScale float64 `json:"scale_min"`
	MaxScale float64 `json:"scale_max"`
	// Pivot is the fixed point of Rotation and Scaling. The default is the mean of the vertices.
	Pivot []float64 `json:"pivot,omitempty"`
	// Reflect allows mirror images in the families that rotate.
	Reflect bool `json:"reflect"`
	// Epsilon, if set, asks whether this distance can be reached, instead of for the least.
	Epsilon *float64 `json:"epsilon,omitempty"`
	// Outliers is how many vertices of the curve may be dropped. The rest are joined in order, and one always stays.
	Outliers int `json:"outliers,omitempty"`
	// Unique makes a path list each row of the points at most once. It may still wait on one while the curve goes on.
	Unique bool `json:"unique,omitempty"`

	// Closed makes the two curves of Distance rings, whether or not the last vertex repeats the first. A match may start
	// anywhere on the second, and goes once round. With Partial, only the second is a ring.
	Closed bool `json:"closed,omitempty"`
	// Partial matches the whole first curve of Distance to the best stretch of the second.
	Partial bool `json:"partial,omitempty"`
	// EitherWay lets a match go backwards along the second curve of Distance.
	EitherWay bool `json:"either_way,omitempty"`
	// Coupling asks for that field of the result.
	Coupling bool `json:"coupling,omitempty"`
	// Top is how many distinct matches a Ranking is to have. Solve returns the first.
	Top int `json:"top,omitempty"`

	Method Method `json:"method"` // default Auto
	// Tolerance is the relative gap between distance and lower bound that counts as optimal.
	// The default is 1e-4 and the least is 1e-9.
	Tolerance float64 `json:"tolerance"`
	// Approx is the α of Lattice. The default is 0.1.
	Approx float64 `json:"approx"`
	// TimeLimit ends the search with the best result so far. The default is none.
	TimeLimit time.Duration `json:"time_limit_ns,omitempty"`
	// Threads is the number of goroutines that Solve uses. The default is one for each processor.
	Threads int `json:"-"`
}

// Check reports what stands against solving an instance of the given size with these options.
func (o Options) Check(vertices, points, dimension int) error {
	return o.WithDefaults().checkShape(vertices, points, dimension, false)
}

// CheckDistance is Check for two curves.
func (o Options) CheckDistance(firstVertices, secondVertices, dimension int) error {
	return o.ofTwoCurves().WithDefaults().checkShape(firstVertices, secondVertices, dimension, true)
}

func (o Options) ofTwoCurves() Options {
	o.Transform = cmp.Or(o.Transform, None)
	return o
}

func (o Options) checkShape(vertices, points, dimension int, twoCurves bool) error {
	if err := o.checkValues(); err != nil {
		return err
	}
	if err := o.checkRule(twoCurves); err != nil {
		return err
	}
	version := o.version(vertices, twoCurves)
	if version.Family.Rotates && dimension != 2 && dimension != 3 {
		return invalid.Errorf("transform %s needs 2 or 3 dimensions, but the input has %d; none, translation and scaling work in any", o.Transform, dimension)
	}
	if o.usesPivot() && len(o.Pivot) != dimension {
		return invalid.Errorf("the pivot has %d coordinates, but the input has %d dimensions", len(o.Pivot), dimension)
	}
	shape := search.Shape{Version: version, Vertices: vertices, Points: points, Dim: dimension, Approx: o.Approx}
	if err := methods[o.Method].refuse(shape); err != nil {
		return invalid.Errorf("method %s cannot take this instance: %w; use method %s", o.Method, err, strings.Join(takers(shape), " or "))
	}
	return nil
}

func (o Options) checkRule(twoCurves bool) error {
	switch {
	case o.Top > 1 && twoCurves:
		return invalid.Errorf("top is for a curve among points; two curves have one distance")
	case o.Top > 1 && o.Cover == AllPoints:
		return invalid.Errorf("top needs cover subset: with cover all, the first match uses up every point")
	}
	for i := range table {
		switch row := &table[i]; {
		case !row.CurvesOnly || row.IsZero(&o):
		case !twoCurves:
			return invalid.Errorf("%s is for the distance of two curves; a path through points chooses its own start, end and direction", row.Name)
		case o.Outliers > 0:
			return invalid.Errorf("outliers cannot be combined with %s", row.Name)
		}
	}
	return nil
}

func (o Options) usesPivot() bool {
	return o.Pivot != nil && (o.Transform == Rotation || o.Transform == Scaling)
}

func (o Options) version(vertices int, twoCurves bool) search.Version {
	family := families[o.Transform]
	family.MinScale, family.MaxScale, family.Reflect = o.MinScale, o.MaxScale, o.Reflect
	return search.Version{
		Discrete: o.Metric == Discrete, AllPoints: o.Cover == AllPoints && !twoCurves, TwoCurves: twoCurves, Family: family,
		Unique: o.Unique && !twoCurves, Outliers: min(o.Outliers, vertices-1),
		Closed: o.Closed, Partial: o.Partial, EitherWay: o.EitherWay,
	}
}
