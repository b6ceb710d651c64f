package freespace

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

var pairs = flag.Int("pairs", testgeom.Seeds(20_000), "how many seeded pairs are held to the plain diagram")

// pair is two curves and a rule.
type pair struct {
	p, q          geometry.Points
	first, second *Shape
	rule          frechet.Rule
}

func newPair(p, q geometry.Points, rule frechet.Rule) pair {
	return pair{p, q, NewShape(p), NewShape(q), rule}
}

func randomPair(r testgeom.Source, most, dim int, rule frechet.Rule) pair {
	p, q := r.Pair(most, dim, rule)
	return newPair(p, q, rule)
}

func (c pair) begin(m *Matcher) *Matcher {
	m.Begin(c.first, nil, c.second, c.rule)
	return m
}

// margin is far more than the rounding of the plain diagram, and 0 for a metric that has none.
func (c pair) margin() float64 {
	if c.rule.Discrete {
		return 0
	}
	return 1e-10
}

func (c pair) plain(eps float64) bool { return eps >= 0 && testgeom.WithinRule(c.p, c.q, c.rule, eps) }

// width has separate code read the matcher's coupling.
func (c pair) width(m *Matcher) (float64, error) {
	reading, err := c.rule.Measure(c.p, c.q, m.Coupling())
	return reading.Width, err
}

// decide returns a decision, whose Yes must have a coupling.
func (c pair) decide(m *Matcher, eps float64) (bool, error) {
	if !c.begin(m).Within(eps) {
		return false, nil
	}
	width, err := c.width(m)
	if err == nil && width > eps+c.margin()/100 {
		err = fmt.Errorf("a Yes at %v has the width %v", eps, width)
	}
	return true, err
}

// check holds the measurement to the plain diagram, and the decisions around it to the measurement. It returns the distance.
func (c pair) check(m *Matcher) (float64, error) {
	b := c.begin(m).Measure(Exactly)
	width, err := c.width(m)
	below := math.Nextafter(width*(1-Finest)-c.margin(), -1)
	switch {
	case err != nil:
		return 0, err
	case math.Abs(width-b.Upper) > 1e-12 || b.Lower > width+1e-14 || width-b.Lower > 1e-10:
		return 0, fmt.Errorf("the bracket is %+v, and the width %v", b, width)
	case c.plain(below):
		return 0, fmt.Errorf("the plain diagram has a path below %v", width)
	}
	for eps, want := range map[float64]bool{width: true, 1.1 * width: true, below: false, 0.9*width - 1e-9: false} {
		if got, err := c.decide(m, eps); got != want || err != nil {
			return 0, fmt.Errorf("the distance is %v, but at %v the answer is %v, %w", width, eps, got, err)
		}
	}
	return width, nil
}

// checkTies decides at the distance, at that of two vertices and at a round one. On a grid those tie with many others.
func (c pair) checkTies(m *Matcher, r testgeom.Source, distance float64) error {
	for _, eps := range []float64{distance, math.Nextafter(distance, -1), vec.Dist(c.p.At(r.IntN(c.p.Len())), c.q.At(r.IntN(c.q.Len()))), math.Round(2*distance) / 2} {
		got, err := c.decide(m, eps)
		if want := c.plain(eps); err != nil || got != want && (want && distance > eps+1e-12 || got && !c.plain(eps+c.margin())) {
			return fmt.Errorf("at %v the answer is %v, %w", eps, got, err)
		} else if want && !got && (c.rule.Pinned() || c.rule.Discrete) {
			return fmt.Errorf("a tie at %v is a No", eps)
		}
	}
	return nil
}

