package solver

import (
	"context"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Top returns up to count distinct matches, best first. Each is Solve on the points that the earlier
// ones left: a match uses up every point within its distance of its placed curve, so no two share a
// point, and none is a slight shift of another. Each lower bound holds for the points that were left.
//
// The time limit is for all together. The list ends early when that passes, when no point is left,
// or with Epsilon when no further match is feasible.
func Top(ctx context.Context, problem Problem, options Options, count int) ([]Result, error) {
	if count < 1 {
		return nil, invalid.Errorf("top must be at least 1, not %d", count)
	}
	if count > 1 && options.Cover == AllPoints {
		return nil, invalid.Errorf("top needs cover subset: with cover all, the first match uses up every point")
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	rows := make([]int, problem.Points.Len()) // of the points that are left
	for i := range rows {
		rows[i] = i
	}
	var results []Result
	for left := problem; ; left.Points = problem.Points.Select(rows) {
		result, err := Solve(ctx, left, options)
		if err != nil {
			return nil, err
		}
		unmatched := options.Epsilon != nil && result.Status != Feasible
		if unmatched && len(results) > 0 && result.Status == Infeasible {
			return results, nil
		}
		unused := result.unused(left, rows)
		for i, row := range result.Path {
			result.Path[i] = rows[row]
		}
		results, rows = append(results, result), unused
		if len(results) == count || len(rows) == 0 || unmatched || ctx.Err() != nil {
			return results, nil
		}
	}
}

// unused returns the rows of the points that a match does not use up.
func (r Result) unused(p Problem, rows []int) (unused []int) {
	placed, used := r.Matched(p.Curve), make([]bool, len(rows))
	for _, s := range r.Path {
		used[s] = true
	}
	lo, hi := placed.Bounds()
	band := r.Distance*(1+1e-9) + 1e-9*vec.Dist(lo, hi) // repeats of the path's farthest point count too
	for s, row := range rows {
		point, near := p.Points.At(s), true
		for d, x := range point {
			near = near && x >= lo[d]-band && x <= hi[d]+band
		}
		for i := 0; near && !used[s] && i < placed.Len(); i++ {
			used[s] = vec.SegmentDist2(point, placed.At(max(0, i-1)), placed.At(i)) <= band*band
		}
		if !used[s] {
			unused = append(unused, row)
		}
	}
	return unused
}
