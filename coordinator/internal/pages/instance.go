package pages

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"html/template"
	"time"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/plot"
	"github.com/tcpsm/tcpsm/internal/shell"
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// leashTime bounds the measuring of two curves for their picture.
const leashTime = 3 * time.Second

// instance is all about one instance.
type instance struct {
	Sweep string
	store.Row
	Task      task.Task
	Options   string
	Matches   []match
	NoPicture error // why its matches have none
	Commands  []string
}

type match struct {
	solver.Result
	Picture template.URL // empty beyond the first few
}

// instance draws some of its first matches.
func (p Pages) instance(ctx context.Context, sweep string, number, pictures int) (*instance, error) {
	t, err := p.Store.Task(ctx, sweep, number)
	if err != nil {
		return nil, err
	}
	dir := fmt.Sprint("instance-", number)
	in := &instance{Sweep: sweep, Task: t, Options: describeOptions(&t, func(string) bool { return false }), Commands: []string{
		fmt.Sprintf("tcpsm export --out %s %s %d", dir, shell.Argument(sweep), number),
		shell.Solve(dir+"/curve.csv", dir+"/points.csv", t.Options, t.Against),
	}}
	if in.Row, err = p.Store.Row(ctx, sweep, number); err != nil {
		return nil, err
	}
	results, err := p.Store.Matches(ctx, sweep, number)
	if err != nil || len(results) == 0 {
		return in, err
	}
	for _, r := range results {
		r.Options = t.Options
		in.Matches = append(in.Matches, match{Result: r})
	}
	// A picture copies the points to leave out the far ones.
	spare := t.InputMemory() + t.SearchMemory()
	err = p.Stock.Input(ctx, stock.Request{Task: &t, Source: p.Store.Geometry, Brief: true}, spare, func(input task.Input) (err error) {
		for i := 0; i < min(pictures, len(in.Matches)) && err == nil; i++ {
			in.Matches[i].Picture, err = drawMatch(ctx, input.Problem, in.Matches[i].Result, in.Frame)
		}
		return err
	})
	if errors.Is(err, stock.ErrNoRoom) {
		in.NoPicture, err = err, nil
	}
	return in, err
}

func drawMatch(ctx context.Context, problem solver.Problem, r solver.Result, frame string) (_ template.URL, err error) {
	if r.Path == nil && r.Coupling == nil {
		if r, err = withCoupling(ctx, problem, r); err != nil {
			return "", err
		}
	}
	var svg bytes.Buffer
	err = plot.Match{Problem: problem, Result: r, Frame: frame}.SVG(&svg)
	return svgURL(svg.Bytes()), err
}

// withCoupling measures two curves again as a result has placed them, since their picture needs the leashes.
func withCoupling(ctx context.Context, problem solver.Problem, r solver.Result) (solver.Result, error) {
	o := r.Options
	again, err := solver.Distance(ctx, r.Matched(problem.Curve), problem.Points, solver.Options{
		Metric: o.Metric, Closed: o.Closed, Partial: o.Partial, EitherWay: o.EitherWay, Coupling: true, TimeLimit: leashTime,
	})
	r.From, r.To, r.Reversed, r.Coupling = again.From, again.To, again.Reversed, again.Coupling
	for k := range r.Coupling {
		for _, dropped := range r.Dropped {
			if r.Coupling[k][0] >= float64(dropped) {
				r.Coupling[k][0]++
			}
		}
	}
	return r, err
}
