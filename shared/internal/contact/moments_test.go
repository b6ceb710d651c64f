package contact

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// sample is some pairs of a vertex and a point with the weight 1, and an affine family.
type sample struct {
	moments
	family transform.Family
	pairs  [][2]vec.XYZ
}

func (s *sample) add(p, point vec.XYZ) {
	s.pairs, s.sumP, s.sumS = append(s.pairs, [2]vec.XYZ{p, point}), s.sumP+p.Square(), s.sumS+point.Square()
	s.p.AddOuter(p, p)
	s.c.AddOuter(point, p)
}

func (s *sample) mean(a vec.Matrix) (sum float64) {
	for _, pair := range s.pairs {
		sum += a.Apply(pair[0]).Sub(pair[1]).Square()
	}
	return sum
}

// settled returns what leastMean comes to, and the greatest bound on the way.
func (s *sample) settled(descent vec.Matrix) (greatest float64, best vec.Matrix) {
	for range 60 {
		var bound float64
		bound, best = s.leastMean(s.family, &descent)
		greatest = max(greatest, bound)
	}
	return greatest, best
}

func newSample(r testgeom.Source) *sample {
	least := r.Size(0.1, 2)
	return &sample{moments: moments{dim: r.Between(2, 3)}, family: transform.Family{Shears: true, MinScale: least, MaxScale: least * r.Size(1, 10)}}
}

// member returns a matrix of the family, as its decomposition. Its singular values are often at the ends of the range.
func (s *sample) member(r testgeom.Source) vec.SVD {
	var m vec.Matrix
	for d := range s.dim {
		copy(m[d][:], r.Direction(s.dim))
	}
	svd := m.Decompose(s.dim)
	for k := range s.dim {
		svd.Sigma[k] = s.family.MinScale + (s.family.MaxScale-s.family.MinScale)*(1+r.Signed())/2
	}
	return svd
}

func TestTheLeastMeanOfAnAffineMapIsBoundedAndMostlyMet(t *testing.T) {
	met := 0
	for seed := range 400 {
		r := testgeom.Seeded(seed)
		s := newSample(r)
		for range r.Between(1, 6) {
			s.add(vec.Solid(r.Direction(s.dim)), vec.Solid(r.Direction(s.dim)).Times(r.Size(0.1, 10)))
		}
		start := s.member(r)
		bound, best := s.settled(start.Compose())
		sigma := best.Decompose(s.dim).Sigma
		if bound > s.mean(best) || sigma[0] > s.family.MaxScale+1e-12 || sigma[s.dim-1] < s.family.MinScale-1e-12 {
			t.Fatalf("seed %d: the bound %g has a fit with the mean %g and the scales %v", seed, bound, s.mean(best), sigma)
		}
		for range 20 {
			other, stretch := s.member(r), s.member(r)
			if rough, _ := s.stretched(stretch, s.family.MinScale, s.family.MaxScale); rough > s.mean(best) || bound > s.mean(other.Compose()) {
				t.Fatalf("seed %d: the bound %g or %g is above a mean", seed, bound, rough)
			}
		}
		if bound > s.mean(best)*(1-1e-6)-1e-9 {
			met++
		}
	}
	if met < 260 {
		t.Errorf("only %d bounds are met", met)
	}
}

// Each axis has one pair, whose point is beyond an end of the range or within it. The last may be the
// mirror image of a short vertex, which the best matrix without a mirror leaves at the least scale.
func TestTheLeastMeanIsMetAlongAxes(t *testing.T) {
	for seed := range 400 {
		r := testgeom.Seeded(seed)
		s, want, unit := newSample(r), 0.0, r.Size(1e-30, 1e30)
		axes, least, most := s.member(r), s.family.MinScale, s.family.MaxScale
		for k := range s.dim {
			length, scale := unit*r.Size(1, 2), r.Size(least/2, 2*most)
			if k == s.dim-1 && seed%2 == 0 {
				length, scale = unit*0.7, -least*r.Size(0.1, 0.9)
			}
			s.add(vec.Solid(axes.V[k][:]).Times(length), vec.Solid(axes.U[k][:]).Times(length*scale))
			want += math.Pow(length*(scale-vec.Clamp(scale, least, most)), 2)
		}
		bound, best := s.settled(vec.Identity(s.dim))
		if near := 1e-7 * (s.sumS + s.sumP); bound > want || bound < want-near || s.mean(best) > want+near {
			t.Fatalf("seed %d: the bounds are %g and %g, not %g", seed, bound, s.mean(best), want)
		}
	}
}

// A fit is exact here, so all of a bound above 0 is rounding or underflow. The vertices may be so thin
// in the direction of the largest scale that their sums have lost it.
func TestAnExactAffineFitIsNotRefuted(t *testing.T) {
	for seed := range 6000 {
		r := testgeom.Seeded(seed)
		s, unit := newSample(r), []float64{1, r.Size(1e-85, 1e-75)}[seed%2]
		s.family.MinScale = r.Size(1e-9, 1e3)
		s.family.MaxScale = s.family.MinScale * r.Size(1, 1e9)
		exact, thin := s.member(r), 1-r.Size(1e-9, 1)
		a, across := exact.Compose(), vec.Solid(exact.V[0][:])
		for range 4 {
			p := vec.Solid(r.Direction(s.dim)).Times(unit)
			p = p.Sub(across.Times(thin * p.Dot(across)))
			s.add(p, a.Apply(p))
		}
		if start := s.member(r); r.IntN(2) == 0 {
			a = start.Compose()
		}
		if bound, _ := s.leastMean(s.family, &a); bound > 0 {
			t.Fatalf("seed %d: the bound is %g", seed, bound)
		}
	}
}

// Rounding seldom comes near its worst, so the allowance for it is measured where the true bound is 0.
func TestAStretchAllowsFor256UnitsOfItsLargestTerms(t *testing.T) {
	for seed := range 200 {
		r := testgeom.Seeded(seed)
		s := newSample(r)
		exact, least, most := s.member(r), s.family.MinScale, s.family.MaxScale
		for a := exact.Compose(); len(s.pairs) < 6; {
			p := vec.Solid(r.Direction(s.dim))
			s.add(p, a.Apply(p))
		}
		want := -256 * 0x1p-52 * (s.sumS + 2*most*most*s.sumP) * most / least
		if bound, _ := s.stretched(exact, least, most); !testgeom.Close(bound/want, 1, 0.05) {
			t.Fatalf("seed %d: the bound is %g, not %g", seed, bound, want)
		}
	}
}
