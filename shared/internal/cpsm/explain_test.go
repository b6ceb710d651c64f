package cpsm_test

import (
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

// explainCell parts some curves of a cell into matches and others, and has each of the others explained.
// Some explanations run out of work.
func explainCell(t *testing.T, v version, seed int, r testgeom.Source, curve geometry.Points, tree *spatial.Tree, size float64) (asked, explained int) {
	limits := unlimited()
	cell, check, probe := loosen(r, curve, size), v.make(curve.Len(), tree, limits), v.make(curve.Len(), tree, unlimited())
	eps := max(0.01, least(probe, still(curve), 11)-size*(r.Float64()-0.3)/2)
	var matches []geometry.Points
	var clauses []contact.Clause
	passes := check.Within(cell, eps+1e-12) == cpsm.Yes
	for range 12 {
		sample, clause := cell.extreme(r), contact.Clause{}
		if probe.Within(sample, eps) == cpsm.Yes {
			matches = append(matches, sample.points)
			continue
		}
		if clause.Reset(tree.Points); !passes {
			continue
		}
		limits.Until = (limits.Work + int64(r.Size(1, 300))) * int64(r.IntN(8)/7)
		check.Explain(probe, &clause)
		if asked++; !clause.Abandoned() {
			explained, clauses = explained+1, append(clauses, clause)
			if holds(&clause, sample.points, tree.Points, eps-1e-9) {
				t.Fatalf("seed %d: the probe meets one of %+v", seed, clause.Contacts())
			}
		}
	}
	if len(matches) > 0 && !passes {
		t.Fatalf("seed %d: the cell fails at %g", seed, eps)
	}
	if clause := broken(clauses, matches, tree.Points, eps+1e-9); clause != nil {
		t.Fatalf("seed %d: a match has none of %+v", seed, clause.Contacts())
	}
	return asked, explained
}

func TestAClauseHoldsAtEveryMatchAndFailsAtItsProbe(t *testing.T) {
	forEachShape(t, func(t *testing.T, s shape) {
		asked, explained := 0, 0
		for seed := range s.seeds {
			r := testgeom.Seeded(seed)
			curve, points := s.make(r)
			more, done := explainCell(t, s.version, seed, r, curve, s.index(points), r.Size(0.02, s.reach))
			asked, explained = asked+more, explained+done
		}
		if asked < 5*s.seeds || explained < asked*s.percent/100 {
			t.Errorf("%d of %d failures were explained", explained, asked)
		}
	})
}

// broken returns a clause that some match does not hold, or nil.
func broken(clauses []contact.Clause, matches []geometry.Points, points geometry.Points, eps float64) *contact.Clause {
	for _, clause := range clauses {
		if slices.ContainsFunc(matches, func(m geometry.Points) bool { return !holds(&clause, m, points, eps) }) {
			return &clause
		}
	}
	return nil
}

func holds(clause *contact.Clause, curve, points geometry.Points, eps float64) bool {
	return slices.ContainsFunc(clause.Contacts(), func(c contact.Contact) bool { return c.Value(curve, points) <= eps })
}

// explainLimit has a curve explained just below its distance. The contacts that hold just above are then those
// that decide it, so a clause that lacks them has no other to make up for it.
func explainLimit(t *testing.T, v version, seed int, r testgeom.Source, curve geometry.Points, tree *spatial.Tree, size float64) (explained bool) {
	const gap = 1e-6
	check, probe, cell := v.make(curve.Len(), tree, unlimited()), v.make(curve.Len(), tree, unlimited()), loosen(r, curve, size)
	eps := least(probe, still(curve), 25)
	if eps < 2*gap {
		return false
	}
	if cell.points = cell.extreme(r).points; check.Within(cell, eps+gap) != cpsm.Yes || probe.Within(still(curve), eps-gap) != cpsm.No {
		t.Fatalf("seed %d: the checks disagree with %g", seed, eps)
	}
	var clause contact.Clause
	clause.Reset(tree.Points)
	if check.Explain(probe, &clause); clause.Abandoned() {
		return false
	}
	if !holds(&clause, curve, tree.Points, eps+gap) || holds(&clause, curve, tree.Points, eps-2*gap) {
		t.Fatalf("seed %d: %+v do not decide at %g", seed, clause.Contacts(), eps)
	}
	return true
}

func TestAClauseHasTheContactThatDecides(t *testing.T) {
	forEachShape(t, func(t *testing.T, s shape) {
		explained := 0
		for seed := range s.seeds {
			r := testgeom.Seeded(seed)
			if curve, points := s.make(r); explainLimit(t, s.version, seed, r, curve, s.index(points), r.Size(0.001, s.reach)) {
				explained++
			}
		}
		if explained < s.seeds*min(80, s.percent)/100 { // some have the distance 0, and so no failure
			t.Errorf("only %d failures were explained", explained)
		}
	})
}

// A probe may fail by the rounding alone. No contact then tells it from a match.
func TestAProbeThatIsAMatchAfterAllHasNoClause(t *testing.T) {
	t.Parallel()
	for seed := range 20 {
		curve, points := stairs(testgeom.Seeded(seed), 1)
		tree, pose := spatial.NewTree(points), still(curve)
		check, probe := cpsm.NewContinuous(curve.Len(), tree, unlimited()), cpsm.NewContinuous(curve.Len(), tree, unlimited())
		eps := value(check, pose)
		probe.Within(pose, eps-1e-10)
		cpsm.Widen(probe, eps+1e-10)
		var clause contact.Clause
		clause.Reset(tree.Points)
		if check.Explain(probe, &clause); !clause.Abandoned() {
			t.Fatalf("seed %d: got %+v", seed, clause.Contacts())
		}
	}
}

func TestAClauseIsTheSameWhicheverHomesWereTriedLast(t *testing.T) {
	t.Parallel()
	v := versions["continuous all"]
	for seed := range 50 {
		r := testgeom.Seeded(seed)
		curve, points := stairs(r, 2)
		tree := v.index(points)
		check, probe := v.make(curve.Len(), tree, unlimited()), v.make(curve.Len(), tree, unlimited())
		eps := least(probe, still(curve), 14)
		probe.Within(still(curve), eps-0.2*r.Float64()-0.001)
		check.Within(loosen(r, curve, 0.1), eps)
		var first, second contact.Clause
		first.Reset(tree.Points)
		second.Reset(tree.Points)
		check.Explain(probe, &first)
		cpsm.FailBranch(check)
		if check.Explain(probe, &second); !slices.Equal(first.Contacts(), second.Contacts()) {
			t.Fatalf("seed %d: got %+v and then %+v", seed, first.Contacts(), second.Contacts())
		}
	}
}
