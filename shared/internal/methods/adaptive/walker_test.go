package adaptive

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

func randomWalker(r testgeom.Source) *walker {
	dim := r.Between(2, 3)
	in := search.NewInstance(search.Spec{
		Version: search.Version{Discrete: r.IntN(2) == 0, AllPoints: r.IntN(2) == 0, TwoCurves: r.IntN(4) == 0, Family: r.Family()},
		Curve:   r.Points(r.Between(2, 5), dim), Points: r.Points(r.Between(2, 6), dim), Tolerance: 1e-6,
	})
	t := in.NewThread(search.NewBest(), false)
	t.Polish, t.Yield = false, func() bool { return false }
	return New(in).NewRunner(t).(*runner).walker
}

// bestInside returns the best member of the family in a cell that a random descent finds.
func (w *walker) bestInside(random testgeom.Source, cell transform.Cell) (best transform.Sample, least float64) {
	w.thread.Limits.Effort = math.MaxInt
	at, least := make([]float64, len(cell.X)), 100.0
	for step := range 300 {
		delta := random.Delta(len(at))
		for k := range delta {
			delta[k] = max(-1, min(1, at[k]+delta[k]*min(1, float64(step))*math.Pow(0.985, float64(step))))
		}
		x, confined := testgeom.At(cell, delta), testgeom.At(cell, delta)
		w.in.Space.Confine(confined)
		if step > 0 && !slices.Equal(x.X, confined.X) || w.thread.Try(x, least) != cpsm.Yes {
			continue
		}
		at, best, least = delta, x, testgeom.Least(func(eps float64) bool { return w.thread.Try(x, eps) == cpsm.Yes })
	}
	return best, least
}

// A refutation may lower the target by finding a better placement, but never below a true match
// that it leaves unfound.
func TestNoCellWithAMatchIsRefuted(t *testing.T) {
	refuted := 0
	for seed := range 500 {
		random := testgeom.Seeded(seed)
		w := randomWalker(random)
		cell := random.Cell(w.in.Space, math.Pow(0.1, 2*random.Float64()))
		for d := 0; w.in.Space.Translates && d < w.in.Points.Dim; d++ {
			cell.X[d] -= 2 // the points are centred
		}
		_, least := w.bestInside(random, cell)
		w.aim.limit = least*1.0001 + 1e-9
		if w.pose.Spread(cell); w.check.Within(w.pose, w.aim.limit) != cpsm.Yes {
			t.Fatalf("seed %d: the check drops a cell with a match at %g", seed, least)
		}
		if !w.refuter.refute(w.pose.Reach(), w.thread.Limits.Work+1e8) {
			continue
		}
		if refuted++; w.aim.target() > least {
			t.Fatalf("seed %d: the cell is refuted at %g, but has a match at %g", seed, w.aim.target(), least)
		}
	}
	if refuted < 100 {
		t.Errorf("only %d cells were refuted", refuted)
	}
}

// Following the halves that hold a transformation must end in a tiny cell, for any that is a match.
func TestRootsAndHalvesHoldEveryMatch(t *testing.T) {
	for seed := range 300 {
		random := testgeom.Seeded(seed)
		w := randomWalker(random)
		if w.in.Space.Rotates && w.in.Points.Dim == 3 && !w.in.Space.Shears {
			continue // the descent may leave a patch of angles; package transform tests their cover
		}
		x, least := w.bestInside(random, random.Cell(w.in.Space, 0.01))
		if w.in.Space.Rotates && !w.in.Space.Shears {
			x.X[len(x.X)-1] = math.Remainder(x.X[len(x.X)-1], 2*math.Pi)
		}
		for _, root := range w.roots(least + 1e-9) {
			w.stack.push(&root)
		}
		splits := 0
		for !w.stack.empty() && splits < 60 {
			if w.stack.pop(&w.cell); w.keeps(x) {
				w.split(least + 1e-9)
				splits++
			}
		}
		if splits < 60 {
			t.Fatalf("seed %d: the match %v at %g is lost after %d splits", seed, x, least, splits)
		}
	}
}

func (w *walker) keeps(x transform.Sample) bool {
	for k, value := range x.X {
		if math.Abs(value-w.cell.X[k]) > w.cell.Half[k]+1e-12 {
			return false
		}
	}
	return x.Chart == w.cell.Chart && !w.in.Space.Excludes(w.cell.Cell)
}
