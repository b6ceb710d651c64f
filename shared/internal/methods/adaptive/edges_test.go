package adaptive

import (
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

var shifts = transform.Family{Translates: true}

// The curve and the points are flat, so the reference is the whole distance outside their box.
func TestTheRootsHoldAMatchAtTheirEdge(t *testing.T) {
	for _, version := range []search.Version{{Family: shifts}, {Family: shifts, AllPoints: true}, {Family: shifts, TwoCurves: true}, {Family: rigid}} {
		for _, height := range []float64{-0.3, 0.3} {
			m := unmoved(version, []float64{0, 0, 2, 0}, []float64{0, height, 2, height})
			r := m.tightRunner(NewPlain(m.in))
			if r.begin(wholeSpace(search.Round{Epsilon: m.tightLimit()})); len(m.holding(r.drain())) == 0 {
				t.Errorf("%+v: the match with the points at the height %g is lost", version, height)
			}
		}
	}
}

// The points are far apart, so the halves of the root are the boxes about each. The walker gets there
// after a check, after a refutation, or where the ledger skips both.
func TestTheHalvesOfAClusterAreItsPointsWithTheMargin(t *testing.T) {
	m := unmoved(search.Version{Family: shifts}, []float64{0, 0, 20, 0}, []float64{0, 0.3, 20, 0.3})
	for _, checked := range []bool{true, false} {
		r := m.tightRunner(New(m.in))
		w, eps := r.walker, m.tightLimit()+m.in.Margin
		for k := 0; !checked && k < len(w.ledger.levels); k++ {
			w.ledger.levels[k] = &level{check: test{cost: mean{value: 1e9, weight: firstRuns}}}
		}
		r.begin(wholeSpace(search.Round{Epsilon: m.tightLimit()}))
		w.step()
		var centres []float64
		for !w.stack.empty() {
			w.stack.pop(&w.cell)
			if centres = append(centres, w.cell.X[0]); !testgeom.Close(w.cell.Half[0], eps, 1e-12) || !testgeom.Close(w.cell.Half[1], eps, 1e-12) {
				t.Errorf("checked %v: a half is %+v at %g", checked, w.cell, eps)
			}
		}
		if !slices.Equal(centres, []float64{-10, 10}) {
			t.Errorf("checked %v: the halves are about %v", checked, centres)
		}
	}
}

// The points are farther apart than the vertices by twice the distance, so nothing corresponds below it.
// Polishing the first fit takes the target just under it.
func TestAFirstPointIsMatchedWithTheMarginOnceTheTargetHasFallen(t *testing.T) {
	m := unmoved(search.Version{Discrete: true, Family: rigid}, []float64{-1, 0, 1, 0}, []float64{-1.3, 0, 1.3, 0})
	m.in.Tolerance = wideMargin
	for point := range 2 {
		r := m.runner(New(m.in))
		part := r.paired(search.Round{Epsilon: 2 * m.distance})
		r.begin(part)
		if r.start(part.Round, point); r.aim.target() > m.distance || r.walker.stack.empty() {
			t.Errorf("point %d has %d cells at %g", point, len(r.drain()), r.aim.target())
		}
	}
}

func TestACellSettlesAFewMarginsBelowItsDistanceAndNeverRaisesTheBound(t *testing.T) {
	for _, height := range []float64{0, 0.3} {
		for _, earlier := range []float64{search.Unbounded, 0.1} {
			m := unmoved(search.Version{Family: shifts}, []float64{0, 0, 2, 0}, []float64{0, height, 2, height})
			w := m.runner(New(m.in)).walker
			w.bound = earlier
			w.cell.Set(m.x)
			w.pose.Spread(w.cell.Cell)
			if w.settle(); !m.allows(w.bound) || w.bound > earlier || w.bound < min(earlier, height-4*wideMargin) {
				t.Errorf("after %g, a cell at the distance %g leaves the bound %g", earlier, height, w.bound)
			}
		}
	}
}
