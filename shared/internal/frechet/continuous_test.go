package frechet

import (
	"context"
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// After a long way in, q goes straight away from the segment in steps of 1, which the sums of its
// lengths round down to nothing if that way is long enough.
func TestTheCellsThatAreSkippedAreFree(t *testing.T) {
	for way, want := range map[float64]int{10: 9, 1e17: 1} {
		q := geometry.Points{Dim: 1, Coords: []float64{way}}
		for x := range 400 {
			q.Coords = append(q.Coords, float64(x))
		}
		near, far, f := []float64{0}, []float64{-2}, newFreeSpace(q, q)
		if got, turned := f.freeUntil(near, far, 1, 10.95), f.freeUntil(far, near, 1, 10.95); got != want || turned != want {
			t.Errorf("after %g, the cells up to %d and %d are free, not %d", way, got, turned, want)
		}
	}
}

func TestThePrecisionIsRelative(t *testing.T) {
	for seed := range 60 {
		r := testgeom.Seeded(seed)
		p, q := r.Points(6, 2), r.Points(7, 2)
		want, size := Continuous(t.Context(), p, q, 0).Upper, math.Ldexp(1, r.Between(-40, 40))
		vec.Scale(p.Coords, size)
		vec.Scale(q.Coords, size)
		if got := Continuous(t.Context(), p, q, 0); !testgeom.Close(got.Lower/size, want, 1e-11) || !testgeom.Close(got.Upper/size, want, 1e-11) {
			t.Fatalf("seed %d: got %+v, want %g", seed, got, want*size)
		}
	}
}

func TestADistanceFarBelowTheLengthsIsFound(t *testing.T) {
	p, q := geometry.Points{Dim: 2, Coords: []float64{0, 0, 2, 0}}, geometry.Points{Dim: 2, Coords: []float64{0, 0, 1, 3e-12, 2, 0}}
	if got := Continuous(t.Context(), p, q, 0); !testgeom.Close(got.Lower, 3e-12, 1e-17) || !testgeom.Close(got.Upper, 3e-12, 1e-17) {
		t.Errorf("got %+v", got)
	}
}

// fuse is a context that ends after it has been asked so many times.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestADecisionThatIsCutShortRaisesNoLowerBound(t *testing.T) {
	r := testgeom.Seeded(1)
	p, q := r.Points(8, 2), r.Points(9, 2)
	want := Continuous(t.Context(), p, q, 0)
	for left := range 100 {
		if got := Continuous(&fuse{t.Context(), left}, p, q, 1.01*want.Upper); got.Lower > want.Upper || got.Upper < want.Lower {
			t.Fatalf("after %d steps, %+v misses %+v", left, got, want)
		}
	}
}
