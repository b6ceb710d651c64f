package solver_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func prepare(tb testing.TB, curve geometry.Points) *solver.Prepared {
	tb.Helper()
	prepared, err := solver.Prepare(curve)
	if err != nil {
		tb.Fatal(err)
	}
	return prepared
}

func comparisonOf(o solver.Options) solver.Comparison {
	return solver.Comparison{Metric: o.Metric, Closed: o.Closed, Partial: o.Partial, EitherWay: o.EitherWay}
}

func TestPreparedCurvesAnswerAsDistanceDoesFromManyGoroutines(t *testing.T) {
	var curves []geometry.Points
	var prepared []*solver.Prepared
	for seed := range 12 {
		curves = append(curves, testgeom.Seeded(seed).Walk(1+5*seed, 2))
		prepared = append(prepared, prepare(t, curves[seed]))
	}
	inShards(t, 0, 12*12*16, func(t *testing.T, k int) {
		a, b, o := k/16%12, k/16/12, underRule(testgeom.RuleOf(k%16))
		want := between(t, solver.Problem{Curve: curves[a], Points: curves[b]}, o).Distance
		if got, err := prepared[a].Distance(t.Context(), prepared[b], comparisonOf(o)); got != want || err != nil {
			t.Fatalf("%d: got %v, %v; want %v", k, got, err, want)
		}
		for eps, within := range map[float64]bool{want: true, want - 1e-9: false, math.Inf(1): true, 1e300: true, -1: false} {
			if got, err := prepared[a].Within(t.Context(), prepared[b], eps, comparisonOf(o)); got != within || err != nil {
				t.Fatalf("%d: at %v, got %v, %v; the distance is %v", k, eps, got, err, want)
			}
		}
	})
}

func TestPreparedCurvesRefuseWhatIsWrong(t *testing.T) {
	coords := []float64{0, 0, 1, 1}
	flat, solid := prepare(t, points(2, coords...)), prepare(t, points(3, 1, 2, 3))
	clear(coords)
	if got, err := flat.Distance(t.Context(), prepare(t, points(2, 1, 1)), solver.Comparison{}); got != math.Sqrt2 || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	within := func(second *solver.Prepared, eps float64, metric solver.Metric) error {
		_, err := flat.Within(t.Context(), second, eps, solver.Comparison{Metric: metric})
		return err
	}
	_, empty := solver.Prepare(geometry.Points{Dim: 2})
	_, small := solver.Prepare(points(1, 1e-80))
	for want, err := range map[string]error{
		"there are no points": empty, "scale them up": small, "the second has 3": within(solid, 1, ""),
		"must come from Prepare": within(new(solver.Prepared), 1, ""), "come from Prepare": within(nil, 1, ""),
		"not a number": within(flat, math.NaN(), ""), `did you mean "discrete"`: within(flat, 1, "discreet"),
	} {
		if !errors.Is(err, solver.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPreparedCurvesStopWithTheirContext(t *testing.T) {
	r := testgeom.Seeded(1)
	first, second := prepare(t, r.Points(500, 2)), prepare(t, r.Points(500, 2))
	at, _ := first.Distance(t.Context(), second, solver.Comparison{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, measured := first.Distance(ctx, second, solver.Comparison{})
	if _, decided := first.Within(ctx, second, at, solver.Comparison{}); !errors.Is(measured, context.Canceled) || !errors.Is(decided, context.Canceled) {
		t.Errorf("got %v and %v", measured, decided)
	}
}

func TestCompareAndADistanceSearchAgreeWithDistance(t *testing.T) {
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		rule := testgeom.RuleOf(seed)
		first, second := r.Pair(6, 2, rule)
		o := solver.Options{Closed: rule.Closed, Partial: rule.Partial, EitherWay: rule.EitherWay, Coupling: r.IntN(2) == 0, Threads: 1}
		if o.Metric = map[bool]solver.Metric{true: solver.Discrete}[rule.Discrete]; seed%5 == 0 {
			o.Transform = solver.Translation
		}
		want, err := solver.Distance(t.Context(), first, second, o)
		a, errA := solver.Prepare(first)
		b, errB := solver.Prepare(second)
		got, errGot := a.Compare(t.Context(), b, o)
		search, errSearch := solver.NewDistanceSearch(first, second, o)
		if got.Seconds = want.Seconds; errors.Join(err, errA, errB, errGot, errSearch) != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %+v, want %+v", seed, got, want)
		}
		progress := solver.NewProgress()
		_, err = search.Merge(progress, search.Run(t.Context(), solver.Opening(), time.Hour), 1)
		if got, errGot = search.Result(progress); errors.Join(err, errGot) != nil || got.Status != solver.Optimal || got.Path != nil || !overlap(got, want) {
			t.Fatalf("seed %d: %v, %v: a search gives %+v, want %+v", seed, err, errGot, got, want)
		}
	}
}

func TestTwoCurvesThatAreCutShortAreNotOptimalInAnyUnit(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for _, unit := range []float64{1e-6, 1, 1e6} {
		r := testgeom.Seeded(1)
		first, second := r.Points(20_000, 2), r.Points(20_000, 2)
		for at := range first.Coords {
			first.Coords[at], second.Coords[at] = unit*first.Coords[at], unit*second.Coords[at]
		}
		copy(second.At(0), first.At(0)) // so that the ends decide nothing
		copy(second.At(19_999), first.At(19_999))
		if got, err := solver.Distance(stopped, first, second, solver.Options{}); err != nil || got.Status != solver.TimeLimit {
			t.Errorf("in units of %g: %v, %+v", unit, err, got)
		}
	}
}
