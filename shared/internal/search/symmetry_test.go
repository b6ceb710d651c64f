package search

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// spanning returns points that spread from an origin in just so many dimensions. The last of those may
// show in one row only, by a few times the rounding that a margin covers.
func spanning(r testgeom.Source, origin []float64, dimensions int) geometry.Points {
	dim, count := len(origin), r.Between(dimensions+1, 2*firstRows)
	p := geometry.Points{Dim: dim}
	for range count {
		p.Coords = append(p.Coords, origin...)
	}
	rows := r.Perm(count)
	for k, d := range r.Perm(dim)[:dimensions] {
		if k > 0 && k == dimensions-1 && r.IntN(2) == 0 {
			p.At(rows[k])[d] += roundingShare
			break
		}
		p.At(rows[k])[d]++
	}
	return p
}

// TestRegionsAndSymmetriesAgreeWithPlainBoxes, in the solver, shows that these rules keep the optimum.
func TestAFamilyIsNarrowedOnlyByASymmetryThatIsThere(t *testing.T) {
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		dim, family := r.Between(2, 3), r.Family()
		origin, cloud, curve := make([]float64, dim), r.IntN(dim+1), r.IntN(dim+1)
		origin[r.IntN(dim)] = float64(r.IntN(3))
		spec := Spec{Version: Version{Family: family}, Pivot: origin, Points: spanning(r, origin, cloud), Curve: spanning(r, origin, curve)}
		groups := []region.Group{region.All(spec.Points)}
		switch other := r.IntN(8); {
		case other == 0:
			groups, cloud = append(groups, groups[0]), dim
		case other == 1 && !family.Translates && cloud == 0: // the one place is not the pivot
			spec.Points, cloud = geometry.Points{Dim: dim, Coords: r.Direction(dim)}, 1
			groups[0] = region.All(spec.Points)
		case other == 2 && !family.Translates && curve == 0:
			spec.Curve, curve = geometry.Points{Dim: dim, Coords: r.Direction(dim)}, 1
		}
		want := family
		want.Reflect = family.Reflect && (!family.Rotates || cloud == dim && curve == dim)
		if want.Shears = family.Shears && curve > 1; family.Rotates && cloud == 0 {
			if want.Rotates, want.Shears = false, false; curve > 0 {
				want.MaxScale = family.MinScale
			}
		}
		in := region.NewRegion(groups, 1, family)
		got, spin := narrowed(&spec, &in)
		if got != want || (spin != nil) != (family.Rotates && !want.Shears && dim == 3 && cloud == 1) {
			t.Fatalf("seed %d: got %+v and the spin %v, want %+v", seed, got, spin, want)
		}
		for i := 0; spin != nil && i < spec.Points.Len(); i++ {
			arm := make([]float64, dim)
			if vec.Sub(arm, spec.Points.At(i), origin); !testgeom.Close(math.Abs(vec.Dot(arm, spin)), vec.Norm(arm), 1e-14) {
				t.Fatalf("seed %d: the point %v is not on the line %v", seed, spec.Points.At(i), spin)
			}
		}
	}
}

func TestAnInstanceHasItsNarrowedFamily(t *testing.T) {
	line := geometry.Points{Dim: 3, Coords: []float64{0, 0, 0, 1, 2, 3}}
	spec := Spec{Version: Version{Family: transform.Family{Translates: true, Rotates: true, Reflect: true}}, Curve: line, Points: line}
	if in := NewInstances(spec, region.All(line))[0]; in.Space.Reflect || in.Version.Family.Reflect || !in.Space.IgnoresSpin() {
		t.Errorf("got %+v", in.Space)
	}
}
