package solver_test

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func points(dim int, coords ...float64) geometry.Points {
	return geometry.Points{Dim: dim, Coords: coords}
}

// Each value follows from the picture that the name gives.
func TestDegenerateInput(t *testing.T) {
	square := points(2, 0, 0, 1, 0, 1, 1, 0, 1, 0, 0)
	for name, c := range map[string]struct {
		curve, points geometry.Points
		options       solver.Options
		want          float64
	}{
		"one vertex on one point": {points(2, 0.1, 0.2), points(2, 0.7, 1e7), solver.Options{}, 0},
		"all zero":                {points(3, 0, 0, 0), points(3, 0, 0, 0), solver.Options{Transform: solver.Affine}, 0},
		"one vertex between all":  {points(2, 9, 9), points(2, 0, 0, 6, 8), solver.Options{Cover: solver.AllPoints}, 5},
		"pauses and repeats":      {points(1, 0, 0, 4, 4), points(1, 1, 1, 3, 3), solver.Options{Cover: solver.AllPoints}, 1},
		"a closed curve, tilted":  {square, points(2, 0, 0, 0.6, 0.8, -0.2, 1.4, -0.8, 0.6), solver.Options{Transform: solver.Rigid}, 0},
		"shrunk onto one point":   {square, points(2, 5, 5), solver.Options{Transform: solver.Similarity}, math.Sqrt2 / 4},
		"a corner is cut":         {points(2, 0, 0, 5, 1, 10, 0), points(2, 0, 0, 10, 0), solver.Options{}, 0.5},
		"a curve doubles back":    {points(1, 0, 6, 4, 10), points(1, 0, 10), solver.Options{Transform: solver.None}, 1},
		"a rod that can spin":     {points(3, 0, 0, 0, 10, 0, 0), points(3, 1, 1, 1, 1, 9, 1), solver.Options{Transform: solver.Rigid, Tolerance: 1e-9}, 1},
		"a far pivot":             {points(2, 0, 0, 2, 0), points(2, 0, 1, 2, 1), solver.Options{Transform: solver.Rotation, Pivot: []float64{1, -1e6}}, 1},
		"a point on the pivot":    {points(2, 3, 4, 1, 0), points(2, 0, 0), solver.Options{Transform: solver.Rotation, Pivot: []float64{0, 0}}, 5},
		"shrunk to the pivot":     {points(2, 3, 4, 1, 0), points(2, 0, 0), solver.Options{Transform: solver.Scaling, Pivot: []float64{0, 0}}, 2.5},
		"tiny coordinates":        {points(1, 0, 4e-40), points(1, 1e-40, 3e-40), solver.Options{}, 1e-40},
		"huge coordinates":        {points(2, 0, 0, 4e50, 0), points(2, 0, 1e50, 0, 3e50), solver.Options{Transform: solver.Rigid}, 1e50},
	} {
		t.Run(name, func(t *testing.T) {
			p, o, allowed := solver.Problem{Curve: c.curve, Points: c.points}, c.options.WithDefaults(), 1e-4*c.want
			if c.want == 0 {
				allowed = slack
			}
			for o.Method = range methodsFor(p, o) {
				got := solve(t, p, o)
				if !closes(got, allowed) || got.Distance < c.want-allowed || got.Distance > factor(o)*(c.want+allowed) || got.LowerBound > c.want {
					t.Errorf("got %+v, want %g", got, c.want)
				}
			}
		})
	}
}

