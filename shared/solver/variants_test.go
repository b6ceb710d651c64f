package solver_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// least is the bracket of the least of some optima.
type least struct{ solver.Result }

func newLeast() *least { return &least{solver.Result{Distance: math.Inf(1), LowerBound: math.Inf(1)}} }

func (l *least) take(r solver.Result) {
	l.Distance, l.LowerBound = min(l.Distance, r.Distance), min(l.LowerBound, r.LowerBound)
}

func distance(t *testing.T, p solver.Problem, o solver.Options) solver.Result {
	t.Helper()
	r, err := solver.Distance(t.Context(), p.Curve, p.Points, o)
	if err != nil || r.Status != solver.Optimal || len(r.Dropped) > o.Outliers ||
		!testgeom.Within(r.Matched(p.Curve), p.Points, o.Metric == solver.Discrete, r.Distance+slack) {
		t.Fatalf("%+v with %+v: %v, %+v", p, o, err, r)
	}
	return r
}

// pivoted returns a plain instance of any family, whose pivot does not depend on which vertices are kept.
func pivoted(r testgeom.Source) instance {
	in := anyInstance(r)
	if in.Outliers, in.Unique = 0, false; in.Pivot == nil {
		in.Pivot = in.Curve.Mean()
	}
	return in
}

func TestOutliersAgreeWithEveryChoiceOfVertices(t *testing.T) {
	inShards(t, *firstSeed, *instances/3, func(t *testing.T, seed int) {
		r := testgeom.Seeded(seed)
		in, outliers, ask := pivoted(r), r.Between(1, 2), []func(*testing.T, solver.Problem, solver.Options) solver.Result{solve, solve, distance}[r.IntN(3)]
		in.Unique = r.IntN(4) == 0
		if spike := r.Between(-2, in.Curve.Len()-1); spike >= 0 && in.Curve.Len() > outliers+1 {
			in.Curve.At(spike)[0] += math.Round(r.Size(1, 1000))
		}
		if isFlatAndDear(in.Problem, in.Options) {
			in.Transform = solver.Rotation
		}
		want, part := newLeast(), in
		for part.Curve = range testgeom.Survivors(in.Curve, outliers) {
			if slices.Max(part.Curve.Coords) < 30 { // or else it is far from the best
				want.take(ask(t, part.Problem, part.Options))
			}
		}
		in.Outliers = outliers
		if got := ask(t, in.Problem, in.Options); !overlap(got, want.Result) || !closes(got, slack) {
			t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
		}
	})
}

func TestUniquePointsAgreeWithEveryPath(t *testing.T) {
	inShards(t, *firstSeed, *instances/6, func(t *testing.T, seed int) {
		r := testgeom.Seeded(seed)
		in := pivoted(r)
		in.Points.Coords = in.Points.Coords[:in.Points.Dim*min(4, in.Points.Len())]
		in.Curve.Coords = slices.Concat(in.Curve.Coords, in.Curve.At(r.IntN(in.Curve.Len()))) // it comes back
		if isFlatAndDear(in.Problem, in.Options) {
			in.Transform = solver.Rotation
		}
		want := newLeast()
		for path := range testgeom.UniquePaths(in.Points.Len(), in.Cover == solver.AllPoints) {
			want.take(distance(t, solver.Problem{Curve: in.Curve, Points: in.Points.Select(path)}, in.Options))
		}
		in.Unique = true
		for in.Method = range methodsFor(in.Problem, in.Options) {
			if got := solve(t, in.Problem, in.Options); !overlap(got, want.Result) || !closes(got, slack) {
				t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
			}
		}
	})
}
