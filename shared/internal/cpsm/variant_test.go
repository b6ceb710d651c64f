package cpsm_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

// variant is a version with outliers or unique points.
type variant struct {
	version
	outliers int
	copies   []int // the rows of each point, if they are unique
}

func (v variant) check(vertices int, tree *spatial.Tree, limits *cpsm.Limits) cpsm.Check {
	outliers := min(v.outliers, vertices-1)
	if v.twoCurves {
		return anyCurves(vertices, tree, v.discrete, outliers, limits)
	}
	made := cpsm.Variant{Discrete: v.discrete, AllPoints: v.allPoints, Outliers: outliers}
	if v.copies != nil {
		made.Rows = v.rows
	}
	return made.New(vertices, tree, limits)
}

func (v variant) rows(s int32) int { return v.copies[int(s)%len(v.copies)] }

// slow tries every set of dropped vertices, with the plain check or with every unique path.
func (v variant) slow(curve geometry.Points, tree *spatial.Tree, eps float64) bool {
	var all []int
	for s := 0; v.copies != nil && s < tree.Points.Len(); s++ {
		all = append(all, slices.Repeat([]int{s}, v.rows(int32(s)))...)
	}
	for kept := range testgeom.Survivors(curve, v.outliers) {
		twice := kept.Select(append(make([]int, 1), rowsUpTo(kept.Len())...)) // a continuous check needs two vertices
		if v.make(twice.Len(), tree, unlimited()).Within(still(twice), eps) != cpsm.Yes {
			continue
		}
		if v.copies == nil {
			return true
		}
		for path := range testgeom.UniquePaths(len(all), v.allPoints) {
			if testgeom.Within(kept, tree.Points.Select(all).Select(path), v.discrete, eps) {
				return true
			}
		}
	}
	return false
}

func rowsUpTo(count int) (all []int) {
	for i := range count {
		all = append(all, i)
	}
	return all
}

func forEachVariant(t *testing.T, test func(t *testing.T, v variant)) {
	for name, plain := range versions {
		if name == "continuous all, in bundles" {
			continue
		}
		all := []variant{{plain, 1, nil}, {plain, 2, nil}, {plain, 4, nil}}
		if !plain.twoCurves {
			all = append(all, variant{plain, 0, []int{1}}, variant{plain, 0, []int{1, 2, 1, 1, 1}}, variant{plain, 1, []int{1}})
		}
		for _, v := range all {
			t.Run(fmt.Sprint(name, " ", v.outliers, v.copies), func(t *testing.T) {
				t.Parallel()
				test(t, v)
			})
		}
	}
}

// input is small enough for the slow version. With unique points, the curve often comes back to where it was.
func (v variant) input(r testgeom.Source) (curve geometry.Points, tree *spatial.Tree) {
	curve, points := tangle(r, v.version)
	if v.copies != nil {
		points.Coords = points.Coords[:points.Dim*min(points.Len(), 4+r.IntN(2)/len(v.copies))]
		for i := 2; i < curve.Len(); i++ {
			if back := r.IntN(2 * i); back < i {
				copy(curve.At(i), loose{curve, slices.Repeat([]float64{0.3}, curve.Len())}.extreme(r).points.At(back))
			}
		}
	} else if !v.allPoints && !v.twoCurves && r.IntN(2) == 0 { // few points, and long edges that skip vertices
		curve = r.Walk(r.Between(5, 9), 2)
		points = loose{curve, slices.Repeat([]float64{0.1}, curve.Len())}.extreme(r).points.Select(r.Perm(curve.Len())[:r.Between(2, 4)])
	}
	return curve, v.index(points)
}

// witnessed reports what is wrong with the path, the dropped vertices and the contacts of a Yes.
func (v variant) witnessed(check cpsm.Check, curve, points geometry.Points, eps float64) string {
	dropped, path := cpsm.Dropped(check), rows(check.Path())
	if v.twoCurves {
		path = rowsUpTo(points.Len())
	}
	visits := map[int]int{}
	for _, s := range path {
		if visits[s]++; v.copies != nil && visits[s] > v.rows(int32(s)) {
			return fmt.Sprint("the path repeats a point: ", path)
		}
	}
	contacts := check.Contacts(nil)
	switch _, worst := contact.Worst(contacts, curve, points); {
	case len(dropped) > v.outliers || v.allPoints && len(visits) < points.Len():
		return fmt.Sprint("it drops ", dropped, " and visits ", path)
	case !testgeom.Within(testgeom.Without(curve, dropped), points.Select(path), v.discrete, eps+1e-9):
		return fmt.Sprint("without ", dropped, " the path is too far: ", path)
	case worst > eps+1e-7 || worst < eps-1e-6:
		return fmt.Sprint("the contacts have the value ", worst)
	}
	return ""
}

func TestVariantsAgreeWithEveryChoiceAndPath(t *testing.T) {
	forEachVariant(t, func(t *testing.T, v variant) {
		harder := 0
		for seed := range testgeom.Seeds(500) {
			curve, tree := v.input(testgeom.Seeded(seed))
			check := v.check(curve.Len(), tree, unlimited())
			least := value(check, still(curve))
			if fault := v.witnessed(check, curve, tree.Points, least); fault != "" {
				t.Fatalf("seed %d at %g: %s", seed, least, fault)
			}
			if least > 1e-6 && v.slow(curve, tree, least-1e-7) {
				t.Fatalf("seed %d: there is a match below %g", seed, least)
			}
			if v.copies != nil && least > 1e-6 && (variant{v.version, v.outliers, nil}).slow(curve, tree, least-1e-7) {
				harder++
			}
		}
		if v.copies != nil && harder < testgeom.Seeds(10) {
			t.Errorf("unique points changed only %d distances", harder)
		}
	})
}

