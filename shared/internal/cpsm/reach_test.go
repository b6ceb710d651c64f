package cpsm_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// loose is a curve whose vertices move within their reach each by itself, so that all can be at its end at once.
type loose struct {
	points geometry.Points
	reach  []float64
}

func (c loose) Len() int                      { return len(c.reach) }
func (c loose) At(i int) ([]float64, float64) { return c.points.At(i), c.reach[i] }
func (c loose) Vertices() geometry.Points     { return c.points }
func (c loose) Sway(i, j int) float64         { return c.reach[i] + c.reach[j] }

func still(points geometry.Points) loose { return loose{points, make([]float64, points.Len())} }

func loosen(r testgeom.Source, points geometry.Points, size float64) loose {
	c := still(points)
	for i := range c.reach {
		c.reach[i] = size * float64(r.IntN(4)) / 3
	}
	return c
}

// extreme returns a curve with every vertex at the end of its reach.
func (c loose) extreme(r testgeom.Source) loose {
	moved := geometry.Points{Dim: c.points.Dim, Coords: slices.Clone(c.points.Coords)}
	for i, reach := range c.reach {
		vec.AddScaled(moved.At(i), reach, r.Direction(moved.Dim))
	}
	return still(moved)
}

// tangle returns a curve and points whose ends agree more often than not, so that what lies between
// decides. Most are thin and run to and fro, so that order does.
func tangle(r testgeom.Source, v version) (curve geometry.Points, tree *spatial.Tree) {
	dim, most := []int{1, 2, 2, 2, 3, 4}[r.IntN(6)], 7
	if v.twoCurves {
		most = 10
	}
	curve, points := r.Points(r.Between(2, most), dim), r.Points(r.Between(2, most), dim)
	thin, drift := []float64{0.1, 0.3, 1}[r.IntN(3)], float64(r.IntN(3))*4
	for _, p := range []geometry.Points{curve, points} {
		for i := range p.Len() {
			vec.Scale(p.At(i)[1:], thin)
			p.At(i)[0] += drift * float64(i) / float64(p.Len()-1)
		}
	}
	if r.IntN(4) > 0 {
		copy(points.At(0), curve.At(0))
		copy(points.At(points.Len()-1), curve.At(curve.Len()-1))
	}
	return curve, v.index(points)
}

// least is value, to the given number of bits.
func least(check cpsm.Check, curve cpsm.Curve, bits int) float64 {
	const most = 16.0
	eps := most
	for bit := range bits {
		if lower := eps - math.Ldexp(most/2, -bit); check.Within(curve, lower) == cpsm.Yes {
			eps = lower
		}
	}
	return eps
}

// On a line, a vertex that moves goes straight away from what it is matched to half of the time.
func TestAMatchAtTheEndOfEveryReachIsSpared(t *testing.T) {
	forEachVersion(t, func(t *testing.T, v version) {
		for seed := range 300 {
			r := testgeom.Seeded(seed)
			curve, tree := tangle(r, v)
			check, cell := v.make(curve.Len(), tree, unlimited()), loosen(r, curve, r.Size(0.1, 1))
			eps := least(check, still(curve), 20) + 1e-12
			for range 8 {
				if check.Within(loose{cell.extreme(r).points, cell.reach}, eps) != cpsm.Yes {
					t.Fatalf("seed %d: the cell fails at %g", seed, eps)
				}
			}
		}
	})
}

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
		limits.Until = (limits.Work + r.Int64N(300)) * int64(r.IntN(8)/7)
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
	forEachVersion(t, func(t *testing.T, v version) {
		asked, explained := 0, 0
		for seed := range 2000 {
			r := testgeom.Seeded(seed)
			curve, tree := tangle(r, v)
			more, done := explainCell(t, v, seed, r, curve, tree, r.Size(0.03, 1))
			asked, explained = asked+more, explained+done
		}
		if explained < 5000 || explained < asked*9/10 {
			t.Errorf("only %d of %d failures were explained", explained, asked)
		}
	})
}