func TestDecisionsAndDistancesAgreeWithThePlainDiagram(t *testing.T) {
	const parts = 4
	for part := range parts {
		t.Run(fmt.Sprint(part), func(t *testing.T) {
			t.Parallel()
			var m Matcher
			for seed := part; seed < *pairs; seed += parts {
				r := testgeom.Seeded(seed)
				rule, most := testgeom.RuleOf(r.IntN([]int{2, 16}[r.IntN(2)])), r.Between(2, 60)
				if !rule.Pinned() && r.IntN(20) > 0 {
					most = r.Between(2, 12)
				}
				c := randomPair(r, most, r.Between(1, 4), rule)
				distance, err := c.check(&m)
				if err == nil {
					err = c.checkTies(&m, r, distance)
				}
				if err != nil {
					t.Fatalf("seed %d, %+v: %v", seed, rule, err)
				}
			}
		})
	}
}

// jagged returns two long curves that are alike down to their edges, with a few places where they are not.
func jagged(r testgeom.Source, rule frechet.Rule) pair {
	dim := r.Between(1, 4)
	q := r.Walk(r.Between(300, 600), dim)
	p := r.Retrace(q, r.Size(0.002, 0.1))
	for range r.IntN(4) {
		at := r.IntN(p.Len() - 9)
		p.Coords = slices.Insert(p.Coords, at*dim, slices.Clone(p.Coords[at*dim:(at+r.Between(1, 3))*dim])...)
	}
	if rule.EitherWay && r.IntN(2) == 0 {
		p = testgeom.Reversed(p)
	}
	return newPair(p, q, rule)
}

func TestLongCurvesAgreeWithThePlainDiagram(t *testing.T) {
	t.Parallel()
	m, walks, mended := Matcher{}, 0, 0
	for seed := range max(testgeom.Seeds(200), *pairs/100) {
		r := testgeom.Seeded(seed)
		c := jagged(r, testgeom.RuleOf(r.IntN(4)))
		if seed%4 == 0 {
			c = randomPair(r, 500, c.p.Dim, c.rule)
		}
		if _, err := c.check(&m); err != nil {
			t.Fatalf("seed %d, %+v: %v", seed, c.rule, err)
		}
		if c.begin(&m).Measure(Exactly); m.found.walks {
			if walks++; slices.ContainsFunc(m.found.legs.list, func(g leg) bool { return g.better != nil }) {
				mended++
			}
		}
	}
	if walks < testgeom.Seeds(40) || mended < testgeom.Seeds(20) {
		t.Errorf("only %d couplings were walks, and %d of those mended", walks, mended)
	}
}

func TestAPathIsFoundAgainWhereTheTraceHasForgottenIt(t *testing.T) {
	defer func(before int) { mostCells = before }(mostCells)
	var m Matcher
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		c := randomPair(r, 40, 2, testgeom.RuleOf(seed%16))
		mostCells = 1 << 24
		want := c.begin(&m).Measure(Exactly)
		mostCells = r.IntN(100)
		got := c.begin(&m).Measure(Exactly)
		if width, err := c.width(&m); err != nil || math.Abs(width-want.Upper) > 1e-10 || math.Abs(got.Lower-want.Lower) > 1e-10 {
			t.Fatalf("seed %d: got %+v and %v, %v; want %+v", seed, got, width, err, want)
		}
	}
}

func TestAMatcherThatIsStoppedProvesNothingFalse(t *testing.T) {
	t.Parallel()
	m, stopped := Matcher{}, 0
	for seed := range testgeom.Seeds(100) {
		r := testgeom.Seeded(seed)
		c := jagged(r, testgeom.RuleOf(r.IntN([]int{4, 16}[seed%2])))
		m.Stop = nil
		want := c.begin(&m).Measure(Exactly)
		for range 10 {
			left := int(r.Size(1, 100))
			m.Stop = func() bool { left--; return left <= 0 }
			budget := left
			got := c.begin(&m).Measure(Exactly)
			if width, err := c.width(&m); err != nil || width > got.Upper+1e-12 || got.Lower > want.Upper || got.Upper < want.Lower {
				t.Fatalf("seed %d: %+v and %v, %v miss %+v", seed, got, width, err, want)
			}
			if left = budget; m.Stopped() {
				stopped++
			}
			if yes, err := c.decide(&m, want.Upper+1e-12); err != nil || !yes && !m.Stopped() {
				t.Fatalf("seed %d: a decision that was cut short gave %v, %v", seed, yes, err)
			}
			if m.Stopped() && c.rule.Pinned() && m.ways[0].legs.refutes(&leg{to: spot{9, 9}}, 99) {
				t.Fatalf("seed %d: a look that was cut short refutes", seed)
			}
		}
	}
	if stopped < testgeom.Seeds(300) {
		t.Errorf("only %d were stopped", stopped)
	}
}

