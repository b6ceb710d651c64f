package arrangement

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/methods/methodtest"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func (c *critical) at(position, radius float64) vec.XY {
	if sin, cos := math.Sincos(2 * math.Pi * position); c.isCircle() {
		return c.start.Add(vec.XY{X: sin, Y: -cos}.Times(radius))
	}
	return c.start.Add(c.direction.Times(position))
}

func (c *critical) distance(p vec.XY, radius float64) float64 {
	if c.isCircle() {
		return math.Abs(p.Sub(c.start).Norm() - radius)
	}
	return math.Sqrt(vec.SegmentDist2([]float64{p.X - c.start.X, p.Y - c.start.Y}, []float64{0, 0}, []float64{c.direction.X, c.direction.Y}))
}

func TestEveryCriticalTranslationIsOnAListedCurveAndWellInsideItsBox(t *testing.T) {
	const pad = 1e-3
	for seed := range 1500 {
		r := general(seed)
		in := smallInstance(r, search.Version{Discrete: r.IntN(8) == 0, Family: translations}, 2)
		x := transform.Sample{X: []float64{r.NormFloat64(), r.NormFloat64()}}
		l := lister{radius: anyContact(r, in.Shape()).Value(testgeom.Placed(in.Space, x).Vertices(), in.Centred()), pad: pad}
		l.list(in.Space.Curve, in.Centred(), in.Version.Discrete)
		if !slices.ContainsFunc(l.curves, func(c critical) bool { return c.distance(vec.Planar(x.X), l.radius) < 1e-9 }) {
			t.Fatalf("seed %d: %v is on no curve", seed, x)
		}
		for k, c := range l.curves {
			p := c.at(float64(r.IntN(5))/4, l.radius)
			if min(p.X-c.lo.X, p.Y-c.lo.Y, c.hi.X-p.X, c.hi.Y-p.Y) < pad/2 || k > 0 && c.number <= l.curves[k-1].number || l.number != criticalCurves(in.Shape()) {
				t.Fatalf("seed %d: %+v is misplaced among %d curves", seed, c, l.number)
			}
		}
	}
}

// vertices returns the ends of each curve, which for a circle are its lowest point, and where two cross.
func (l *lister) vertices() (found []vec.XY) {
	for k, a := range l.curves {
		found = append(found, a.at(0, l.radius), a.at(1, l.radius))
		for _, b := range l.curves[:k] {
			var candidates [2]vec.XY
			switch {
			case a.isCircle():
				candidates, _ = vec.Circles(a.start, l.radius, b.start, l.radius)
			case b.isCircle():
				positions, _ := vec.CircleLine(b.start, l.radius, a.start, a.direction)
				candidates = [2]vec.XY{a.at(positions[0], 0), a.at(positions[1], 0)}
			default:
				before, after := b.at(0, 0).Sub(a.start).Cross(a.direction), b.at(1, 0).Sub(a.start).Cross(a.direction)
				if math.Abs(before-after) > 1e-6 {
					candidates[0] = b.at(before/(before-after), 0)
				}
			}
			for _, p := range candidates {
				if a.distance(p, l.radius)+b.distance(p, l.radius) < 1e-12 {
					found = append(found, p)
				}
			}
		}
	}
	return found
}

func TestThePlanarSampleIsTheVerticesOfTheArrangement(t *testing.T) {
	for seed := range 12 {
		r := general(seed)
		in, eps := smallInstance(r, search.Version{Family: translations}, 2), r.Size(0.3, 2)
		l := lister{radius: eps + in.Margin}
		l.list(in.Space.Curve, in.Centred(), false)
		var got []vec.XY
		for _, curve := range methodtest.Samples(in, New(in), eps, r.IntN(100)) {
			got = append(got, vec.Planar(curve.At(0)).Sub(vec.Planar(in.Space.Curve.At(0))))
		}
		want := l.vertices()
		for _, sets := range [][2][]vec.XY{{want, got}, {got, want}} {
			for _, p := range sets[0] {
				if !slices.ContainsFunc(sets[1], func(q vec.XY) bool { return math.Abs(p.X-q.X)+math.Abs(p.Y-q.Y) < 1e-6 }) {
					t.Fatalf("seed %d: %v is not both a vertex and a sample", seed, p)
				}
			}
		}
	}
}

// All circles cross, so a row has more pairs than one visit takes. The sampler serves two distances.
func TestEveryPairOfCirclesIsVisitedOnce(t *testing.T) {
	const side, circles = 9, 9 * 9
	r := general(1)
	curve, points := r.Points(side, 2), r.Points(side, 2)
	vec.Scale(curve.Coords, 0.1)
	vec.Scale(points.Coords, 0.1)
	in := search.NewInstance(search.Spec{Version: search.Version{Discrete: true, Family: translations}, Curve: curve, Points: points, Tolerance: 1e-9})
	thread := methodtest.Thread(in, New(in))
	thread.Probe = denial{}
	decision := search.NewDecision(thread)
	p := newPlanar(in, decision)
	for _, round := range []struct {
		radius  float64
		samples int64
	}{{1, circles * circles}, {1e-6, circles}, {2, circles * circles}} {
		decision.Radius, thread.Samples = round.radius, 0
		for number := int64(0); number < circles*circles; {
			number = p.visit(number, circles*circles)
		}
		if thread.Samples != round.samples {
			t.Errorf("%+v: got %d samples", round, thread.Samples)
		}
	}
}

// denial is a check that passes nothing.
type denial struct{ cpsm.Check }

func (denial) Within(cpsm.Curve, float64) cpsm.Verdict { return cpsm.No }

// A segment that meets nothing has only its ends to stand for it.
func TestBothEndsOfALoneSegmentAreSampled(t *testing.T) {
	in := smallInstance(general(1), search.Version{Family: translations}, 2)
	thread := methodtest.Thread(in, New(in))
	segment := &critical{direction: vec.XY{X: 1}, start: vec.XY{X: 100}}
	if newPlanar(in, search.NewDecision(thread)).checkPair(segment, segment); thread.Samples != 2 {
		t.Errorf("%d samples were checked", thread.Samples)
	}
}
