package search_test

import (
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// atOne is an instance whose only sample has the distance 1.
func atOne(decide bool) *search.Instance {
	return search.NewInstance(search.Spec{Curve: points(1, 0, 4), Points: points(1, 1, 4), Tolerance: 1e-6, Decide: decide, Epsilon: 0.5})
}

// A sample is built one margin above the distance, and rounding may put it one more margin higher.
func TestADecisionProvesOnlyWhatNoSamplePasses(t *testing.T) {
	in, part := atOne(false), search.Part{To: 5}
	for margins, passes := range map[float64]bool{1.9: true, 2.1: false} {
		d, eps := search.NewDecision(in.NewThread(search.NewBest(), false)), 1-margins*in.Margin
		d.Begin(eps)
		d.Check(in.Space.Identity())
		bound, rest := d.End(part, 3)
		if d.Radius != eps+in.Margin || passes && (bound != 0 || rest != nil) || !passes && (bound != eps || rest == nil || rest.From != 3) {
			t.Errorf("%g margins below: got %g and %+v for the radius %g", margins, bound, rest, d.Radius)
		}
		if d.Begin(0.5); d.Passed() {
			t.Errorf("%g margins below: the next round has passed too", margins)
		}
	}
}

func TestADecisionThatPassedElsewhereProvesNothing(t *testing.T) {
	thread := atOne(false).NewThread(search.NewBest(), false)
	d := search.NewDecision(thread)
	d.Begin(2)
	thread.Best.Lower(2)
	if bound, rest := d.End(search.Part{To: 5}, 3); bound != 0 || rest != nil {
		t.Errorf("got %g and %+v", bound, rest)
	}
}

func TestBisectionAsksBelowWhatHasPassed(t *testing.T) {
	in := atOne(false)
	goal := in.Goal(1)
	for _, c := range []struct {
		search.Standing
		want float64
	}{
		{search.Standing{}, goal},
		{search.Standing{Lower: 0.5, Count: 2, Rounds: []search.Round{{Epsilon: 0.5}}}, (0.5 + goal) / 2},
		{search.Standing{Count: 1, Rounds: []search.Round{{Epsilon: goal}}}, goal - 4*in.Margin},
		{search.Standing{Lower: goal}, 0},
		{search.Standing{Count: 201}, 0},
	} {
		c.Ceiling = 1
		if eps, more := in.Bisect(c.Standing); eps != c.want || more != (c.want > 0) {
			t.Errorf("%+v: got %g, %v", c, eps, more)
		}
	}
	if eps, _ := atOne(true).Bisect(search.Standing{Ceiling: 1, Count: 2}); eps != 0.5 {
		t.Errorf("a decision at 0.5 asks for %g", eps)
	}
}
