package solver

import (
	"context"
	"fmt"
	"time"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Status says what a result proves. The slack in its definitions is 1e-9 of the larger diagonal of
// the two inputs' bounding boxes, or four units in the last place of their largest coordinate.
type Status string

// The statuses.
const (
	Optimal     Status = "optimal"     // distance - lower bound <= tolerance·distance + slack
	Approximate Status = "approximate" // finished, within the method's proven factor
	TimeLimit   Status = "time_limit"  // stopped; the best so far
	Feasible    Status = "feasible"    // distance <= epsilon + slack
	Infeasible  Status = "infeasible"  // lower bound >= epsilon
	Undecided   Status = "undecided"   // finished with epsilon between the bounds
)

// Result is a placement, its path, and a bound on all others.
type Result struct {
	Status Status `json:"status"`
	// Distance is the Fréchet distance between the placed curve and the path.
	Distance float64 `json:"distance"`
	// LowerBound is proven: no transformation of the family has a path that is nearer.
	LowerBound float64 `json:"lower_bound"`
	// The placed curve is Matrix·p + Translation, in the inputs' own coordinates.
	Matrix      [][]float64 `json:"matrix"`
	Translation []float64   `json:"translation"`
	// Path lists rows of the points, counted from 0.
	Path    []int   `json:"path,omitempty"`
	Method  Method  `json:"method"`  // the one that ran
	Samples int64   `json:"samples"` // transformations checked
	Seconds float64 `json:"seconds"`
	Options Options `json:"options"` // as asked, with the defaults filled in
}

// Place returns the curve as the result places it.
func (r Result) Place(curve geometry.Points) geometry.Points {
	placed := geometry.Points{Dim: curve.Dim, Coords: make([]float64, 0, len(curve.Coords))}
	for i := range curve.Len() {
		for d, row := range r.Matrix {
			placed.Coords = append(placed.Coords, vec.Dot(row, curve.At(i))+r.Translation[d])
		}
	}
	return placed
}

// grace is how long a stopped search may take to recompute its distance. If a path is too long for
// that, the distance reported is the least that it was shown to be within.
const grace = 600 * time.Millisecond

// Result returns the answer, or for a progress that is not done the best so far. Seconds is left 0.
func (s *Search) Result(p *Progress) (Result, error) {
	st, best := &p.state, p.state.Best
	if best == nil {
		best = s.in.Fallback()
	}
	r := Result{
		Distance: best.Distance, Matrix: best.Matrix, Translation: best.Translation, Path: best.Path,
		Method: methods[s.options.Method].name, Samples: st.Samples, Options: s.options,
	}
	if !st.Measured {
		ctx := context.Background()
		if !st.Done {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, grace)
			defer cancel()
		}
		if r.Distance = s.measure(ctx, best, best.Distance).Upper; ctx.Err() != nil {
			r.Distance = min(r.Distance, best.Distance+s.in.Margin)
		}
	}
	if st.Lower > r.Distance+s.in.Slack+s.in.Margin {
		return Result{}, fmt.Errorf("internal error: the lower bound %g exceeds the distance %g of a path", st.Lower, r.Distance)
	}
	r.LowerBound = min(st.Lower, r.Distance)
	r.Status = s.status(r, st.Done)
	return r, nil
}

func (s *Search) status(r Result, done bool) Status {
	decide, eps, slack := s.in.Decide, s.in.Epsilon, s.in.Slack
	switch {
	case decide && r.Distance <= eps+slack:
		return Feasible
	case decide && r.LowerBound >= eps && r.LowerBound > 0:
		return Infeasible
	case !decide && r.Distance-r.LowerBound <= s.options.Tolerance*r.Distance+slack:
		return Optimal
	case !done:
		return TimeLimit
	case decide:
		return Undecided
	}
	return Approximate
}
