package solver_test

import (
	"context"
	"encoding/json"
	"errors"
	"iter"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func underRule(rule frechet.Rule) solver.Options {
	o := solver.Options{Closed: rule.Closed, Partial: rule.Partial, EitherWay: rule.EitherWay, Threads: 1}
	if rule.Discrete {
		o.Metric = solver.Discrete
	}
	return o
}

// between verifies every result, as it is read back from its JSON.
func between(t *testing.T, p solver.Problem, o solver.Options) solver.Result {
	t.Helper()
	result, err := solver.Distance(t.Context(), p.Curve, p.Points, o)
	var stored solver.Result
	text, _ := json.Marshal(result)
	if err = errors.Join(err, json.Unmarshal(text, &stored)); err == nil {
		_, err = solver.Verify(t.Context(), p, stored)
	}
	if err != nil || (result.Coupling != nil) != o.Coupling || (result.From != nil) != (o.Closed || o.Partial || o.EitherWay) {
		t.Fatalf("%+v: %v, %s", p, err, text)
	}
	return result
}

func TestEveryRuleHasItsDistanceItsStretchAndItsCoupling(t *testing.T) {
	inShards(t, *firstSeed, 8**instances, func(t *testing.T, seed int) {
		r, rule := testgeom.Seeded(seed), testgeom.RuleOf(seed%16)
		var p solver.Problem
		p.Curve, p.Points = r.Pair(r.Between(2, 24), r.Between(1, 4), rule)
		o := underRule(rule)
		plain := between(t, p, o)
		o.Coupling = true
		got := between(t, p, o)
		if got.Status != solver.Optimal || got.Distance != plain.Distance || got.Distance-got.LowerBound > 1e-10 {
			t.Fatalf("seed %d: got %+v, and without the coupling %+v", seed, got, plain)
		}
		if got.LowerBound > 1e-10 && testgeom.WithinRule(p.Curve, p.Points, rule, got.LowerBound-1e-10) {
			t.Fatalf("seed %d: the plain diagram beats %+v", seed, got)
		}
		if a, b := got.Bottleneck(p); math.Abs(vec.Dist(a, b)-got.Distance) > 1e-10 {
			t.Fatalf("seed %d: %v and %v are not %g apart", seed, a, b, got.Distance)
		}
	})
}

// stretches yields what a rule allows of a curve, between positions that are a step apart.
func stretches(curve geometry.Points, rule frechet.Rule, step float64) iter.Seq[geometry.Points] {
	lap, ways := float64(frechet.Edges(curve, rule.Closed)), []geometry.Points{curve}
	if rule.Closed {
		ring := curve.Coords[:int(lap)*curve.Dim]
		ways[0].Coords = slices.Concat(ring, ring, curve.At(0))
	}
	if rule.EitherWay {
		ways = append(ways, testgeom.Reversed(ways[0]))
	}
	last := float64(ways[0].Len() - 1)
	return func(yield func(geometry.Points) bool) {
		for _, way := range ways {
			for from := 0.0; from <= min(lap, last); from += step {
				for to := from; to <= min(from+lap, last); to += step {
					if (rule.Partial || to-from == min(lap, last)) && !yield(testgeom.Between(way, from, to)) {
						return
					}
				}
			}
		}
	}
}

// The best of all stretches is the answer under the discrete metric, and an upper bound on it under the other.
func TestRulesUnderAFamilyAgreeWithEveryStretchByItself(t *testing.T) {
	families := []solver.Family{solver.Translation, solver.Rotation, solver.Scaling, solver.Rigid, solver.Similarity, solver.Affine}
	inShards(t, *firstSeed, *instances/2, func(t *testing.T, seed int) {
		r, rule := testgeom.Seeded(seed), testgeom.RuleOf(2+seed%14)
		o, dim := underRule(rule), 2+r.IntN(4)/3
		o.Transform, o.Reflect, o.Pivot, o.Coupling = families[r.IntN(6-2*(dim-2))], r.IntN(3) == 0, r.Points(1, dim).Coords, true
		o.MinScale, o.MaxScale, o.TimeLimit = 0.9, 1.1, 200*time.Millisecond
		p := solver.Problem{Curve: r.Awkward(r.Between(1, 5), dim), Points: r.Awkward(r.Between(1, 4), dim)}
		got, first, least, lowest := between(t, p, o), p.Curve, math.Inf(1), math.Inf(1)
		if !rule.Partial && rule.Closed {
			first.Coords = slices.Concat(first.Coords, first.At(0))
		}
		for _, o.Method = range []solver.Method{solver.Arrangement, solver.Lattice} {
			if other, err := solver.Distance(t.Context(), p.Curve, p.Points, o); err == nil && !overlap(got, other) {
				t.Fatalf("seed %d: %+v contradicts %+v", seed, other, got)
			}
		}
		o.Closed, o.Partial, o.EitherWay, o.Coupling, o.Method, o.TimeLimit = false, false, false, false, "", 20*time.Millisecond
		for stretch := range stretches(p.Points, rule, map[bool]float64{true: 1, false: 0.5}[rule.Discrete]) {
			one := between(t, solver.Problem{Curve: first, Points: stretch}, o)
			least, lowest = min(least, one.Distance), min(lowest, one.LowerBound)
		}
		if got.LowerBound > least+slack || rule.Discrete && got.Distance < lowest-slack {
			t.Fatalf("seed %d: got %+v, but the stretches are between %g and %g", seed, got, lowest, least)
		}
	})
}

// A planted motion bounds the answer for curves that are long enough to have stretches left out.
func TestNoBoundExceedsAPlantedMatchOfTwoCurves(t *testing.T) {
	inShards(t, *firstSeed, *instances/6, func(t *testing.T, seed int) {
		r, rule := testgeom.Seeded(seed), testgeom.RuleOf(seed%16)
		var p solver.Problem
		p.Curve, p.Points = r.Pair(int(r.Size(20, 500)), 2, rule)
		o := underRule(rule)
		planted, turn := between(t, p, o), 0.0
		if o.Transform = []solver.Family{solver.Translation, solver.Rigid, solver.Rigid, solver.Similarity}[r.IntN(4)]; o.Transform != solver.Translation {
			turn = 7 * r.Float64()
		}
		p.Curve, o.Coupling, o.TimeLimit = transformed(p.Curve, turn, 9*r.Signed(), r.Signed()), true, 200*time.Millisecond
		got := between(t, p, o)
		o.Transform, o.Coupling, o.TimeLimit = solver.None, false, 0
		least, placed := planted.Distance, got.Place(p.Curve)
		for range 50 {
			step := got.Distance * r.Size(1e-4, 1)
			near := solver.Problem{Curve: transformed(placed, turn*step*r.NormFloat64()/50, step*r.NormFloat64(), step*r.NormFloat64()), Points: p.Points}
			least = min(least, between(t, near, o).Distance)
		}
		if got.LowerBound > least+slack {
			t.Fatalf("seed %d: a placement has %g, below the bound of %+v", seed, least, got)
		}
	})
}

func TestAPathAndACurveWithOutliersHaveACoupling(t *testing.T) {
	inShards(t, *firstSeed, *instances, func(t *testing.T, seed int) {
		p, o := smallInstance(testgeom.Seeded(seed))
		o = varied(testgeom.Seeded(seed), o)
		o.Coupling = true
		for _, got := range []solver.Result{solve(t, p, o), between(t, p, o)} {
			if len(got.Coupling) == 0 || slices.ContainsFunc(got.Coupling, func(pair [2]float64) bool { return slices.Contains(got.Dropped, int(pair[0])) }) {
				t.Fatalf("seed %d: %+v", seed, got)
			}
		}
	})
}

// square starts at a corner, and hook goes backwards over that.
var square, hook = points(2, 0, 0, 4, 0, 4, 4, 0, 4), points(2, 2, 0, 0, 0, 0, 1)

func TestPositionsCountTheVerticesAsTheyWereGiven(t *testing.T) {
	again := points(2, 0, 0, 4, 0, 4, 4, 0, 4, 0, 0)
	for _, second := range []geometry.Points{square, again} {
		got := between(t, solver.Problem{Curve: hook, Points: second}, solver.Options{Closed: true, Partial: true, EitherWay: true, Coupling: true})
		if got.Distance != 0 || *got.From != 0.5 || *got.To != 3.75 || !*got.Reversed || !reflect.DeepEqual(got.Coupling, [][2]float64{{0, 0.5}, {1, 0}, {2, 3.75}}) {
			t.Errorf("got %+v from %v to %v", got, *got.From, *got.To)
		}
		got = between(t, solver.Problem{Curve: points(2, 4, 1, 4, 4, 0, 4, 0, 0, 4, 0), Points: second}, solver.Options{Closed: true, Coupling: true})
		if last := len(got.Coupling) - 1; got.Distance > 1e-14 || *got.From != 1.25 || *got.To != 1.25 || *got.Reversed || got.Coupling[last] != [2]float64{5, 1.25} {
			t.Errorf("got %+v from %v to %v", got, *got.From, *got.To)
		}
	}
}

func TestVerifyRefusesForgedStretchesAndCouplings(t *testing.T) {
	p := solver.Problem{Curve: hook, Points: square}
	for want, forge := range map[string]func(r *solver.Result){
		"and the distance to that is":     func(r *solver.Result) { r.Options.Closed = false },
		"lacks from, to or reversed":      func(r *solver.Result) { r.To = nil },
		"the position 4.5 is not on":      func(r *solver.Result) { r.To = new(4.5) },
		"the match from 0.6 to 3.75 is":   func(r *solver.Result) { r.From = new(0.6) },
		"the match from 0.5 to 3.75 is":   func(r *solver.Result) { r.Reversed = new(false) },
		"lacks its coupling":              func(r *solver.Result) { r.Coupling = nil },
		"does not go from 0.5 to 3.75":    func(r *solver.Result) { r.Coupling[0][1] = 0.4 },
		"pair 1 of the coupling does not": func(r *solver.Result) { r.Coupling = slices.Delete(r.Coupling, 1, 2) },
		"pair 2 of the coupling does not": func(r *solver.Result) {
			r.Coupling = slices.Insert(r.Coupling, 1, [2]float64{1, 0.25}, [2]float64{0.5, 0})
		},
		"not on the matched curve": func(r *solver.Result) { r.Coupling[1][0] = math.NaN() },
		"longest leash is 1,": func(r *solver.Result) {
			r.Coupling = slices.Insert(r.Coupling, 1, [2]float64{0.5, 0})
		},
		"does not get to the end":       func(r *solver.Result) { r.Coupling[2][0] = 1.5 },
		"a path through points chooses": func(r *solver.Result) { r.Path = []int{0} },
	} {
		r := between(t, p, solver.Options{Closed: true, Partial: true, EitherWay: true, Coupling: true})
		forge(&r)
		if _, err := solver.Verify(t.Context(), p, r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRulesAreRefusedWhereTheyDoNotApply(t *testing.T) {
	for want, o := range map[string]solver.Options{
		"outliers cannot be combined with partial": {Partial: true, Outliers: 1},
		"two rings under the discrete metric only": {Closed: true, Transform: solver.Translation, Method: solver.Arrangement},
		"it covers rings and stretches under the":  {Partial: true, Transform: solver.Translation, Method: solver.Lattice},
	} {
		if _, err := solver.Distance(t.Context(), hook, square, o); !errors.Is(err, solver.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTwoCurvesThatAreStoppedHaveATrueAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	stopped := 0
	for seed := range testgeom.Seeds(64) {
		r := testgeom.Seeded(seed)
		p, o := solver.Problem{Curve: r.Points(200, 2), Points: r.Points(200, 2)}, underRule(testgeom.RuleOf(seed%16))
		o.Coupling = true
		got, err := solver.Distance(ctx, p.Curve, p.Points, o)
		if err == nil {
			_, err = solver.Verify(t.Context(), p, got)
		}
		if err != nil || !overlap(got, between(t, p, o)) {
			t.Fatalf("seed %d: %v, between %v and %v", seed, err, got.LowerBound, got.Distance)
		}
		if got.Status == solver.TimeLimit {
			stopped++
		}
	}
	if stopped < testgeom.Seeds(32) {
		t.Errorf("only %d were stopped", stopped)
	}
}