func TestBadRequestsSayWhy(t *testing.T) {
	small, large := plantedProblem(5, 20, 1), plantedProblem(10, 10_000, 1)
	for want, c := range map[string]struct {
		solver.Problem
		solver.Options
	}{
		"the curve: there are no points":        {solver.Problem{Points: small.Points}, solver.Options{}},
		"2 dimensions, but the points have 3":   {solver.Problem{Curve: small.Curve, Points: points(3, 1, 2, 3)}, solver.Options{}},
		"needs 2 or 3 dimensions":               {solver.Problem{Curve: points(1, 0), Points: points(1, 0)}, solver.Options{Transform: solver.Rigid}},
		`did you mean "rigid"`:                  {small, solver.Options{Transform: "ridgid"}},
		"scale 2:1 is impossible":               {small, solver.Options{MinScale: 2, MaxScale: 1}},
		"the pivot has 3 coordinates":           {small, solver.Options{Transform: solver.Rotation, Pivot: []float64{0, 0, 0}}},
		"tolerance 1e-12":                       {small, solver.Options{Tolerance: 1e-12}},
		"epsilon NaN":                           {small, solver.Options{Epsilon: new(math.NaN())}},
		"translation only; use method adaptive": {small, solver.Options{Method: solver.Lattice, Transform: solver.Rigid}},
		"1.0e+10 samples a round, too many to finish; use method adaptive": {large, solver.Options{Method: solver.Arrangement, Metric: solver.Discrete}},
	} {
		if _, err := solver.Solve(t.Context(), c.Problem, c.Options); !errors.Is(err, solver.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOptionsSurviveTheirText(t *testing.T) {
	given := map[string]string{
		"metric": "discrete", "cover": "all", "transform": "affine", "scale": "0.8:1.25", "pivot": "1,-2.5", "reflect": "true",
		"epsilon": "0", "method": "lattice", "tolerance": "1e-09", "approx": "0.25", "time_limit": "1m30s", "outliers": "3", "unique": "true",
		"closed": "true", "partial": "true", "either_way": "true", "coupling": "true", "top": "2",
	}
	var o solver.Options
	for _, name := range solver.OptionNames() {
		if err := o.Set(name, given[name]); err != nil || o.Text(name) != given[name] {
			t.Errorf("%s: %v, %q", name, err, o.Text(name))
		}
	}
	for name, text := range map[string]string{"scale": "0:0", "tolerance": "0", "approx": "0", "metric": "", "time_limit": "30"} {
		if err := o.Set(name, text); err == nil || o.Text(name) != given[name] {
			t.Errorf("%s=%q: got %v, and %q", name, text, err, o.Text(name))
		}
	}
}

func TestTheTimeLimitGivesTrueBounds(t *testing.T) {
	p := plantedProblem(30, 3000, 1)
	want := solve(t, p, solver.Options{})
	got, err := solver.Solve(t.Context(), p, solver.Options{Transform: solver.Affine, TimeLimit: 20 * time.Millisecond})
	if err == nil {
		_, err = solver.Verify(t.Context(), p, got)
	}
	if err != nil || got.Status != solver.TimeLimit || got.LowerBound > want.Distance {
		t.Errorf("%v, %+v", err, got)
	}
}

func TestTwoCurvesMoveOnlyIfAsked(t *testing.T) {
	first, second := points(2, 0, 0, 5, 1, 10, 0), points(2, 0, 3, 10, 3)
	for family, want := range map[solver.Family]float64{"": 3, solver.Translation: 0.5} {
		got, err := solver.Distance(t.Context(), first, second, solver.Options{Transform: family})
		if err != nil || got.Status != solver.Optimal || got.LowerBound > want || !testgeom.Close(got.Distance, want, 1e-4) {
			t.Errorf("%q: %v, %+v", family, err, got)
		}
	}
}

// The distance of two fixed curves is bracketed, and only the lower end is proven.
func TestTheBoundOfTwoFixedCurvesIsNotAboveTheirDistance(t *testing.T) {
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		first, second := r.Points(r.Between(2, 6), 2), r.Points(r.Between(2, 6), 2)
		got, err := solver.Distance(t.Context(), first, second, solver.Options{})
		if err != nil || got.Status != solver.Optimal || got.LowerBound > 0 && testgeom.Within(first, second, false, got.LowerBound) {
			t.Errorf("seed %d: %v, %+v", seed, err, got)
		}
	}
}

func TestLongCurvesUnderARigidMotion(t *testing.T) {
	spiral := geometry.Points{Dim: 2}
	for i := range 10_000 {
		sin, cos := math.Sincos(float64(i) / 500)
		spiral.Coords = append(spiral.Coords, float64(i)*cos, float64(i)*sin)
	}
	for _, metric := range []solver.Metric{solver.Continuous, solver.Discrete} {
		got, err := solver.Distance(t.Context(), transformed(spiral, 2, 30, -7), spiral, solver.Options{Metric: metric, Transform: solver.Rigid})
		if err != nil || got.Status != solver.Optimal || got.Distance > 1e-4 || got.Path != nil {
			t.Errorf("%s: %v, %+v", metric, err, got)
		}
	}
}
