package vec_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func TestArithmeticGivesTheWorkedValues(t *testing.T) {
	a, b, difference, zero := []float64{2, 3, 6}, []float64{5, 7, 18}, make([]float64, 3), []float64{0}
	vec.Sub(difference, b, a)
	vec.Resize(zero, 1)
	p, q, u, v := vec.Solid(a), vec.Solid(b), vec.Planar(a), vec.Planar(b)
	m := vec.Matrix{{2, 3, 6}, {5, 7, 18}, {4, 9, 8}}
	square := m.Mul(&m)
	list := func(v vec.XYZ) []float64 { return []float64{v.X, v.Y, v.Z} }
	for name, c := range map[string][2][]float64{
		"slices": {append(difference, vec.Dist(a, b), vec.Norm(a), vec.Dot(a, b), zero[0]), {3, 4, 12, 13, 7, 139, 0}},
		"clamp":  {{vec.Clamp(0, 1, 3), vec.Clamp(2, 1, 3), vec.Clamp(4, 1, 3)}, {1, 2, 3}},
		"solid":  {append(list(p.Add(q.Times(2))), q.Sub(p).Norm(), p.Dot(q)), {12, 17, 42, 13, 139}},
		"padded": {append(list(vec.Solid(a[:1])), list(vec.Solid(a[:2]))...), {2, 0, 0, 2, 3, 0}},
		"planar": {{u.Dot(v), u.Cross(v), v.Sub(u).Norm(), vec.XY{X: 4}.Normal().Y, vec.XY{Y: 4}.Normal().X}, {31, -1, 5, 1, -1}},
		"matrix": {slices.Concat(list(m.Apply(p)), square[0][:], []float64{m.Det(2), m.Det(3)}), {49, 139, 83, 43, 81, 114, -1, -14}},
	} {
		if !slices.Equal(c[0], c[1]) {
			t.Errorf("%s: got %v, want %v", name, c[0], c[1])
		}
	}
}

