package solver

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/freespace"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// A coupling for users is loosened until no stretch strays by more than shownShare of its room, or for about a tenth of a second.
const shownShare, shownWork = 1.0 / 64, 10_000_000

// boundRounding is taken off a lower bound of two fixed curves. It is several times the rounding of any leash behind it.
const boundRounding = 0x1p-44

// gauge is the working memory for comparing two fixed curves.
type gauge struct {
	freespace.Matcher
	shapes [2]freespace.Shape
	done   <-chan struct{}
}

var gauges = sync.Pool{New: func() any {
	g := new(gauge)
	g.Stop = func() bool {
		select {
		case <-g.done:
			return true
		default:
			return false
		}
	}
	return g
}}

// takeGauge returns one that stops with a context. It goes back to gauges.
func takeGauge(ctx context.Context) *gauge {
	g := gauges.Get().(*gauge)
	g.done = ctx.Done()
	return g
}

// match is a best coupling of two curves. If the measuring was stopped, it is the best so far.
type match struct {
	frechet.Reading
	lower    float64 // no coupling is narrower
	stopped  bool
	reversed bool
	pairs    [][2]frechet.Position // if they were asked for
}

// measure finds a coupling, and has separate code check it and read its width.
func (g *gauge) measure(first, second *freespace.Shape, rule frechet.Rule, list bool) (m match, err error) {
	g.Begin(first, nil, second, rule)
	m.lower, m.stopped = g.Measure(freespace.Exactly).Lower*(1-boundRounding), g.Stopped()
	m.Reading, err = rule.Measure(first.Curve(), second.Curve(), g.Coupling())
	if width := m.Width; list && err == nil {
		g.Loosen(shownShare, shownWork)
		for a, b := range g.Coupling().Pairs {
			m.pairs = append(m.pairs, [2]frechet.Position{a, b})
		}
		m.Reading, err = rule.Measure(first.Curve(), second.Curve(), g.Coupling())
		m.Width = width // the two differ by rounding, and the answer does not depend on being shown
	}
	if m.reversed = g.Coupling().Reversed; err != nil {
		return m, fmt.Errorf("internal error: %w", err)
	}
	return m, nil
}

func measure(ctx context.Context, first, second geometry.Points, rule frechet.Rule, list bool) (match, error) {
	g := takeGauge(ctx)
	defer gauges.Put(g)
	a, b := g.shape(first, second)
	return g.measure(a, b, rule, list)
}

func (g *gauge) shape(first, second geometry.Points) (_, _ *freespace.Shape) {
	g.shapes[0].Set(first)
	g.shapes[1].Set(second)
	return &g.shapes[0], &g.shapes[1]
}

// measure recomputes a placement's distance in the inputs' own coordinates.
func (q *question) measure(ctx context.Context, p *search.Placement, list bool) (match, error) {
	return measure(ctx, q.matched(p), q.path(p), q.spec.Version.Rule(), list)
}

// matched is Result.Matched, without a copy of a curve that stays as it is.
func (q *question) matched(p *search.Placement) geometry.Points {
	if len(p.Dropped) == 0 && vec.Norm(p.Translation) == 0 && slices.EqualFunc(p.Matrix, identity(len(p.Matrix)), slices.Equal) {
		return q.spec.Curve
	}
	return Result{Matrix: p.Matrix, Translation: p.Translation, Dropped: p.Dropped}.Matched(q.spec.Curve)
}

func identity(dim int) [][]float64 {
	rows, entries := make([][]float64, dim), make([]float64, dim*dim)
	for d := range rows {
		rows[d] = entries[d*dim : (d+1)*dim : (d+1)*dim]
		rows[d][d] = 1
	}
	return rows
}

// stays reports two curves that stay as they are.
func (q *question) stays() bool {
	return q.spec.Version.TwoCurves && q.options.Transform == None && q.spec.Version.Outliers == 0
}

// inPlace answers for such curves, which needs no search. It takes their shapes, or else nil and makes them.
func (q *question) inPlace(ctx context.Context, first, second *freespace.Shape) (Result, error) {
	dim, g := q.spec.Curve.Dim, takeGauge(ctx)
	defer gauges.Put(g)
	if first == nil {
		first, second = g.shape(q.spec.Curve, q.spec.Points)
	}
	r := Result{Matrix: identity(dim), Translation: make([]float64, dim), Method: methods[q.options.Method].name, Samples: 1, Options: q.options}
	m, err := g.measure(first, second, q.spec.Version.Rule(), q.options.Coupling)
	if err != nil {
		return Result{}, err
	}
	r.Distance, r.LowerBound = m.Width, min(m.lower, m.Width)
	q.describe(&r, &m)
	if !q.spec.Decide && r.Distance-r.LowerBound <= q.options.Tolerance*r.Distance {
		r.Status = Optimal // without any slack, which would take a tenth of the time to find
	} else {
		q.judge(&r, !m.stopped, true)
	}
	return r, nil
}
