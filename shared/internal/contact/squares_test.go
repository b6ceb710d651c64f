package contact_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// climb returns the least value of some contacts that a random descent finds in one chart.
func climb(r testgeom.Source, space *transform.Space, contacts []contact.Contact, points geometry.Points) (least float64, chart int) {
	region, pose := r.Cell(space, 1), space.NewPose()
	best, least := r.Inside(region), math.Inf(1)
	for step := range 600 {
		space.Around(best, 3*math.Pow(0.99, float64(step)), &region)
		x := r.Inside(region)
		space.Confine(x)
		pose.Place(x)
		if _, value := contact.Worst(contacts, pose.Vertices(), points); value < least {
			best, least = x, value
		}
	}
	return least, best.Chart
}

func TestSquaresNeverExceedAValueThatIsReached(t *testing.T) {
	tried, tight := 0, 0
	for seed := range 200 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		space, points := r.Space(r.Points(5, dim)), r.Points(4, dim)
		if !space.Rotates {
			continue
		}
		var pairs []contact.Contact
		for range r.Between(1, contact.MaxPairs) {
			pairs = append(pairs, contact.Pair(r.IntN(5), int32(r.IntN(4))))
		}
		least, chart := climb(r, space, pairs, points)
		squares, near := contact.NewSquares(space, points), false
		for range 20 {
			near, _ = squares.Exceeds(pairs, chart, 0.9*least)
			if exceeds, _ := squares.Exceeds(pairs, chart, least+1e-12); exceeds {
				t.Fatalf("seed %d: the bound exceeds %g, which is reached", seed, least)
			}
		}
		if tried++; near {
			tight++
		}
	}
	if tight < tried/3 {
		t.Errorf("only %d of %d bounds came within a tenth", tight, tried)
	}
}

// star is the ends of the axes, and points that they come within one distance of and no nearer: each is
// that far out from its placed vertex, or that far in. Some vertices nearer to the middle have closer points.
type star struct {
	space  *transform.Space
	points geometry.Points
	pairs  []contact.Contact
	chart  int
}

func newStar(r testgeom.Source, distance float64) star {
	dim, family, outwards := r.Between(2, 3), r.Family(), r.Sign()
	family.Rotates = true
	curve, pivot := geometry.Points{Dim: dim}, r.Points(1, dim).Coords
	for k := range 2*dim + 2 {
		curve.Coords = append(curve.Coords, pivot...)
		if k < 2*dim {
			curve.At(k)[k/2] += float64(k%2*8 - 4)
		} else {
			vec.AddScaled(curve.At(k), 1, r.Direction(dim))
		}
	}
	s := star{space: transform.NewSpace(family, curve, pivot, r.Points(1, dim).Coords)}
	x, turn := r.Cell(s.space, 0).Sample, vec.Rotation(r.NormFloat64(), vec.XYZ{X: float64(dim-2) * r.NormFloat64(), Z: r.NormFloat64()})
	s.space.Orient(&x, turn, max(s.space.MinScale, outwards*s.space.MaxScale), x.Chart&transform.Mirrored != 0)
	s.points, s.chart = testgeom.Placed(s.space, x).Vertices(), x.Chart
	middle, arm := s.points.Select([]int{0, 1}).Mean(), make([]float64, dim)
	for _, i := range r.Perm(curve.Len()) {
		if vec.Sub(arm, s.points.At(i), middle); i < 2*dim {
			vec.AddScaled(s.points.At(i), outwards*distance/vec.Norm(arm), arm)
		}
		s.pairs = append(s.pairs, contact.Pair(i, int32(i)))
	}
	return s
}

// exceeds asks until the bound has no more to try.
func (s star) exceeds(q *contact.Squares, eps float64) bool {
	for {
		if exceeds, work := q.Exceeds(s.pairs, s.chart, eps); work == 0 {
			return exceeds
		}
	}
}

func TestSquaresRiseToTheDistanceOfAStar(t *testing.T) {
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		distance := r.Size(0.01, 1)
		s := newStar(r, distance)
		q := contact.NewSquares(s.space, s.points)
		if !s.exceeds(q, distance*(1-1e-4)) || s.exceeds(q, distance+1e-14) {
			t.Fatalf("seed %d: the bound is not %g", seed, distance)
		}
	}
}

func TestTheFitOfAStarHasItsDistance(t *testing.T) {
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		distance := r.Size(0.01, 1)
		s := newStar(r, distance)
		q, x := contact.NewSquares(s.space, s.points), s.space.NewSample()
		s.exceeds(q, distance*(1+1e-3))
		lower := q.Fit(s.pairs, s.chart, &x)
		if _, value := contact.Worst(s.pairs, testgeom.Placed(s.space, x).Vertices(), s.points); !testgeom.Close(value/distance, 1, 1e-3) || lower > distance {
			t.Fatalf("seed %d: the bounds are %g and %g, not %g", seed, lower, value, distance)
		}
	}
}

// The bound is the root of a difference of squares, whose rounding is far above any margin.
func TestSquaresAllowForTheirRounding(t *testing.T) {
	for seed := range 300 {
		s := newStar(testgeom.Seeded(seed), 0)
		if s.exceeds(contact.NewSquares(s.space, s.points), 1e-14) {
			t.Fatalf("seed %d: an exact match is refuted", seed)
		}
	}
}

func TestSquaresRememberASetInAnyOrderButNotForItsMirrorImage(t *testing.T) {
	for seed := range 100 {
		r := testgeom.Seeded(seed)
		origin, curve := make([]float64, 2), geometry.Points{Dim: 2, Coords: []float64{0, 0, 9, 0, 0, 4}}
		points := geometry.Points{Dim: 2, Coords: append(slices.Clone(curve.Coords), 0.1, 0, 9.1, 0)}
		q := contact.NewSquares(transform.NewSpace(transform.Family{Translates: true, Rotates: true, Reflect: true}, curve, origin, origin), points)
		pairs := []contact.Contact{contact.Pair(0, 0), contact.Pair(1, 1), contact.Pair(2, 2), contact.Pair(0, 3), contact.Pair(1, 4)}
		if exceeds, work := q.Exceeds(pairs, transform.Mirrored, 0.5); !exceeds || work != 120 {
			t.Fatalf("the mirror image exceeds: %v, after the work %d", exceeds, work)
		}
		if exceeds, _ := q.Exceeds(pairs, 0, 0.5); exceeds {
			t.Fatal("the curve has the bound of its mirror image")
		}
		r.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
		if exceeds, work := q.Exceeds(pairs, transform.Mirrored, 0.5); !exceeds || work != 0 {
			t.Fatalf("seed %d: in another order it exceeds: %v, after the work %d", seed, exceeds, work)
		}
	}
}
