package solver

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// The match has the distance 1 and the slack 1e-3, and its rounding is below 1e-8.
func TestAResultClaimsWhatItsNumbersBack(t *testing.T) {
	p := Problem{geometry.Points{Dim: 1, Coords: []float64{0, 1e6}}, geometry.Points{Dim: 1, Coords: []float64{-1, 1e6 + 1}}}
	for _, c := range []struct {
		epsilon *float64
		lower   float64
		done    bool
		want    Status
	}{
		{nil, 0.9 - 0.9e-3, false, Optimal},
		{nil, 0.9 - 1.1e-3, false, TimeLimit},
		{nil, 0.9 - 1.1e-3, true, Approximate},
		{nil, 1 + 1.01e-3, true, Optimal},
		{nil, 1 + 1.1e-3, true, ""},
		{new(1 - 0.9e-3), 0, false, Feasible},
		{new(1 - 1.1e-3), 0, false, TimeLimit},
		{new(1 - 1.1e-3), 1 - 1.2e-3, true, Undecided},
		{new(1 - 1.1e-3), 1 - 1.1e-3, false, Infeasible},
		{new(1 - 1e-8), 1 - 1e-8, true, Infeasible},
		{new(1 - 1e-10), 1 - 1e-10, true, Feasible},
	} {
		s, err := NewSearch(p, Options{Tolerance: 0.1, Epsilon: c.epsilon})
		if err != nil {
			t.Fatal(err)
		}
		best := &search.Placement{Matrix: [][]float64{{1}}, Translation: []float64{0}, Path: []int{0, 1}, Distance: 0.5}
		got, err := s.Result(&Progress{state{standing: standing{Lower: c.lower, Done: c.done}, Best: best}})
		if got.Status != c.want || err == nil && (!testgeom.Close(got.Distance, 1, 1e-8) || got.LowerBound != min(c.lower, got.Distance)) {
			t.Errorf("%+v: got %v, %+v", c, err, got)
		}
	}
}

func TestTheSlackFollowsItsRule(t *testing.T) {
	for seed := range 1000 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		p := Problem{r.Points(r.Between(1, 4), dim), r.Points(3, dim)}
		o := Options{Transform: []Family{Affine, Rotation}[r.IntN(2)], Pivot: r.Points(1, dim).Coords, Epsilon: new(r.Size(0.1, 10))}
		match := Result{Matrix: slices.Collect(slices.Chunk(r.Points(dim, dim).Coords, dim)), Translation: r.Direction(dim), Path: []int{0, 1}}
		for _, coords := range append([][]float64{p.Points.Coords, p.Points.At(2), o.Pivot, match.Translation}, match.Matrix...) {
			vec.Scale(coords, r.Sign()*r.Size(0.01, 100))
		}
		q, err := newQuestion(p, o, false)
		if err != nil {
			t.Fatal(err)
		}
		spanned, terms := p.Curve, make([]float64, dim)
		if o.Transform == Rotation {
			spanned.Coords = slices.Concat(spanned.Coords, o.Pivot)
		}
		for d := range terms {
			terms[d] = max(math.Abs(match.Translation[d]), math.Abs(p.Points.At(0)[d]), math.Abs(p.Points.At(1)[d]))
			for k, x := range spanned.Coords {
				terms[d] = max(terms[d], math.Abs(match.Matrix[d][k%dim]*x))
			}
		}
		size, span := vec.Dist(match.Place(p.Curve).Bounds()), vec.Dist(match.Place(spanned).Bounds())
		got := q.slackOf(match.placement())
		if !testgeom.Close(got.size, size, 1e-9) || !testgeom.Close(got.share*1e9, max(span, *o.Epsilon), 1e-9) || got.rounding != 0x1p-50*vec.Norm(terms) {
			t.Fatalf("seed %d: got %+v, want the size %g, the span %g and the terms %v", seed, got, size, span, terms)
		}
	}
}

// The curve is 1 long, so a slack of 1 cannot tell its ends apart.
func TestNoSlackIsGrantedThatExceedsTheCurve(t *testing.T) {
	for _, c := range []struct {
		family                        Family
		length, pivot, path, distance float64
		granted                       bool
	}{
		{Scaling, 1, -0.9e9, 0, 0, true}, {Scaling, 1, -1.1e9, 0, 0, false},
		{Translation, 1, 0, 0.9 * 0x1p50, 0, true}, {Translation, 1, 0, 1.1 * 0x1p50, 0, false},
		{Translation, 1, 0, 0x1p51, 21, true}, {Translation, 1, 0, 0x1p51, 19, false},
		{Translation, 0, 0, 0x1p51, 0, true}, {None, 1, 0, 0x1p51, 0, true},
	} {
		p := Problem{geometry.Points{Dim: 1, Coords: []float64{0, c.length}}, geometry.Points{Dim: 1, Coords: []float64{c.path}}}
		q := question{spec: Options{Transform: c.family, Pivot: []float64{c.pivot}}.spec(p, false), options: Options{Transform: c.family, Tolerance: 0.1}}
		s := q.slackOf(&search.Placement{Matrix: [][]float64{{1}}, Translation: []float64{0}, Path: []int{0}, Distance: c.distance})
		if want := map[bool]float64{true: max(s.share, s.rounding), false: -s.rounding}[c.granted]; s.granted() != want {
			t.Errorf("%+v: %+v grants %g", c, s, s.granted())
		}
	}
}
