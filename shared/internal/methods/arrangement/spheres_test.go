package arrangement

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/methods/methodtest"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Up to D spheres through one translation meet in a smaller sphere, which has a sample on it.
func TestEverySetOfSpheresThatMeetsHasASample(t *testing.T) {
	for seed := range 100 {
		r := general(seed)
		dim := r.Between(3, 4)
		in := smallInstance(r, search.Version{Discrete: true, Family: translations}, dim)
		shape, eps := in.Shape(), r.Size(1, 4)
		sets := map[uint]bool{}
		for _, curve := range methodtest.Samples(in, New(in), eps, r.IntN(20)) {
			var set uint
			for sphere := range shape.Vertices * shape.Points {
				if testgeom.Close(vec.Dist(curve.At(sphere/shape.Points), in.Centred().At(sphere%shape.Points)), eps, 1e-7) {
					set |= 1 << sphere
				}
			}
			sets[set] = true
		}
		centre := func(sphere int) []float64 {
			c := slices.Clone(in.Centred().At(sphere % shape.Points))
			vec.AddScaled(c, -1, in.Space.Curve.At(sphere/shape.Points))
			return c
		}
		for range 100 {
			i, j, k := r.IntN(shape.Vertices*shape.Points), r.IntN(shape.Vertices*shape.Points), r.IntN(shape.Vertices*shape.Points)
			a, b, c := vec.Dist(centre(i), centre(j)), vec.Dist(centre(j), centre(k)), vec.Dist(centre(k), centre(i))
			circumradius := max(a, b, c) / 2
			if a*b*c > 0 {
				circumradius = a * b * c / math.Sqrt((a+b+c)*(a+b-c)*(b+c-a)*(c+a-b))
			}
			if circumradius < eps && !sets[1<<i|1<<j|1<<k] {
				t.Fatalf("seed %d: the spheres %d, %d and %d have no sample", seed, i, j, k)
			}
		}
	}
}

func TestAnAxisIsAtRightAnglesToAHullThatItNearlyLiesIn(t *testing.T) {
	r := general(1)
	for range 20 {
		s, v := &spheres{axes: [][]float64{nil, r.Direction(3)}}, r.Direction(3)
		vec.AddScaled(v, 1e12, s.axes[1])
		if s.across(v, 2); !testgeom.Close(vec.Dot(v, s.axes[1]), 0, 1e-14) {
			t.Fatalf("%v is not across %v", v, s.axes[1])
		}
	}
}
