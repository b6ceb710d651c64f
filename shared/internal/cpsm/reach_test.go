package cpsm_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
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
			curve, points := tangle(r, v)
			check, cell := v.make(curve.Len(), v.index(points), unlimited()), loosen(r, curve, r.Size(0.1, 1))
			eps := least(check, still(curve), 20) + 1e-12
			for range 8 {
				if check.Within(loose{cell.extreme(r).points, cell.reach}, eps) != cpsm.Yes {
					t.Fatalf("seed %d: the cell fails at %g", seed, eps)
				}
			}
		}
	})
}

// Contacts leave out the orders that have room, but with two inner vertices and points there are none such.
func TestTheContactsOfAMatchHoldAndMakeAMatchOfAnyCurve(t *testing.T) {
	forEachVersion(t, func(t *testing.T, v version) {
		for seed := range 500 {
			r := testgeom.Seeded(seed)
			curve, points := tangle(r, v)
			tree := v.index(points)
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
			curve, points := tangle(r, v)
			limits := unlimited()
			check := v.make(curve.Len(), v.index(points), limits)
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
		if cut < 50 && !v.twoCurves && (!v.discrete || v.allPoints) { // the others end before they first ask
			t.Errorf("only %d checks were cut short", cut)
		}
	})
}

func TestTwoLongCurvesThatAreCutShortAreUndecided(t *testing.T) {
	r, limits := testgeom.Seeded(1), unlimited()
	curve, path := r.Points(200, 2), r.Points(200, 2)
	check := anyCurves(curve.Len(), versions["continuous curves"].index(path), false, 0, limits)
	eps := value(check, still(curve)) + 1e-9
	if limits.Until = limits.Work + 1; check.Within(still(curve), eps) != cpsm.Unknown {
		t.Error("a check without work has an answer")
	}
}
