package cpsm_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// shape is a kind of input on which some rules of a version decide.
type shape struct {
	version
	make    func(testgeom.Source) (curve, points geometry.Points)
	seeds   int
	reach   float64 // the largest that leaves those rules to decide
	percent int     // of its failures, at least, have a clause
}

// crowd is more points than a tube may have if its edges are to be explained.
const crowd = 260

func repeated(build func(testgeom.Source, int) (curve, points geometry.Points), least, most int) func(testgeom.Source) (curve, points geometry.Points) {
	return func(r testgeom.Source) (curve, points geometry.Points) { return build(r, r.Between(least, most)) }
}

// Random input seldom gets stuck for what a path did long before, or for the homes of its points.
var builtShapes = map[string]shape{
	"stairs":         {versions["continuous subset"], repeated(stairs, 1, 3), 2000, 0.2, 80},
	"crowded stairs": {versions["continuous subset"], repeated(stairs, crowd/2, crowd/2), 10, 0.2, 0},
	"laps":           {versions["continuous all"], repeated(laps, 1, 1), 500, 0.2, 80},
	"crowded laps":   {versions["continuous all"], repeated(laps, crowd/2, crowd/2), 10, 0.2, 0},
	"backstep":       {versions["continuous curves"], repeated(backstep, 40, 80), 100, 0.2, 40},
}

func forEachShape(t *testing.T, test func(t *testing.T, s shape)) {
	shapes := maps.Clone(builtShapes)
	for name, v := range versions {
		shapes[name] = shape{v, func(r testgeom.Source) (curve, points geometry.Points) { return tangle(r, v) }, 2000, 1, 90}
	}
	for name, s := range shapes {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s.seeds = testgeom.Seeds(s.seeds)
			test(t, s)
		})
	}
}

// tangle returns a curve and points whose ends agree more often than not, so that what lies between
// decides. Most are thin and run to and fro, so that order does.
func tangle(r testgeom.Source, v version) (curve, points geometry.Points) {
	dim, most := []int{1, 2, 2, 2, 3, 4}[r.IntN(6)], 7
	if v.twoCurves {
		most = 10
	}
	curve, points = r.Points(r.Between(2, most), dim), r.Points(r.Between(2, most), dim)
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
	return curve, points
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

// laps returns a curve that rounds a blunt corner several times, each a little different, and two points on either
// side of it. A path that visits the last point before the corner misses the first after it, so they need a lap each.
func laps(r testgeom.Source, copies int) (curve, points geometry.Points) {
	start, end, back := []float64{-20, 0}, []float64{20, 5}, []float64{0, 60}
	curve, points = geometry.Points{Dim: 2}, geometry.Points{Dim: 2, Coords: slices.Concat(start, end, back)}
	for range r.Between(2, 3) {
		corner := r.Direction(2)
		vec.Scale(corner, r.Size(0.01, 0.1))
		curve.Coords = slices.Concat(curve.Coords, start, corner, end, back)
	}
	sides := []float64{-6, -0.85, -2.5, 0.8, 2.2, 1.4, 8, 1.2}
	vec.AddScaled(sides, r.Size(0.05, 0.5), r.Direction(len(sides)))
	points.Coords = append(points.Coords, slices.Repeat(sides, copies)...)
	return curve, points
}

// backstep returns two curves on a line. One steps back by 2, and halts halfway for some vertices.
// The other has a vertex just beyond that place, so that the halt may be matched to either side of it.
func backstep(r testgeom.Source, halt int) (curve, points geometry.Points) {
	curve = geometry.Points{Dim: 1, Coords: slices.Concat([]float64{0, 6}, slices.Repeat([]float64{5}, halt), []float64{4, 10})}
	points = geometry.Points{Dim: 1, Coords: []float64{0, 5.5, 10}}
	if r.IntN(2) == 0 {
		return points, curve
	}
	return curve, points
}
