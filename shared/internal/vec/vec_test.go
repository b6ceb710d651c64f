package vec_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func TestIntervalHoldsExactlyTheNearPositions(t *testing.T) {
	for seed := range 2000 {
		r := testgeom.Seeded(seed)
		p, radius := r.Points(3, r.Between(1, 4)), 3*r.Float64()
		lo, hi := vec.Interval(p.At(0), p.At(1), p.At(2), radius)
		for at := 0.0; at <= 1; at += 1.0 / 16 {
			near := vec.Dist2At(p.At(0), p.At(1), p.At(2), at) <= radius*radius
			if near != (lo <= at && at <= hi) {
				t.Fatalf("seed %d: position %g is near: %v, but the interval is [%g, %g]", seed, at, near, lo, hi)
			}
		}
	}
}

func TestDecomposeGivesRotationsThatComposeBack(t *testing.T) {
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		size := r.Between(2, 3)
		var m vec.Matrix
		for d := range size {
			vec.Sub(m[d][:size], r.Points(1, size).Coords, r.Points(1, size).Coords)
		}
		svd := m.Decompose(size)
		back := svd.Compose()
		for d := range size {
			if vec.Dist(back[d][:], m[d][:]) > 1e-13 || math.Abs(vec.Norm(svd.U[d][:])-1) > 1e-13 {
				t.Fatalf("seed %d: %v became %v by %+v", seed, m, back, svd)
			}
		}
		if math.Abs(svd.U.Det(size)-1) > 1e-13 || math.Abs(svd.V.Det(size)-1) > 1e-13 || svd.Sigma[0] < math.Abs(svd.Sigma[size-1])-1e-13 {
			t.Fatalf("seed %d: %v has the decomposition %+v", seed, m, svd)
		}
	}
}

func TestCirclesKeepsTheDigitsOfATinyCircle(t *testing.T) {
	const tiny = 1e-10
	centre := vec.XY{X: 1 + tiny/2}
	points, meet := vec.Circles(vec.XY{}, 1, centre, tiny)
	for _, p := range points {
		if !meet || math.Abs(p.Norm()-1) > 1e-15 || math.Abs(p.Sub(centre).Norm()-tiny) > 1e-15 {
			t.Errorf("%v is not on both circles", p)
		}
	}
}
