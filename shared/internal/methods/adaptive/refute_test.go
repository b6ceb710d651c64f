package adaptive

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// assume sets the refuter to a cell and some contacts, as it is deep in a refutation.
func (f *refuter) assume(c transform.Cell, contacts ...contact.Contact) {
	f.cell.Spread(c)
	f.check.Within(f.cell, f.aim.eps())
	f.refute(f.cell.Reach(), -1)
	f.assumed, f.until, f.at.Chart = contacts, f.thread.Limits.Work+1e5, c.Chart
	for ; f.depth < len(contacts); f.depth++ {
		f.clauses, f.depths = append(f.clauses, new(contact.Clause)), append(f.depths, f.depth)
	}
}

// contacts returns some that hold at the match and up to two that do not, which it marks.
func (m match) contacts(r testgeom.Source, count int) (all []contact.Contact, broken blame) {
	curve, points := testgeom.Placed(m.in.Space, m.x).Vertices(), m.in.Centred()
	for left := r.IntN(3); len(all) < count; {
		i, s, t := r.IntN(curve.Len()-1), int32(r.IntN(points.Len())), int32(r.IntN(points.Len()))
		c := []contact.Contact{contact.Pair(i+r.IntN(2), s), contact.OnEdge(i, i+r.IntN(2), s, t), contact.OnSegment(i, s, t)}[max(0, r.IntN(5)-2)]
		if c.Value(curve, points) <= m.distance {
			all = append(all, c)
		} else if left > 0 && r.IntN(2*count) == 0 {
			broken, all, left = broken|1<<len(all), append(all, c), left-1
		}
	}
	return all, broken
}

// A refutation that blames too little makes the refuter skip the other contacts of a clause.
func TestARefutationBlamesAContactThatTheMatchLacks(t *testing.T) {
	refutations := 0
	for seed := range 2000 {
		r := testgeom.Seeded(seed)
		m := newMatch(r, anyVersion(r))
		count := r.Between(1, 12)
		if seed%8 == 0 {
			count = maxDepth - r.IntN(2)
		}
		f := m.tightRunner(New(m.in)).walker.refuter
		contacts, broken := m.contacts(r, count)
		f.assume(m.cornered(r, r.Size(0.01, 3)), contacts...)
		if blamed, refuted := f.refuteAssumed(); refuted && blamed&broken == 0 {
			t.Fatalf("seed %d: it blames %b, and the match lacks only %b", seed, blamed, broken)
		} else if refuted {
			refutations++
		}
	}
	if refutations < 500 {
		t.Errorf("there were only %d refutations", refutations)
	}
}

func TestAClauseBlamesWhatRuledOutEachContactThatItSkips(t *testing.T) {
	f := turningRefuter([]float64{-1, 0, 1, 0}, []float64{-2, 0, 2, 0}, 1)
	f.depth, f.ruledOut, f.reasons = 3, make([]contact.Contact, 3), []blame{0b001, 0b010, 0b100}
	if blamed, refuted := f.refuteEach(&contact.Clause{Skipped: 0b101}); !refuted || blamed != 0b101 {
		t.Errorf("it blames %b", blamed)
	}
}

// turningRefuter returns one for a planar rigid motion or its mirror image, with the points in their order.
func turningRefuter(curve, points []float64, eps float64) *refuter {
	family := transform.Family{Translates: true, Rotates: true, Reflect: true}
	m := unmoved(search.Version{TwoCurves: true, Family: family}, curve, points)
	m.distance = eps + m.in.Margin
	return m.tightRunner(New(m.in)).walker.refuter
}

// The first two vertices are 2 apart. That is 2 less than their points are, and twice what meeting an
// edge in the wrong order costs. So either set of contacts holds at 1, and no nearer.
func TestTheBoundsBeyondCutsAreAttained(t *testing.T) {
	free := contact.OnSegment(0, 0, 0)
	for want, contacts := range map[blame][]contact.Contact{
		0b101: {contact.Pair(0, 0), free, contact.Pair(1, 1)},
		0b010: {free, contact.OnEdge(0, 1, 1, 0)},
	} {
		f := turningRefuter([]float64{-1, 0, 1, 0}, []float64{-2, 0, 2, 0}, 1)
		f.assume(f.space.NewCell(), contacts...)
		if below, above := f.beyondCuts(1-1e-9), f.beyondCuts(1+1e-12); below != want || above != 0 {
			t.Errorf("of %v, it blames %b below their distance and %b above", contacts, below, above)
		}
	}
}