func TestVariantsSpareAMatchWithinReachAndExplainTheRest(t *testing.T) {
	forEachVariant(t, func(t *testing.T, v variant) {
		asked, explained, seeds := 0, 0, testgeom.Seeds(300)
		v.make = v.check
		for seed := range seeds {
			r := testgeom.Seeded(seed)
			curve, tree := v.input(r)
			more, done := explainCell(t, v.version, seed, r, curve, tree, r.Size(0.02, 0.5))
			asked, explained = asked+more, explained+done
			explainLimit(t, v.version, seed, r, curve, tree, r.Size(0.001, 0.5))
		}
		if asked < seeds || explained < asked/2 {
			t.Errorf("%d of %d failures were explained", explained, asked)
		}
	})
}

// demanded returns a demand, and the curves that meet it.
func demanded(r testgeom.Source, curve geometry.Points, outliers int) (d cpsm.Demand, kept [][]int) {
	d.First = r.IntN(curve.Len())
	if d.End = r.Between(d.First, min(d.First+3, curve.Len())); d.End > d.First && r.IntN(2) == 0 {
		d.Lost = []int{r.Between(d.First, d.End-1)}
	}
	numbers := geometry.Points{Dim: 1}
	for i := range curve.Len() {
		numbers.Coords = append(numbers.Coords, float64(i))
	}
	for choice := range testgeom.Survivors(numbers, outliers) {
		meets, vertices := true, []int{}
		for i := range curve.Len() {
			stays := slices.Contains(choice.Coords, float64(i))
			if meets = meets && (i < d.First || i >= d.End || stays != slices.Contains(d.Lost, i)); stays {
				vertices = append(vertices, i)
			}
		}
		if meets {
			kept = append(kept, vertices)
		}
	}
	return d, kept
}

// Just below the least distance of the choices that meet a demand, the clause must have a contact of the best.
func TestADemandLeavesExactlyTheChoicesThatMeetIt(t *testing.T) {
	forEachVariant(t, func(t *testing.T, v variant) {
		if v.outliers == 0 || v.allPoints || v.twoCurves { // which no search imposes one on
			return
		}
		for seed := range 300 {
			r := testgeom.Seeded(seed)
			curve, tree := v.input(r)
			d, choices := demanded(r, curve, min(v.outliers, curve.Len()-1))
			want := math.Inf(1)
			for _, kept := range choices {
				twice := curve.Select(append(kept[:1:1], kept...))
				want = min(want, least(variant{v.version, 0, v.copies}.check(twice.Len(), tree, unlimited()), still(twice), 28))
			}
			check, probe := v.check(curve.Len(), tree, unlimited()), v.check(curve.Len(), tree, unlimited())
			cpsm.Impose(check, d)
			cpsm.Impose(probe, d)
			if got := least(check, still(curve), 28); math.Abs(got-want) > 1e-6 {
				t.Fatalf("seed %d: %+v gives %g, not %g", seed, d, got, want)
			}
			var clause contact.Clause
			if clause.Reset(tree.Points); want > 1e-5 && check.Within(loosen(r, curve, 0.1), want+1e-6) == cpsm.Yes && probe.Within(still(curve), want-1e-6) == cpsm.No {
				if check.Explain(probe, &clause); !clause.Abandoned() && !holds(&clause, curve, tree.Points, want+2e-6) {
					t.Fatalf("seed %d: %+v lacks the contact that decides", seed, clause.Contacts())
				}
			}
		}
	})
}

func TestACheckThatRanOutOfWorkLeavesNothingBehind(t *testing.T) {
	forEachVariant(t, func(t *testing.T, v variant) {
		for seed := range 150 {
			r := testgeom.Seeded(seed)
			curve, tree := v.input(r)
			limits := unlimited()
			check := v.check(curve.Len(), tree, limits)
			eps := least(check, still(curve), 28) + 1e-9
			for range 6 {
				limits.Until = limits.Work + int64(r.Size(1, 500))
				if check.Within(still(curve), eps*r.Size(1, 3)) == cpsm.No {
					t.Fatalf("seed %d: a check that was cut short says No", seed)
				}
				if limits.Until = 0; check.Within(still(curve), eps) != cpsm.Yes {
					t.Fatalf("seed %d: the next check fails", seed)
				}
			}
		}
	})
}

// A spike uses up the outlier, so that the order on each step of the stairs decides.
func TestAClauseWithOutliersHasTheOrderInATube(t *testing.T) {
	t.Parallel()
	v, explained := variant{versions["continuous subset"], 1, nil}, 0
	v.make = v.check
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		curve, points := stairs(r, r.Between(1, 3))
		curve.Coords = slices.Insert(curve.Coords, 2*r.IntN(curve.Len()+1), 0, 50)
		if explainLimit(t, v.version, seed, r, curve, v.index(points), r.Size(0.001, 0.2)) {
			explained++
		}
	}
	if explained < 400 {
		t.Errorf("only %d were explained", explained)
	}
}
