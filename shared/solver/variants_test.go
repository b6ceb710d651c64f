package solver_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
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

// The curves have spikes, and are among enough points for correspondences and the sieve.
func TestARoamingSearchWithOutliersAgreesWithPlainBoxesAndSurvivesBeingSplit(t *testing.T) {
	inShards(t, *firstSeed, *instances/50, func(t *testing.T, seed int) {
		r := testgeom.Seeded(seed)
		dim := 2 + seed%4/3
		p, o, reached := roamingInstance(r, dim, r.Between(20, 200))
		if o.Outliers, o.Unique = r.Between(1, 4-dim), r.IntN(4) == 0; o.Metric == solver.Continuous || dim == 3 {
			o.Transform = solver.Rigid
		}
		for _, i := range r.Perm(p.Curve.Len())[:r.Between(0, o.Outliers)] {
			vec.AddScaled(p.Curve.At(i), r.Size(0.1, 100), r.Direction(dim))
		}
		got, want := inPieces(t, r, p, o), solve(t, p, o)
		if dim == 2 && o.Transform == solver.Rigid {
			want, _ = solver.SolvePlain(t.Context(), p, o)
		}
		if got.Status != solver.Optimal || want.Status != solver.Optimal || !overlap(got, want) || got.LowerBound > reached+slack {
			t.Errorf("seed %d: the plant has %g; got %+v, want %+v", seed, reached, got, want)
		}
	})
}

// The curves are long enough to grow from their sets, and each choice is solved without corners.
func TestCornersAgreeWithEveryChoiceOfVertices(t *testing.T) {
	inShards(t, *firstSeed, *instances/150, func(t *testing.T, seed int) {
		r, dim := testgeom.Seeded(seed), 2+seed%2
		p, _ := generated(planted.Params{Dimension: dim, Vertices: r.Between(8, 10), Points: r.Between(30, 300), Noise: r.Size(0.003, 0.05), Seed: r.Int64()})
		o := solver.Options{Transform: []solver.Family{solver.Rigid, solver.Similarity}[r.IntN(4-dim)], MinScale: 0.9, MaxScale: 1.1, Reflect: r.IntN(4) == 0, Threads: 1}
		want, part, outliers := newLeast(), p, r.Between(1, 2)
		for part.Curve = range testgeom.Survivors(p.Curve, outliers) {
			want.take(solve(t, part, o))
		}
		o.Outliers = outliers
		if got := solve(t, p, o); got.Status != solver.Optimal || !overlap(got, want.Result) {
			t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
		}
	})
}

func TestAMethodThatDoesNotCoverAnOptionSaysWhichDoes(t *testing.T) {
	p := plantedProblem(4, 6, 1)
	for options, want := range map[string]string{
		"method=lattice outliers=1":                      "neither outliers nor unique points; use method adaptive",
		"method=plane-sweep metric=discrete unique=true": "neither outliers nor unique points; use method adaptive or arrangement",
		"method=arrangement unique=true":                 "under the discrete metric only; use method adaptive",
		"method=arrangement outliers=1":                  "under the discrete metric only; use method adaptive",
		"method=arrangement transform=rigid":             "in any dimension; use method adaptive",
		"method=lattice metric=discrete transform=rigid": "translation only; use method adaptive or arrangement",
	} {
		if _, err := solver.Solve(t.Context(), p, optionsOf(t, options)); !errors.Is(err, solver.ErrInvalid) || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: got %v", options, err)
		}
	}
}

// The curve goes to and fro more often than there are points. At 1 a path may reuse them, and from 5 on it may wait
// halfway; but to prove that no unique path is nearer takes every order of them.
func TestAHardInstanceIsToldThatItHasNoUniquePathOrStopsWithTrueBounds(t *testing.T) {
	var p solver.Problem
	for i, r := 0, testgeom.Seeded(1); i < 24; i++ {
		p.Curve = points(2, append(p.Curve.Coords, float64(i%2*10), 0)...)
		p.Points = points(2, append(p.Points.Coords, float64(i%2*10)+0.3*r.Float64(), 0.3*r.Float64())...)
	}
	p.Points.Coords = p.Points.Coords[4:]
	if got := solve(t, p, optionsOf(t, "transform=none unique=true epsilon=1")); got.Status != solver.Infeasible {
		t.Errorf("got %+v", got)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, progress := newSearch(t, p, optionsOf(t, "transform=none unique=true")), solver.NewProgress()
	for parts := []solver.Part{solver.Opening()}; ctx.Err() == nil; {
		if lower, _, _ := progress.Bounds(); lower > 0 {
			cancel()
		}
		parts, _ = s.Merge(progress, s.Run(ctx, parts[0], 0), 1)
	}
	got, err := s.Result(progress)
	if err == nil {
		_, err = solver.Verify(t.Context(), p, got)
	}
	if err != nil || got.Status != solver.TimeLimit || got.LowerBound < 2 || got.Distance > 5.001 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestASpikeAtNullIslandIsDroppedAndCostsNoPrecision(t *testing.T) {
	clean := atMapCoordinates(plantedProblem(8, 200, 1))
	for _, options := range []string{"transform=rigid", "transform=similarity metric=discrete", "transform=translation"} {
		o := optionsOf(t, options)
		want := solve(t, joined(clean, 0, 0), o)
		for _, p := range []solver.Problem{clean, joined(clean, 0, 0)} {
			p.Curve.Coords, o.Outliers = slices.Insert(slices.Clone(p.Curve.Coords), 6, 0, 0), 1
			if got := solve(t, p, o); got.Status != solver.Optimal || !slices.Equal(got.Dropped, []int{3}) || math.Abs(got.Distance/want.Distance-1) > 2e-4 {
				t.Errorf("%s: got %+v, want %+v", options, got, want)
			}
		}
	}
}

// One vertex is enough here, and the placeholder can be put on no point exactly.
func TestTheRoundingOfAPlaceholderThatIsKeptAloneMakesNothingOptimal(t *testing.T) {
	p := solver.Problem{Curve: points(1, 0, -3.4e38), Points: points(1, 1, 2)}
	r := solver.Result{
		Status: solver.Optimal, Distance: 1, Matrix: [][]float64{{1}}, Translation: []float64{3.4e38},
		Path: []int{0}, Dropped: []int{0}, Options: solver.Options{Outliers: 1},
	}
	if _, err := solver.Verify(t.Context(), p, r); err == nil || !strings.Contains(err.Error(), "do not back the status") {
		t.Errorf("got %v", err)
	}
}
