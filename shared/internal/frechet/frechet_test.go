package frechet_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func position(edges float64) frechet.Position {
	whole := math.Floor(edges)
	return frechet.Position{Edges: int(whole), Along: edges - whole}
}

// coupling takes the edges that are travelled on the first curve and on the second, in turn.
func coupling(reversed bool, edges ...float64) frechet.Coupling {
	return frechet.Coupling{Reversed: reversed, Pairs: func(yield func(a, b frechet.Position) bool) {
		for pair := range slices.Chunk(edges, 2) {
			if !yield(position(pair[0]), position(pair[1])) {
				return
			}
		}
	}}
}

func TestACouplingIsHeldToItsRule(t *testing.T) {
	segment, triangle := geometry.Points{Dim: 1, Coords: []float64{0, 1}}, geometry.Points{Dim: 1, Coords: []float64{0, 1, 2}}
	plain, partial, closed, both := frechet.Rule{}, frechet.Rule{Partial: true}, frechet.Rule{Closed: true}, frechet.Rule{Closed: true, Partial: true}
	for k, c := range []struct {
		frechet.Rule
		frechet.Coupling
		want string
	}{
		{plain, coupling(false, 0, 0, 0.5, 1, 1, 2), ""},
		{plain, coupling(false), "does not get to the end"},
		{plain, coupling(false, 0, 0, 0.5, 1, 0.9, 2), "does not get to the end"},
		{plain, coupling(false, 0.5, 0, 1, 1, 1, 2), "pair 0"},
		{plain, coupling(false, 0, 0, 0.5, 1.01, 1, 2), "pair 1"},
		{plain, coupling(false, 0, 0, 0.5, 1, 0.4, 2, 1, 2), "pair 2"},
		{plain, coupling(false, 0, 0, 0.5, 1, 1, 0.9), "pair 2"},
		{plain, coupling(false, 0, 0, 1, 1, 1.5, 2), "pair 2"},
		{plain, coupling(false, 0, 0, 1, 1, 1, 2, 1, 2.5), "pair 3"},
		{plain, coupling(false, 0, 0, 1, 1), "the whole second curve"},
		{plain, coupling(true, 0, 0, 0.5, 1, 1, 2), "is reversed"},
		{frechet.Rule{EitherWay: true}, coupling(true, 0, 0, 0.5, 1, 1, 2), ""},
		{frechet.Rule{Discrete: true}, coupling(false, 0, 0, 0.5, 1, 1, 2), "pair 1"},
		{partial, coupling(false, 0, 1.5, 1, 1.5), ""},
		{partial, coupling(false, 0, -0.5, 1, 0), "pair 0"},
		{closed, coupling(false, 0, 2.5, 0, 3, 1, 4, 2, 5, 2, 5.5), ""},
		{closed, coupling(false, 0, 2.5, 0, 3, 1, 4, 2, 5, 2, 5.4), "the whole second curve"},
		{closed, coupling(false, 0, 0, 0, 1, 1, 2, 1, 3), "does not get to the end"},
		{both, coupling(false, 0, 2.5, 0, 3, 1, 4, 1, 5, 1, 5.5), ""},
		{both, coupling(false, 0, 2.5, 0, 3, 1, 4, 1, 5, 1, 5.6), "more than once round"},
	} {
		if _, err := c.Measure(segment, triangle, c.Coupling); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("case %d: got %v, want %q", k, err, c.want)
		}
	}
}

