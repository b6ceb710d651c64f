// Package methodtest lets the test of a method run its rounds, and gives it slow answers to compare with.
package methodtest

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Thread returns a thread that knows no placement, polishes none, and yields whenever it is asked.
func Thread(in *search.Instance, m search.Method) *search.Thread {
	t := in.NewThread(search.NewBest(), m.Relaxed())
	t.Polish, t.Yield = false, func() bool { return true }
	return t
}

// Round runs a round to its end, and splits whatever is handed back. It returns the round's bound.
func Round(runner search.Runner, first search.Part) float64 {
	least := search.Unbounded
	for parts := first.Split(3); len(parts) > 0; {
		bound, rest := runner.Run(parts[len(parts)-1])
		if least, parts = min(least, bound), parts[:len(parts)-1]; rest != nil {
			parts = append(parts, rest.Split(2)...)
		}
	}
	return least
}

// Decide runs the round of a method that decides eps, and reports whether it found a placement.
func Decide(in *search.Instance, m search.Method, eps float64) bool {
	t := Thread(in, m)
	part, _ := m.Next(search.Standing{Ceiling: 100})
	part.Round.Epsilon = eps
	Round(m.NewRunner(t), part)
	return t.Best.Placement() != nil
}

// Value returns the distance of one sample, which is the lower bound L where the thread's is.
func Value(t *search.Thread, x transform.Sample) float64 {
	return testgeom.Least(func(eps float64) bool { return t.Try(x, eps) == cpsm.Yes })
}

// DecidesTheLeastTranslation tests that an exact method finds a planar translation at the least discrete
// distance, and none below it.
func DecidesTheLeastTranslation(t *testing.T, method func(*search.Instance) search.Method) {
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		curve, points := r.Awkward(r.Between(2, 4), 2), r.Awkward(r.Between(2, 6), 2)
		version := search.Version{Discrete: true, Family: transform.Family{Translates: true}}
		in := search.NewInstance(search.Spec{Version: version, Curve: curve, Points: points, Tolerance: 1e-9})
		least := LeastTranslation(curve, points)
		if !Decide(in, method(in), least+1e-13) || least > 1e-6 && Decide(in, method(in), least-1e-7) {
			t.Fatalf("seed %d: the method disagrees with %g", seed, least)
		}
	}
}

// LeastTranslation returns the least discrete subset distance under planar translation. It gives
// each vertex each point in turn, and takes the smallest circle about their differences.
func LeastTranslation(curve, points geometry.Points) float64 {
	differences := make([]vec.XY, curve.Len())
	var assign func(i int) float64
	assign = func(i int) float64 {
		if i == curve.Len() {
			return enclosing(differences)
		}
		least := math.Inf(1)
		for s := range points.Len() {
			differences[i] = vec.Planar(points.At(s)).Sub(vec.Planar(curve.At(i)))
			least = min(least, assign(i+1))
		}
		return least
	}
	return assign(0)
}

// enclosing uses that the smallest circle about some positions is that about three of them.
func enclosing(positions []vec.XY) (radius float64) {
	for _, a := range positions {
		for _, b := range positions {
			for _, c := range positions {
				ab, ac, bc := b.Sub(a), c.Sub(a), c.Sub(b)
				radius = max(radius, ab.Norm()/2)
				if ab.Dot(ac) > 0 && ab.Dot(bc) < 0 && ac.Dot(bc) > 0 { // acute
					radius = max(radius, ab.Norm()*ac.Norm()*bc.Norm()/(2*math.Abs(ab.Cross(ac))))
				}
			}
		}
	}
	return radius
}
