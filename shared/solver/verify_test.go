package solver_test

import (
	"math"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/solver"
)

// Each forgery is a true result with one thing changed, by little more than is allowed. The match has the
// size 5, and so the slack 5e-9, whatever other points there are.
func TestVerifyRefusesEachForgery(t *testing.T) {
	clean := solver.Problem{Curve: points(2, 0, 0, 4, 0, 4, 3), Points: points(2, 0, 0.001, 4, 0, 4, 3, 2, 2)}
	const grown, shrunk = 1 + 1e-8, 1 - 1e-8
	matrix := func(options string, a, b, c, d float64) func(*solver.Result) {
		return func(r *solver.Result) { r.Matrix, r.Options = [][]float64{{a, b}, {c, d}}, optionsOf(t, options) }
	}
	decided := func(status solver.Status, eps float64) func(*solver.Result) {
		return func(r *solver.Result) { r.Status, r.Options.Epsilon = status, &eps }
	}
	const unbacked = "do not back the status"
	for _, c := range []struct {
		want  string
		forge func(*solver.Result)
	}{
		{"", func(*solver.Result) {}},
		{"", func(r *solver.Result) { r.Distance += 4e-9 }},
		{"the path's distance is", func(r *solver.Result) { r.Distance += 6e-9 }},
		{"the path's distance is", func(r *solver.Result) { r.Distance, r.LowerBound = r.Distance-6e-9, 0 }},
		{"is not between", func(r *solver.Result) { r.LowerBound += 1e-12 }},
		{"is not between", func(r *solver.Result) { r.LowerBound = -1e-12 }},
		{"", func(r *solver.Result) { r.LowerBound -= 1e-7 + 4e-9 }},
		{unbacked, func(r *solver.Result) { r.LowerBound -= 1e-7 + 6e-9 }},
		{"", func(r *solver.Result) { r.Status, r.LowerBound = solver.TimeLimit, 0 }},
		{"", func(r *solver.Result) { r.Status, r.LowerBound = solver.Approximate, 0 }},
		{unbacked, func(r *solver.Result) { r.Status = "proven" }},
		{unbacked, func(r *solver.Result) { r.Status = solver.Undecided }},
		{unbacked, func(r *solver.Result) { r.Status = solver.Infeasible }},
		{unbacked, decided(solver.Optimal, 1)},
		{unbacked, decided(solver.Approximate, 1)},
		{"", decided(solver.Feasible, 0.001-4e-9)},
		{unbacked, decided(solver.Feasible, 0.001-6e-9)},
		{"", decided(solver.Infeasible, 0.001)},
		{unbacked, decided(solver.Infeasible, 0.001+1e-12)},
		{unbacked, func(r *solver.Result) { r.Status, r.LowerBound, r.Options.Epsilon = solver.Infeasible, 0, new(0.0) }},
		{"the path is empty", func(r *solver.Result) { r.Path = nil }},
		{"visits row -1", func(r *solver.Result) { r.Path[0] = -1 }},
		{"misses row", func(r *solver.Result) { r.Options.Cover = solver.AllPoints }},
		{"misses row 0", func(r *solver.Result) { r.Options.Cover, r.Path = solver.AllPoints, []int{1, 2, 3} }},
		{"lists row 1 twice", func(r *solver.Result) { r.Options.Unique, r.Path = true, []int{0, 1, 1, 2} }},
		{"", func(r *solver.Result) { r.Options.Unique, r.Options.Outliers = true, 1 }},
		{"but may drop only 0", func(r *solver.Result) { r.Dropped = []int{1} }},
		{"but may drop only 2", func(r *solver.Result) { r.Options.Outliers, r.Dropped = 9, []int{0, 1, 2} }},
		{"vertex 3 is dropped", func(r *solver.Result) { r.Options.Outliers, r.Dropped = 1, []int{3} }},
		{"vertex -1 is dropped", func(r *solver.Result) { r.Options.Outliers, r.Dropped = 1, []int{-1} }},
		{"must rise", func(r *solver.Result) { r.Options.Outliers, r.Dropped = 2, []int{1, 1} }},
		{"the path's distance is", func(r *solver.Result) { r.Options.Outliers, r.Dropped = 1, []int{1} }},
		{"must be finite", func(r *solver.Result) { r.Translation[0] = math.NaN() }},
		{"must be finite", func(r *solver.Result) { r.Matrix = r.Matrix[:1] }},
		{"the pivot moves", func(r *solver.Result) { r.Translation[0], r.Options.Transform = 1e-8, solver.Rotation }},
		{"not a multiple of the identity", matrix("", 1, 1e-8, 0, 1)},
		{"not a multiple of the identity", matrix("transform=scaling", 1, 0, 0, grown)},
		{"not a multiple of the identity", matrix("transform=scaling scale=0.01:1", 0.01, 1e-10, 0, 0.01)},
		{"outside 0.01:1", matrix("transform=scaling scale=0.01:1", 0.01*shrunk, 0, 0, 0.01*shrunk)},
		{"outside 1:1", matrix("", grown, 0, 0, grown)},
		{"outside 1:1", matrix("transform=rigid", shrunk, 0, 0, shrunk)},
		{"it mirrors", matrix("transform=rigid", 1, 0, 0, -1)},
		{"it shears", matrix("transform=similarity", 1, 0, 0, grown)},
		{"outside 0.5:1", matrix("transform=affine scale=0.5:1", 1, 0, 0, grown)},
		{"outside 1:2", matrix("transform=affine scale=1:2 reflect=true", 1, 0, 0, -shrunk)},
	} {
		for _, far := range [][]float64{nil, {-9999, -9999}, {-3.4e38, 0}} {
			p := clean
			p.Points.Coords = append(p.Points.Coords[:8:8], far...)
			r := solver.Result{
				Status: solver.Optimal, Distance: 0.001, LowerBound: 0.001,
				Matrix: [][]float64{{1, 0}, {0, 1}}, Translation: []float64{0, 0}, Path: []int{0, 1, 2},
			}
			c.forge(&r)
			if _, err := solver.Verify(t.Context(), p, r); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
				t.Errorf("%+v beside %v: got %v, want %q", r, far, err, c.want)
			}
		}
	}
}

// Format 1 took its slack from the whole cloud. That stands for a cloud of up to 1,000 times the match.
func TestVerifyTakesTheSlackOfAStoredResultWithinReason(t *testing.T) {
	for _, c := range []struct {
		cloud, gap float64
		valid      bool
	}{{100, 0.9e-7, true}, {100, 1.1e-7, false}, {1e6, 1.0005e-6, true}, {1e6, 1.002e-6, false}} {
		p := solver.Problem{Curve: points(1, 0, 1), Points: points(1, 0, 1.001, c.cloud/2, c.cloud)}
		r := solver.Result{
			Status: solver.Optimal, Distance: 0.001, LowerBound: 0.001 - c.gap,
			Matrix: [][]float64{{1}}, Translation: []float64{0}, Path: []int{0, 1}, Options: solver.Options{Tolerance: 1e-9},
		}
		if _, err := solver.Verify(t.Context(), p, r); (err == nil) != c.valid {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
