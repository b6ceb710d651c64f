// Package solver finds a curve in a point set: the placement of the curve and the path through the
// points with the least Fréchet distance, with a proven lower bound.
//
// Solve, Distance and Verify are all that most programs need. Prepare is for comparing many curves in
// place. Search is the same solver taken apart, for running one instance on many machines.
package solver

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"time"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/watch"
	"github.com/tcpsm/tcpsm/shared/geometry"
)

// ErrInvalid matches every error that is due to the input or the options.
var ErrInvalid = invalid.Err

// Problem is a curve and the points to find it in.
type Problem struct {
	Curve  geometry.Points
	Points geometry.Points
}

// Check reports what stands against solving the problem with the options.
func (p Problem) Check(options Options) error {
	return p.check(options.WithDefaults(), false)
}

func (p Problem) check(o Options, twoCurves bool) error {
	if err := p.Curve.Validate(); err != nil {
		return invalid.Errorf("the curve: %w", err)
	}
	if err := p.Points.Validate(); err != nil {
		return invalid.Errorf("the points: %w", err)
	}
	if p.Curve.Dim != p.Points.Dim {
		return invalid.Errorf("the curve has %d dimensions, but the points have %d", p.Curve.Dim, p.Points.Dim)
	}
	if err := cmp.Or(checkSize(p.Curve), checkSize(p.Points)); err != nil {
		return err
	}
	return o.checkShape(p.Curve.Len(), p.Points.Len(), p.Curve.Dim, twoCurves)
}

func checkSize(p geometry.Points) error {
	if p.Len() > math.MaxInt32/4 {
		return invalid.Errorf("more than %d points or vertices", math.MaxInt32/4)
	}
	return nil
}

// Solve searches until it has its answer, the time limit passes or the context ends. The last two
// are no error: the result is then the best so far, with true bounds.
func Solve(ctx context.Context, problem Problem, options Options) (Result, error) {
	return solve(ctx, problem, options, false)
}

// Distance is Solve for two curves: it places the first so that it is nearest to the second.
// The default family is None, the cover is ignored, and the result has no path.
func Distance(ctx context.Context, first, second geometry.Points, options Options) (Result, error) {
	return solve(ctx, Problem{first, second}, options.ofTwoCurves(), true)
}

// openingWork, about a millisecond, is done before any goroutine is started. Most small instances
// end within it. It is counted rather than timed, so that one thread takes the same course every time.
const openingWork = 150_000

func solve(ctx context.Context, problem Problem, options Options, twoCurves bool) (Result, error) {
	return timed(ctx, options.TimeLimit, func(ctx context.Context) (Result, error) {
		q, err := newQuestion(problem, options, twoCurves)
		switch {
		case err != nil:
			return Result{}, err
		case q.stays():
			return q.inPlace(ctx, nil, nil)
		}
		return newSearch(q).solve(ctx)
	})
}

// timed holds an answer to a time limit, and gives it its seconds.
func timed(ctx context.Context, limit time.Duration, answer func(context.Context) (Result, error)) (Result, error) {
	began := time.Now()
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	result, err := answer(ctx)
	result.Seconds = time.Since(began).Seconds()
	return result, err
}

func (s *Search) solve(ctx context.Context) (Result, error) {
	watch.Show(ctx, s.bounds)
	progress := NewProgress()
	parts := s.merge(progress, s.run(ctx, Opening().part, func(work int64) bool { return work > openingWork }), 1)
	s.drive(ctx, progress, parts, cmp.Or(s.options.Threads, runtime.GOMAXPROCS(0)))
	return s.Result(progress)
}
