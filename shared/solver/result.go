package solver

import (
	"context"
	"fmt"
	"time"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Status says what a result proves. The slack in its definitions comes from the match alone. It is 1e-9
// of the size of the placed curve with its pivot, or of epsilon, or a few units in the last place of
// the path's coordinates and of the terms of Matrix·p + Translation, whichever is most.
type Status string

// The statuses.
const (
	Optimal     Status = "optimal"     // distance - lower bound <= tolerance·distance + slack
	Approximate Status = "approximate" // finished, within the method's proven factor or as near as floating point allows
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
	Path []int `json:"path,omitempty"`
	// Dropped lists the vertices of the curve that the match does without, counted from 0 and in rising order.
	Dropped []int `json:"dropped,omitempty"`
	// From and To are the positions on the second curve at which the match starts and ends, and Reversed says whether it
	// goes backwards. They are set after Closed, Partial or EitherWay. A position is the number of a vertex, counted from 0,
	// plus a fraction of the way to the next.
	From     *float64 `json:"from,omitempty"`
	To       *float64 `json:"to,omitempty"`
	Reversed *bool    `json:"reversed,omitempty"`
	// Coupling, if it was asked for, is a best traversal: pairs of a position on the curve and one on the path or the second
	// curve. From one pair to the next, both go straight and at an even pace. A fraction leads to the next vertex that is kept.
	Coupling [][2]float64 `json:"coupling,omitempty"`

	Method  Method  `json:"method"`  // the one that ran
	Samples int64   `json:"samples"` // transformations checked
	Seconds float64 `json:"seconds"`
	Options Options `json:"options"` // as asked, with the defaults filled in
	// Notes say what the answer does not determine, and why it is only approximate.
	Notes []string `json:"notes,omitempty"`
}

// Place returns the curve as the result places it, with all its vertices.
func (r Result) Place(curve geometry.Points) geometry.Points {
	placed := geometry.Points{Dim: curve.Dim, Coords: make([]float64, 0, len(curve.Coords))}
	for i := range curve.Len() {
		for d, row := range r.Matrix {
			placed.Coords = append(placed.Coords, vec.Dot(row, curve.At(i))+r.Translation[d])
		}
	}
	return placed
}

// Matched returns the placed curve without the dropped vertices. That is the curve which the distance is of.
func (r Result) Matched(curve geometry.Points) geometry.Points {
	return r.Place(region.Without(curve, r.Dropped))
}

func (r *Result) ofTwoCurves() bool { return r.Path == nil }

func (r *Result) placement() *search.Placement {
	return &search.Placement{Matrix: r.Matrix, Translation: r.Translation, Path: r.Path, Dropped: r.Dropped, Distance: r.Distance}
}

// grace is how long a stopped search may take to recompute its distance. If a path is too long for
// that, the distance reported is the least that it was shown to be within.
const grace = 600 * time.Millisecond

// Result returns the answer, or for a progress that is not done the best so far. Seconds is left 0.
func (s *Search) Result(p *Progress) (Result, error) {
	st, best := &p.state, p.state.Best
	if best == nil {
		best = s.regions[0].in.Fallback()
	}
	r := Result{
		Distance: best.Distance, Matrix: best.Matrix, Translation: best.Translation, Path: best.Path, Dropped: best.Dropped,
		Method: methods[s.options.Method].name, Samples: st.Samples, Options: s.options,
	}
	if shown := s.options.Coupling || s.options.chooses(); !st.Measured || shown {
		ctx := context.Background()
		if !st.Done {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, grace)
			defer cancel()
		}
		m, err := s.measure(ctx, best, s.options.Coupling)
		if err != nil {
			return Result{}, err
		}
		if r.Distance = m.Width; m.stopped && !shown {
			r.Distance = min(r.Distance, best.Distance+s.margin)
		}
		s.describe(&r, &m)
	}
	r.LowerBound = min(st.Lower, r.Distance)
	if slack := s.judge(&r, st.Done, s.factor() == 1 && r.Method != Lattice); st.Lower > r.Distance+slack.full()+s.margin {
		return Result{}, fmt.Errorf("internal error: the lower bound %g exceeds the distance %g of a path", st.Lower, r.Distance)
	}
	return r, nil
}

// judge gives a result its status and its notes. An exact method would have closed its gap in exact arithmetic.
func (q *question) judge(r *Result, done, exact bool) slack {
	q = q.along(r)
	slack := q.slackOf(r.placement())
	r.Status = q.status(r, slack, done)
	r.Notes = q.notes(r, slack, exact)
	return slack
}

// status returns the most that a result's numbers back. An epsilon that is within the slack of the
// distance and yet proven out of reach is infeasible, unless the two differ only by rounding.
func (q *question) status(r *Result, slack slack, done bool) Status {
	switch feasible := q.backs(r, Feasible, slack); {
	case q.backs(r, Infeasible, slack) && (!feasible || r.Distance > q.spec.Epsilon+slack.rounding):
		return Infeasible
	case feasible:
		return Feasible
	case q.backs(r, Optimal, slack):
		return Optimal
	case !done:
		return TimeLimit
	case q.spec.Decide:
		return Undecided
	}
	return Approximate
}

// backs reports whether a result's numbers meet the definition of a status.
func (q *question) backs(r *Result, status Status, slack slack) bool {
	decide, eps := q.spec.Decide, q.spec.Epsilon
	switch status {
	case Feasible:
		return decide && r.Distance <= eps+slack.granted()
	case Infeasible:
		return decide && r.LowerBound >= eps && r.LowerBound > 0
	case Optimal:
		return !decide && r.Distance-r.LowerBound <= q.options.Tolerance*r.Distance+slack.granted()
	case Approximate:
		return !decide
	case Undecided:
		return decide
	}
	return status == TimeLimit
}