// Cuts lose all in a cell that turns the curve right round.
func TestACellThatSpinsIsRefutedBeyondCuts(t *testing.T) {
	f := turningRefuter([]float64{-1, 0, 1, 0}, []float64{-2, 0, 2, 0}, 0.99)
	c := f.space.NewCell()
	c.Half[2] = math.Pi
	f.assume(c, contact.Pair(0, 0), contact.Pair(1, 1))
	if _, blamed, outcome := f.relax(); outcome != refuted || blamed != 0b11 {
		t.Errorf("the outcome is %d, and it blames %b", outcome, blamed)
	}
}

func TestLeastSquaresTakeTheFirstPairsThatTheProgramRestsOn(t *testing.T) {
	f := turningRefuter([]float64{-1, 0, 1, 0}, []float64{-2, 0, 2, 0}, 0.5)
	f.assume(f.space.NewCell(), slices.Repeat([]contact.Contact{contact.Pair(0, 0), contact.Pair(1, 1)}, contact.MaxPairs)...)
	for depth := range f.assumed {
		f.owners = append(f.owners[:depth], 1<<depth)
		f.program.Cut(f.slopes, 0)
		f.program.Weights()[depth] = float64(min(1, depth/2))
	}
	if blamed := f.beyondCuts(0.5); blamed != (1<<contact.MaxPairs-1)<<2 {
		t.Errorf("it blames %b", blamed)
	}
}

func TestNoMoreContactsAreAssumedThanCanBeBlamed(t *testing.T) {
	for count, probes := range map[int]int64{63: 1, 64: 0} {
		f := turningRefuter([]float64{-1, 0, 1, 0}, []float64{-1, 0, 2, 0}, 0.5)
		c := f.space.NewCell()
		c.Half[1], f.probe = 0.1, undecided{}
		f.assume(c, slices.Repeat([]contact.Contact{contact.Pair(0, 0)}, count)...)
		before := f.thread.Samples
		if _, refuted := f.refuteAssumed(); refuted || f.thread.Samples-before != probes {
			t.Errorf("with %d contacts it tries %d samples", count, f.thread.Samples-before)
		}
	}
}

func TestBothVerticesOfAnAssumedContactArePlaced(t *testing.T) {
	f := turningRefuter([]float64{-1, 0, 1, 0}, []float64{-2, 0, 2, 0}, 1)
	f.assumed, f.at.X[1] = []contact.Contact{contact.OnSegment(0, 0, 1)}, 3
	if got, want := f.thread.PlaceContacts(f.at, f.assumed), testgeom.Placed(f.space, f.at).Vertices(); !slices.Equal(got.Coords, want.Coords) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLeastSquaresTakeTheChartOfTheCell(t *testing.T) {
	f := turningRefuter([]float64{0, 0, 9, 0, 0, 4}, []float64{0, 0, 9, 0, 0, -4}, 1)
	for chart, want := range map[int]blame{0: 0b111, transform.Mirrored: 0} {
		c := f.space.NewCell()
		c.Chart = chart
		if f.assume(c, contact.Pair(0, 0), contact.Pair(1, 1), contact.Pair(2, 2)); f.beyondCuts(0.1) != want {
			t.Errorf("in chart %d it blames %b", chart, f.beyondCuts(0.1))
		}
	}
}

// The member of the family that is nearest to a sample lies on the fence that cuts off a large one.
func TestAFenceKeepsTheNearestMemberOfTheFamily(t *testing.T) {
	fences := 0
	for seed := range 1000 {
		r := testgeom.Seeded(seed)
		m := newMatch(r, search.Version{Discrete: true, Family: transform.Family{
			Translates: true, Rotates: true, Scales: true, Shears: true, MinScale: 0.9, MaxScale: 1.1,
		}})
		f, c := m.runner(New(m.in)).walker.refuter, r.Cell(m.in.Space, r.Size(0.1, 10))
		f.assume(c)
		delta := r.Delta(len(c.X))
		vec.Scale(delta, 0.5)
		if f.cell.Locate(delta, &f.at); !f.fence(delta) {
			continue
		}
		f.space.Confine(f.at)
		// These cuts are all at most 0 only at the member.
		inside := true
		for k := range delta {
			at := (f.at.X[k] - c.X[k]) / c.Half[k]
			inside = inside && math.Abs(at) <= 1
			for _, sign := range []float64{1, -1} {
				clear(f.slopes)
				f.slopes[k] = sign
				f.program.Cut(f.slopes, -sign*at)
			}
		}
		if !inside {
			continue
		}
		if fences++; f.program.Solve(1e-9) || f.owners[0] != 0 {
			t.Fatalf("seed %d: the fence cuts off %v", seed, f.at)
		}
	}
	if fences < 200 {
		t.Errorf("there were only %d fences", fences)
	}
}
