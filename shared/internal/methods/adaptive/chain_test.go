package adaptive

import (
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

// longestChain ends the chains that steering draws out, by halving one side again and again.
const longestChain = 150

// follow steps through the cells that hold the match and no others, until the bound allows for it.
// It calls before ahead of each step.
func (m match) follow(t *testing.T, seed int, w *walker, cells []cell, before func()) {
	t.Helper()
	w.begin(search.Round{})
	for _, c := range cells {
		w.stack.push(&c)
	}
	for step := 0; step < longestChain && !m.allows(min(w.bound, w.aim.target())); step++ {
		held := m.holding(w.stack.drain())
		if len(held) == 0 {
			t.Fatalf("seed %d: the match at %g is lost after %d steps, and the bound is %g", seed, m.distance, step, min(w.bound, w.aim.target()))
		}
		for _, encoded := range held {
			w.stack.values = append(w.stack.values, encoded...)
		}
		before()
		w.step()
	}
}

func TestAMatchAtTheLimitIsFollowedFromTheRootsUntilItsCellSettles(t *testing.T) {
	for seed := range 150 {
		r := testgeom.Seeded(seed)
		m := newMatch(r, anyVersion(r))
		w := m.tightRunner(New(m.in)).walker
		m.follow(t, seed, w, w.roots(w.aim.eps()), func() {})
	}
}

func TestAMatchAtTheLimitIsFollowedInTheCornerOfACell(t *testing.T) {
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		m := newMatch(r, anyVersion(r))
		w := m.tightRunner(New(m.in)).walker
		m.follow(t, seed, w, []cell{{Cell: m.cornered(r, m.distance*r.Size(0.01, 10))}}, func() {})
	}
}

func TestAMatchIsFollowedWhileTheTargetFalls(t *testing.T) {
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		m := newMatch(r, anyVersion(r))
		w := m.runner(New(m.in)).walker
		m.follow(t, seed, w, []cell{{Cell: m.cornered(r, m.distance*r.Size(0.1, 10))}}, func() {})
	}
}

// faltering is a check that is often stopped, before it has an answer or any contact of a clause.
type faltering struct {
	cpsm.Check
	limits *cpsm.Limits
	random testgeom.Source
}

func (f faltering) stops() bool {
	if f.random.IntN(4) == 0 {
		f.limits.Stop.Store(true)
	}
	return f.limits.Stop.Load()
}

func (f faltering) Within(curve cpsm.Curve, eps float64) cpsm.Verdict {
	if f.stops() {
		return cpsm.Unknown
	}
	return f.Check.Within(curve, eps)
}

func (f faltering) Explain(probe cpsm.Check, clause *contact.Clause) {
	if !f.stops() {
		f.Check.Explain(probe, clause)
	}
}

// undecided is a check that is always out of effort.
type undecided struct{ cpsm.Check }

func (undecided) Within(cpsm.Curve, float64) cpsm.Verdict { return cpsm.Unknown }

func TestAMatchIsFollowedThroughChecksThatAreCutShort(t *testing.T) {
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		m := newMatch(r, anyVersion(r))
		w := m.tightRunner(New(m.in)).walker
		w.check = faltering{w.check, &w.thread.Limits, r}
		if w.refuter.check = w.check; seed%4 == 0 {
			w.thread.Probe = undecided{}
		}
		m.follow(t, seed, w, []cell{{Cell: m.cornered(r, m.distance)}}, func() { w.thread.Limits.Stop.Store(false) })
	}
}

// hesitant is a check that has no answer until it is given more than the usual effort.
type hesitant struct {
	cpsm.Check
	limits *cpsm.Limits
}

func (h hesitant) Within(curve cpsm.Curve, eps float64) cpsm.Verdict {
	if verdict := h.Check.Within(curve, eps); h.limits.Effort > search.SearchEffort {
		return verdict
	}
	return cpsm.Unknown
}

func TestAMatchIsFollowedThroughChecksThatNeedMoreEffort(t *testing.T) {
	for seed := range 100 {
		r := testgeom.Seeded(seed)
		m := newMatch(r, search.Version{Discrete: true, Family: shifts})
		w := m.tightRunner(New(m.in)).walker
		w.check = hesitant{w.check, &w.thread.Limits}
		m.follow(t, seed, w, []cell{{Cell: m.cornered(r, m.distance/4)}}, func() {})
	}
}

// Its cells follow the points with the first vertex that is kept, which may be any of several.
func TestAShiftedMatchWithOutliersIsFollowedFromItsAnchor(t *testing.T) {
	for seed := range 150 {
		r := testgeom.Seeded(seed)
		m := newMatch(r, search.Version{Discrete: r.IntN(2) == 0, Family: shifts, Outliers: r.Between(1, 2)})
		w := m.tightRunner(New(m.in)).walker
		m.follow(t, seed, w, w.roots(w.aim.eps()), func() {})
	}
}
