package frechet_test

import (
	"context"
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

func TestDistancesAgreeWithTheWholeTable(t *testing.T) {
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		dim := r.Between(1, 4)
		p, q := r.Points(r.Between(1, 9), dim), r.Points(r.Between(1, 9), dim)
		if seed%5 == 0 {
			p, q = r.Walk(30, dim), r.Walk(40, dim)
		}
		for discrete, got := range map[bool]frechet.Bracket{
			true:  frechet.Discrete(t.Context(), p, q),
			false: frechet.Continuous(t.Context(), p, q, 4*r.Float64()),
		} {
			want := testgeom.Least(func(eps float64) bool { return testgeom.Within(p, q, discrete, eps) })
			if math.Abs(got.Upper-want) > 1e-10 || got.Upper-got.Lower > 1e-10 {
				t.Fatalf("seed %d, discrete %v: got %+v, want %g", seed, discrete, got, want)
			}
		}
	}
}

func TestACancelledComputationStillBrackets(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r := testgeom.Seeded(1)
	p, q := r.Points(20, 2), r.Points(30, 2)
	for discrete, got := range map[bool]frechet.Bracket{true: frechet.Discrete(ctx, p, q), false: frechet.Continuous(ctx, p, q, 0)} {
		want := testgeom.Least(func(eps float64) bool { return testgeom.Within(p, q, discrete, eps) })
		if got.Lower > want+1e-10 || got.Upper < want-1e-10 {
			t.Errorf("discrete %v: %+v misses %g", discrete, got, want)
		}
	}
}

func TestASegmentAgainstTenThousandVertices(t *testing.T) {
	zigzag := geometry.Points{Dim: 2}
	for i := range 10_001 {
		zigzag.Coords = append(zigzag.Coords, float64(i), float64(i%2))
	}
	segment := geometry.Points{Dim: 2, Coords: []float64{0, 0, 10_000, 0}}
	if got := frechet.Continuous(t.Context(), segment, zigzag, 0).Upper; math.Abs(got-1) > 1e-9 {
		t.Errorf("continuous: got %g, want the zigzag's height", got)
	}
	if got := frechet.Discrete(t.Context(), segment, zigzag).Upper; got != 5000 {
		t.Errorf("discrete: got %g, want half the length", got)
	}
}
