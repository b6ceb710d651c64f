package cpsm_test

import (
	"fmt"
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
		return cpsm.NewTolerantCurves(vertices, tree.Points, v.discrete, outliers, limits)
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
		for seed := range 500 {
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
		if v.copies != nil && harder < 10 {
			t.Errorf("unique points changed only %d distances", harder)
		}
	})
}

func TestVariantsSpareAMatchWithinReachAndExplainTheRest(t *testing.T) {
	forEachVariant(t, func(t *testing.T, v variant) {
		asked, explained, seeds := 0, 0, 300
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