// stairs returns a curve of steps, and points by which a path gets onto each step ahead of where it has to
// leave. At a distance near 1, that order only just holds, and the edges only just meet the corners.
func stairs(r testgeom.Source, copies int) (curve, points geometry.Points) {
	const run, ahead, aside = 20, 5.6, 0.8
	slope := (aside + []float64{0.9, 1.04}[r.IntN(2)]) / ahead
	rise, steps := slope*(run+2*ahead-10)-2*aside, r.Between(1, 3)
	start, end := []float64{10 - ahead - run, -aside - rise}, []float64{ahead + run*float64(steps), aside + rise*float64(steps)}
	curve, points = geometry.Points{Dim: 2, Coords: start}, geometry.Points{Dim: 2, Coords: slices.Concat(start, end)}
	for step := range steps {
		x, y := run*float64(step), rise*float64(step)
		curve.Coords = append(curve.Coords, x, y, x+10, y)
		for range copies {
			for _, at := range []float64{x + ahead, y + aside, x + 10 - ahead, y - aside} {
				points.Coords = append(points.Coords, at+0.05*r.NormFloat64())
			}
		}
	}
	curve.Coords = append(curve.Coords, end...)
	return curve, points
}

// Random input seldom gets stuck for what a path did some tubes before.
func TestAClauseFollowsAPathBackThroughItsTubes(t *testing.T) {
	t.Parallel()
	asked, explained := 0, 0
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		curve, points := stairs(r, r.Between(1, 3))
		more, done := explainCell(t, versions["continuous subset"], seed, r, curve, spatial.NewTree(points), r.Size(0.02, 0.2))
		asked, explained = asked+more, explained+done
	}
	if explained < 5000 || explained < asked*8/10 {
		t.Errorf("only %d of %d failures were explained", explained, asked)
	}
}

func TestAClauseLeavesNoCrowdedTubeOut(t *testing.T) {
	t.Parallel()
	asked := 0
	for seed := range 20 {
		r := testgeom.Seeded(seed)
		curve, points := stairs(r, 160)
		more, _ := explainCell(t, versions["continuous subset"], seed, r, curve, spatial.NewTree(points), 0.1)
		asked += more
	}
	if asked < 50 {
		t.Errorf("only %d failures were to be explained", asked)
	}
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

// Contacts leave out the orders that have room, but with two inner vertices and points there are none such.
func TestTheContactsOfAMatchHoldAndMakeAMatchOfAnyCurve(t *testing.T) {
	forEachVersion(t, func(t *testing.T, v version) {
		for seed := range 500 {
			r := testgeom.Seeded(seed)
			curve, tree := tangle(r, v)
			check := v.make(curve.Len(), tree, unlimited())
			eps := least(check, still(curve), 14) + 1e-9 + r.Float64()*float64(r.IntN(2))
			check.Within(still(curve), eps)
			contacts := check.Contacts(nil)
			if _, worst := contact.Worst(contacts, curve, tree.Points); !(worst <= eps+1e-9) {
				t.Fatalf("seed %d: the contacts have %g, not %g", seed, worst, eps)
			}
			if !v.discrete && (curve.Len() > 4 || v.twoCurves && tree.Points.Len() > 4) {
				continue
			}
			for range 4 {
				other := loosen(r, curve, 1).extreme(r)
				if _, worst := contact.Worst(contacts, other.points, tree.Points); check.Within(other, worst+1e-9) != cpsm.Yes {
					t.Fatalf("seed %d: %v meets the contacts at %g, and is no match", seed, other.points, worst)
				}
			}
		}
	})
}

func TestACheckThatIsCutShortIsRightOrUndecided(t *testing.T) {
	forEachVersion(t, func(t *testing.T, v version) {
		cut := 0
		for seed := range 300 {
			r := testgeom.Seeded(seed)
			curve, tree := tangle(r, v)
			limits := unlimited()
			check := v.make(curve.Len(), tree, limits)
			eps := least(check, still(curve), 14)
			for trial := range 20 {
				want, at := cpsm.Yes, eps+1e-9
				if trial%4 == 0 && eps > 0.01 {
					want, at = cpsm.No, eps-0.01
				}
				limits.Until, limits.Effort = limits.Work+int64(r.Size(1, 2000)), r.IntN(4)
				limits.Stop.Store(trial == 1)
				if got := check.Within(still(curve), at); got == cpsm.Unknown {
					cut++
				} else if got != want {
					t.Fatalf("seed %d: got %v, want %v", seed, got, want)
				}
			}
		}
		if cut < 50 && (!v.discrete || v.allPoints) {
			t.Errorf("only %d checks were cut short", cut)
		}
	})
}