func TestARotationKeepsItsAxisAndTurnsByItsAngle(t *testing.T) {
	for seed := range 100 {
		r := testgeom.Seeded(seed)
		axis, angle, size := vec.Solid(r.Direction(3)), 3*r.Signed(), r.Size(0.1, 10)
		across := vec.Cross(axis.Array(), [3]float64(r.Direction(3)))
		ahead := vec.Cross(axis.Array(), across)
		m := vec.Rotation(size*math.Cos(angle/2), axis.Times(size*math.Sin(angle/2)))
		want := axis.Add(vec.Solid(across[:]).Times(math.Cos(angle))).Add(vec.Solid(ahead[:]).Times(math.Sin(angle)))
		if got := m.Apply(axis.Add(vec.Solid(across[:]))); !(got.Sub(want).Norm() < 1e-14) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
	if got := vec.Rotation(0, vec.XYZ{}); got != vec.Identity(3) {
		t.Errorf("no quaternion gives %v", got)
	}
}

func TestAnIntervalEndsAtTheRadiusOrWithItsSegment(t *testing.T) {
	for seed := range 1000 {
		r := testgeom.Seeded(seed)
		points, radius := r.Awkward(3, r.Between(1, 3)), 3*r.Float64()
		a, b, p := points.At(2), points.At(1), points.At(0)
		line, dist2 := vec.NewLine(vec.Solid(a), vec.Solid(b)), vec.SegmentDist2(p, a, b)
		lo, hi := vec.Interval(p, a, b, radius)
		otherLo, otherHi := line.Interval(vec.Solid(p), radius)
		if (lo <= hi) != (dist2 <= radius*radius) || !testgeom.Close(line.Dist2(vec.Solid(p)), dist2, 1e-13) || !(math.Abs(lo-otherLo)+math.Abs(hi-otherHi) < 1e-10) {
			t.Fatalf("seed %d: at the squared distance %g, got [%g, %g] and [%g, %g]", seed, dist2, lo, hi, otherLo, otherHi)
		}
		for _, at := range []float64{lo, hi} {
			if lo <= hi && at != 0 && at != 1 && !testgeom.Close(vec.Dist2At(p, a, b, at), radius*radius, 1e-12) {
				t.Fatalf("seed %d: %g is not at the radius", seed, at)
			}
		}
	}
}

func TestWhatTouchesMeets(t *testing.T) {
	if lo, hi := vec.Interval([]float64{1, 3}, []float64{0, 0}, []float64{4, 0}, 3); lo != 0.25 || hi != 0.25 {
		t.Errorf("a ball touches a segment in [%g, %g]", lo, hi)
	}
	if lo, hi := vec.Interval([]float64{3}, []float64{0}, []float64{0}, 3); lo != 0 || hi != 1 {
		t.Errorf("a ball touches a segment without length in [%g, %g]", lo, hi)
	}
	if points, meet := vec.Circles(vec.XY{}, 1, vec.XY{X: 4}, 3); !meet || points != [2]vec.XY{{X: 1}, {X: 1}} {
		t.Errorf("two circles touch in %v", points)
	}
	if positions, meet := vec.CircleLine(vec.XY{X: 1, Y: 3}, 3, vec.XY{}, vec.XY{X: 4}); !meet || positions != [2]float64{0.25, 0.25} {
		t.Errorf("a circle touches a line in %v", positions)
	}
}

// A difference of squares would lose all digits of the height.
func TestAnIntervalKeepsTheDigitsOfATinyRadius(t *testing.T) {
	p, a, b := []float64{0.5, 3e-10}, []float64{0, 0}, []float64{1, 0}
	line := vec.NewLine(vec.Solid(a), vec.Solid(b))
	lo, _ := vec.Interval(p, a, b, 5e-10)
	if _, hi := line.Interval(vec.Solid(p), 5e-10); !testgeom.Close(hi-lo, 8e-10, 1e-15) {
		t.Errorf("got [%v, %v]", lo, hi)
	}
}

func TestNearlyConcentricCirclesMeetHalfwayBetweenTheirCentres(t *testing.T) {
	if points, meet := vec.Circles(vec.XY{}, 0.7, vec.XY{X: 2e-9}, 0.7); !meet || !testgeom.Close(points[0].X, 1e-9, 1e-15) {
		t.Errorf("got %v", points)
	}
}

func TestCirclesAndLinesThroughAPointMeetThere(t *testing.T) {
	for seed := 1; seed < 900; seed += 3 { // not on a grid, where they may coincide
		r := testgeom.Seeded(seed)
		points := r.Points(3, 2)
		p, a, b := vec.Planar(points.At(0)), vec.Planar(points.At(1)), vec.Planar(points.At(2))
		ra, rb := p.Sub(a).Norm(), p.Sub(b).Norm()
		if got, meet := vec.Circles(a, ra, b, rb); !meet || !(min(got[0].Sub(p).Norm(), got[1].Sub(p).Norm()) < 1e-9) {
			t.Fatalf("seed %d: %v is not among %v", seed, p, got)
		}
		if got, meet := vec.CircleLine(a, ra, b, p.Sub(b)); !meet || !(min(math.Abs(got[0]-1), math.Abs(got[1]-1)) < 1e-9) {
			t.Fatalf("seed %d: 1 is not among %v", seed, got)
		}
		_, apart := vec.Circles(a, ra/2, b, math.Abs(a.Sub(b).Norm()-ra/2)*0.99)
		if _, concentric := vec.Circles(a, ra, a, ra); apart || concentric {
			t.Fatalf("seed %d: circles meet that are apart (%v) or concentric (%v)", seed, apart, concentric)
		}
	}
}

func TestDecomposeFindsTheSingularValuesOfAnySizeAndRank(t *testing.T) {
	for seed := range 1000 {
		r := testgeom.Seeded(seed)
		size, turn := r.Size(1e-30, 1e30), func() vec.Matrix { return vec.Rotation(r.Signed(), vec.Solid(r.Direction(3))) }
		want := vec.SVD{U: turn(), V: turn(), Sigma: [3]float64{size, size * r.Size(1e-12, 1)}}
		if want.Sigma[2] = want.Sigma[1] * r.Signed(); r.Grid {
			axes := vec.Identity(3)
			want.U[0], want.V, want.Sigma[1], want.Sigma[2] = axes[r.IntN(3)], axes, 0, 0
		}
		m := want.Compose()
		got := m.Decompose(3)
		if !(vec.Dist(got.Sigma[:], want.Sigma[:]) < 1e-14*size) || !testgeom.Close(got.U.Det(3), 1, 1e-14) {
			t.Fatalf("seed %d: got %+v, want %+v", seed, got, want)
		}
	}
}

func TestTheDepthOfACornerIsJustBelowThatOfItsChord(t *testing.T) {
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		p := r.Points(3, r.Between(1, 4))
		shorter, depth := vec.Corner(p.At(0), p.At(1), p.At(2))
		want := 0.0
		if shorter != min(vec.Dist(p.At(0), p.At(1)), vec.Dist(p.At(2), p.At(1))) {
			t.Fatalf("seed %d: the shorter arm is %g", seed, shorter)
		}
		if shorter > 0 {
			for _, i := range []int{0, 2} {
				vec.Sub(p.At(i), p.At(i), p.At(1))
				vec.Resize(p.At(i), 1)
			}
			want = math.Sqrt(vec.SegmentDist2(make([]float64, p.Dim), p.At(0), p.At(2)))
		}
		if !(depth <= want && depth >= want-1e-8) {
			t.Fatalf("seed %d: got %g, want %g", seed, depth, want)
		}
	}
}
