package solver

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/freespace"
)

// Prepared is a curve that is ready for many comparisons in place. It is safe for concurrent use.
type Prepared struct{ shape freespace.Shape }

// Comparison says how two prepared curves are matched. Its fields are those of Options.
type Comparison struct {
	Metric                     Metric // default Continuous
	Closed, Partial, EitherWay bool
}

// Prepare checks a curve and copies it.
func Prepare(curve geometry.Points) (*Prepared, error) {
	if err := curve.Validate(); err != nil {
		return nil, invalid.Errorf("the curve: %w", err)
	}
	if err := cmp.Or(checkSize(curve), checkScale(curve)); err != nil {
		return nil, err
	}
	p := new(Prepared)
	p.shape.Set(geometry.Points{Dim: curve.Dim, Coords: slices.Clone(curve.Coords)})
	return p, nil
}

// Within reports whether the distance from this curve to a second is at most epsilon. It is far faster than Distance, and
// allocates nothing once it has seen curves as hard. False is proven. Under the continuous metric it may report true for a
// distance that exceeds epsilon by rounding.
func (p *Prepared) Within(ctx context.Context, second *Prepared, epsilon float64, c Comparison) (bool, error) {
	rule, err := c.rule(p, second)
	if err != nil {
		return false, err
	}
	if math.IsNaN(epsilon) {
		return false, invalid.Errorf("epsilon is not a number")
	}
	g := takeGauge(ctx)
	defer gauges.Put(g)
	if g.Begin(&p.shape, nil, &second.shape, rule); g.Within(epsilon) {
		return true, nil
	}
	if g.Stopped() {
		return false, ctx.Err()
	}
	return false, nil
}

// Distance returns the distance from this curve to a second, which is that of the function Distance.
func (p *Prepared) Distance(ctx context.Context, second *Prepared, c Comparison) (float64, error) {
	rule, err := c.rule(p, second)
	if err != nil {
		return 0, err
	}
	g := takeGauge(ctx)
	defer gauges.Put(g)
	m, err := g.measure(&p.shape, &second.shape, rule, false)
	if m.stopped {
		return 0, ctx.Err()
	}
	return m.Width, err
}

// Compare is the function Distance for prepared curves, with all its options and its whole result.
func (p *Prepared) Compare(ctx context.Context, second *Prepared, options Options) (Result, error) {
	if _, err := (Comparison{}).rule(p, second); err != nil {
		return Result{}, err
	}
	problem, o := Problem{p.shape.Curve(), second.shape.Curve()}, options.ofTwoCurves().WithDefaults()
	if err := o.checkShape(problem.Curve.Len(), problem.Points.Len(), problem.Curve.Dim, true); err != nil {
		return Result{}, err
	}
	q := question{o, o.spec(problem, true)}
	if !q.stays() {
		return solve(ctx, problem, o, true)
	}
	return timed(ctx, o.TimeLimit, func(ctx context.Context) (Result, error) { return q.inPlace(ctx, &p.shape, &second.shape) })
}

func (c Comparison) rule(first, second *Prepared) (frechet.Rule, error) {
	rule := frechet.Rule{Discrete: c.Metric == Discrete, Closed: c.Closed, Partial: c.Partial, EitherWay: c.EitherWay}
	switch a, b := first.dimension(), second.dimension(); {
	case a == 0 || b == 0:
		return rule, invalid.Errorf("a prepared curve must come from Prepare")
	case a != b:
		return rule, invalid.Errorf("the first curve has %d dimensions, but the second has %d", a, b)
	case c.Metric != "" && c.Metric != Continuous && c.Metric != Discrete:
		return rule, invalid.Choice("metric", string(c.Metric), OptionValues("metric"))
	}
	return rule, nil
}

func (p *Prepared) dimension() int {
	if p == nil {
		return 0
	}
	return p.shape.Curve().Dim
}