func TestTheWidthIsTheLongestLeashAllAlong(t *testing.T) {
	for seed := range 2000 {
		r := testgeom.Seeded(seed)
		dim, reversed, discrete := r.Between(1, 4), seed%2 == 0, seed%5 == 0
		p, q := r.Points(r.Between(2, 5), dim), r.Points(r.Between(2, 5), dim)
		travelled, last := q, [2]float64{float64(p.Len() - 1), float64(q.Len() - 1)}
		if reversed {
			travelled = testgeom.Reversed(q)
		}
		edges, longest := []float64{0, 0}, 0.0
		for at := [2]float64{}; at != last; edges = append(edges, at[:]...) {
			before := at
			for k := range at {
				step := float64(r.IntN(2))
				if !discrete {
					step *= r.Float64()
				}
				at[k] = min(at[k]+step, math.Floor(at[k])+1, last[k])
			}
			for share := 0.0; share <= 1; share += 0.125 {
				a, b := before[0]+share*(at[0]-before[0]), before[1]+share*(at[1]-before[1])
				longest = max(longest, vec.Dist(testgeom.Between(p, a, a).Coords, testgeom.Between(travelled, b, b).Coords))
			}
		}
		got, err := frechet.Rule{Discrete: discrete, EitherWay: true}.Measure(p, q, coupling(reversed, edges...))
		first, second := frechet.NewTrack(p, false, false), frechet.NewTrack(q, false, reversed)
		if err != nil || math.Abs(got.Width-longest) > 1e-13 || math.Abs(vec.Dist(first.Point(got.Widest[0]), second.Point(got.Widest[1]))-longest) > 1e-13 {
			t.Fatalf("seed %d: got %+v, %v; want %g", seed, got, err, longest)
		}
	}
}

func TestAPositionAndItsNumberAreTheSamePlace(t *testing.T) {
	for seed := range 2000 {
		r := testgeom.Seeded(seed)
		curve, ring := r.Points(r.Between(2, 5), 2), r.IntN(2) == 0
		track := frechet.NewTrack(curve, ring, r.IntN(2) == 0)
		from := position(float64(r.IntN(4*track.Edges)) / 4)
		to := position(float64(r.Between(from.Edges*4+4, track.Edges*4)) / 4)
		if ring {
			to = position(track.Travelled(from) + float64(r.IntN(4*track.Edges))/4)
		}
		if ring && curve.Len() == 2 && slices.Equal(curve.At(0), curve.At(1)) {
			continue
		}
		number, given := track.Number(to), geometry.Points{Dim: 2, Coords: slices.Concat(curve.Coords, curve.At(0))}
		back, err := track.Position(number, from)
		stretch := track.Stretch(from, to)
		if err != nil || back != to || vec.Dist(testgeom.Between(given, number, number).Coords, stretch.At(stretch.Len()-1)) > 1e-14 {
			t.Fatalf("seed %d: %v has the number %v, which is %v, %v", seed, to, number, back, err)
		}
		if _, err := track.Position(float64(track.Edges)+0.1, from); err == nil || ring && number >= float64(track.Edges) {
			t.Fatalf("seed %d: a position beyond the end is taken", seed)
		}
	}
}

func TestASingleVertexHasAnEdgeWhoseEndsHaveOneNumber(t *testing.T) {
	for _, curve := range [][]float64{{7}, {7, 7}} {
		track := frechet.NewTrack(geometry.Points{Dim: 1, Coords: curve}, len(curve) > 1, false)
		if _, err := track.Position(0.5, position(0)); track.Edges != 1 || track.Number(position(0.5)) != 0 || err == nil {
			t.Errorf("%v: %+v, %v", curve, track, err)
		}
	}
}

func TestANumberJustAboveZeroIsTheEndOfAReversedTrack(t *testing.T) {
	track := frechet.NewTrack(geometry.Points{Dim: 1, Coords: []float64{0, 1, 2}}, false, true)
	if got, err := track.Position(1e-30, position(0)); got != position(2) || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestADiscreteStretchIsBetweenVertices(t *testing.T) {
	track := frechet.NewTrack(geometry.Points{Dim: 1, Coords: []float64{0, 1, 2}}, false, false)
	for _, ends := range [][2]float64{{0.5, 1}, {0, 1.5}} {
		if (frechet.Rule{Discrete: true, Partial: true}).Allows(position(ends[0]), position(ends[1]), &track) == nil {
			t.Errorf("%v is allowed", ends)
		}
	}
}

func TestALongEdgeCostsNoPrecisionNearEitherEnd(t *testing.T) {
	for _, c := range [][3]float64{{0x1p50, 0.1, 1 - 0x1p-50}, {0.1, 0x1p50, 0x1p-50}} {
		track := frechet.NewTrack(geometry.Points{Dim: 1, Coords: c[:2]}, false, false)
		if got := track.Point(position(c[2]))[0]; math.Abs(got-1.1) > 1e-15 {
			t.Errorf("%v: got %v", c, got)
		}
	}
}