func TestAMeasurementKeepsToItsGapAndFollowsAYes(t *testing.T) {
	t.Parallel()
	var m Matcher
	for seed := range 1000 {
		r := testgeom.Seeded(seed)
		c := randomPair(r, 50, 2, testgeom.RuleOf(seed%16))
		if seed%16 < 4 && r.IntN(3) == 0 {
			c = jagged(r, c.rule)
		}
		want, gap := c.begin(&m).Measure(Exactly), r.Size(1e-9, 1)
		if !c.begin(&m).Within(want.Upper*r.Size(1, 2) + 1e-12) {
			t.Fatalf("seed %d: a No above %+v", seed, want)
		}
		got := m.Measure(func(float64) float64 { return gap })
		if m.Loosen(0.1, int64(r.Size(1, 1e6))); got.Lower > want.Upper+1e-14 || got.Upper-got.Lower > gap {
			t.Fatalf("seed %d: %+v is not %+v to within %g", seed, got, want, gap)
		}
		if width, err := c.width(&m); err != nil || width > got.Upper+1e-12 {
			t.Fatalf("seed %d: the loosened coupling has %v, %v, not %+v", seed, width, err, got)
		}
	}
}

func TestThePrecisionIsRelative(t *testing.T) {
	var m Matcher
	for seed := range 400 {
		r := testgeom.Seeded(seed)
		c := randomPair(r, 30, r.Between(1, 4), testgeom.RuleOf(seed%16))
		want, size := c.begin(&m).Measure(Exactly), math.Ldexp(1, r.Between(-190, 190))
		vec.Scale(c.p.Coords, size)
		vec.Scale(c.q.Coords, size)
		if got := newPair(c.p, c.q, c.rule).begin(&m).Measure(Exactly); math.Abs(got.Lower/size-want.Lower)+math.Abs(got.Upper/size-want.Upper) > 1e-11 {
			t.Fatalf("seed %d: got %+v, want %+v times %g", seed, got, want, size)
		}
	}
}

func plane(coords ...float64) geometry.Points { return geometry.Points{Dim: 2, Coords: coords} }

func TestDistancesFarBelowTheLengthsAreFound(t *testing.T) {
	zigzag, farOut := plane(), plane(-1e17, 0)
	for i := range 10_001 {
		zigzag.Coords = append(zigzag.Coords, float64(i), float64(i%2))
	}
	farOut.Coords = append(farOut.Coords, zigzag.Coords[:2*101]...)
	if step := NewShape(farOut).step(brief, 5, 10); step < math.Sqrt2/2 {
		t.Errorf("the steps after a far vertex are taken to be %g", step)
	}
	for want, c := range map[float64]pair{
		3e-12: newPair(plane(0, 0, 2, 0), plane(0, 0, 1, 3e-12, 2, 0), frechet.Rule{}),
		1:     newPair(plane(0, 0, 10_000, 0), zigzag, frechet.Rule{}),
		5000:  newPair(plane(0, 0, 10_000, 0), zigzag, frechet.Rule{Discrete: true}),
		// The sums of the lengths round the steps after the far vertex down to nothing.
		0.75: newPair(plane(-1e17, 0, 0, 0.25, 100, 0.25), farOut, frechet.Rule{}),
		50:   newPair(plane(-1e17, 0, 0, 0, 100, 0), farOut, frechet.Rule{Discrete: true}),
	} {
		if got := c.begin(new(Matcher)).Measure(Exactly); math.Abs(got.Lower-want) > 1e-14+1e-11*want || math.Abs(got.Upper-want) > 1e-14+1e-11*want {
			t.Errorf("got %+v, want %g", got, want)
		}
	}
}
