package solver

import (
	"context"
	"slices"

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
	if options.Top = count; options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	for ranking := new(Ranking); ; {
		result, err := Solve(ctx, ranking.Left(problem), options)
		if err != nil {
			return nil, err
		}
		if !ranking.Add(problem, result) || ctx.Err() != nil {
			return ranking.Matches, nil
		}
	}
}

// Ranking is Top taken apart, as Search is Solve: the matches so far. It starts empty, and travels as JSON.
type Ranking struct {
	Matches []Result `json:"matches,omitempty"`
	Used    []int    `json:"used,omitempty"` // the rows of the points that those use up, in rising order
}

// Left returns the problem of the next match. It needs only Used.
func (k *Ranking) Left(whole Problem) Problem {
	if len(k.Used) > 0 {
		whole.Points = whole.Points.Select(k.rows(whole))
	}
	return whole
}

// rows returns those of the points that are left.
func (k *Ranking) rows(whole Problem) []int {
	rows, used := make([]int, 0, whole.Points.Len()), k.Used
	for row := range whole.Points.Len() {
		if len(used) > 0 && used[0] == row {
			used = used[1:]
		} else {
			rows = append(rows, row)
		}
	}
	return rows
}

// Add takes the result of the problem that is Left, and reports whether another match is to be sought.
func (k *Ranking) Add(whole Problem, r Result) (more bool) {
	if r.Status == Infeasible && len(k.Matches) > 0 {
		return false
	}
	if len(k.Used) > 0 {
		rows := k.rows(whole)
		r.Path = mapped(r.Path, func(s int) int { return rows[s] })
	}
	k.Matches = append(k.Matches, r)
	if len(k.Matches) >= r.Options.Top || r.Status == TimeLimit || r.Options.Epsilon != nil && r.Status != Feasible {
		return false
	}
	k.use(whole, r)
	return len(k.Used) < whole.Points.Len()
}

// Resume takes the last match back, to search on from its placement and its lower bound. It returns the progress of
// that search on the problem that is then Left, and its one open part. It needs only Matches, and of a single one not the problem.
func (k *Ranking) Resume(whole Problem) (*Progress, Part) {
	last := k.Matches[len(k.Matches)-1]
	k.Matches, k.Used = slices.Clip(k.Matches[:len(k.Matches)-1]), nil
	for _, r := range k.Matches {
		k.use(whole, r)
	}
	last.Path = mapped(last.Path, func(row int) int {
		before, _ := slices.BinarySearch(k.Used, row)
		return row - before
	})
	p := &Progress{state{standing: standing{Lower: last.LowerBound}, Ceiling: last.Distance, Best: last.placement(), Measured: true}}
	return p, p.Restart()
}

func mapped(path []int, to func(int) int) (out []int) {
	for _, row := range path {
		out = append(out, to(row))
	}
	return out
}

// use adds the rows that a match uses up.
func (k *Ranking) use(whole Problem, r Result) {
	placed, used := r.Matched(whole.Curve), slices.Concat(k.Used, r.Path)
	lo, hi := placed.Bounds()
	band := r.Distance*(1+1e-9) + 1e-9*vec.Dist(lo, hi) // repeats of the path's farthest point count too
	for row := range whole.Points.Len() {
		point, near := whole.Points.At(row), true
		for d, x := range point {
			near = near && x >= lo[d]-band && x <= hi[d]+band
		}
		for i := 0; near && i < placed.Len(); i++ {
			if vec.SegmentDist2(point, placed.At(max(0, i-1)), placed.At(i)) <= band*band {
				used, near = append(used, row), false
			}
		}
	}
	slices.Sort(used)
	k.Used = slices.Compact(used)
}
