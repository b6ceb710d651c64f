package freespace

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// moving is a pair whose first curve is moved by the maps of a cell. Those near its centre bring it near the second.
type moving struct {
	pair
	space *transform.Space
	cell  transform.Cell
}

func newMoving(r testgeom.Source, seed int) moving {
	c := randomPair(r, r.Between(2, 80), r.Between(2, 3), testgeom.RuleOf(seed%16))
	for seed%16 < 4 && seed%5 == 0 && (c.p.Len() < 100 || c.p.Dim == 1 || c.p.Dim == 4) {
		c = jagged(r, c.rule)
	}
	space := r.Space(c.p)
	cell := r.Cell(space, r.Size(1e-4, 0.3))
	// The second curve goes where the centre of the cell takes the first.
	matrix, shift := space.Export(cell.Sample)
	q := geometry.Points{Dim: c.q.Dim}
	for point := range slices.Chunk(c.q.Coords, q.Dim) {
		for d, row := range matrix {
			q.Coords = append(q.Coords, shift[d])
			for k, x := range point {
				q.Coords[len(q.Coords)-1] += row[k] * x
			}
		}
	}
	return moving{newPair(space.Curve, q, c.rule), space, cell}
}

// sample returns a map of the cell, and the distance there.
func (c moving) sample(r testgeom.Source) (*transform.Pose, float64) {
	x := r.Inside(c.cell)
	pose := testgeom.Placed(c.space, x)
	return testgeom.Placed(c.space, x), newPair(pose.Vertices(), c.q, c.rule).begin(new(Matcher)).Measure(Exactly).Upper
}

func (c moving) within(m *Matcher, pose *transform.Pose, eps float64) bool {
	m.Begin(c.first, pose, c.second, c.rule)
	return m.Within(eps)
}

func TestAMotionAndItsMemoryChangeNoAnswer(t *testing.T) {
	t.Parallel()
	m, recalled := Matcher{Memory: new(Memory)}, 0
	for seed := range 800 {
		r := testgeom.Seeded(seed)
		c := newMoving(r, seed)
		for range 4 {
			pose, want := c.sample(r)
			below := c.within(&m, pose, want*(1-r.Size(1e-9, 0.1))-1e-10)
			if w := m.ways[0]; w.proofs != nil && w.legs.whole == nil {
				recalled++
			}
			if below || !c.within(&m, pose, want+1e-10) {
				t.Fatalf("seed %d: the decisions disagree with %v", seed, want)
			}
			if got := m.Measure(Exactly); math.Abs(got.Upper-want)+math.Abs(got.Lower-want) > 1e-9 {
				t.Fatalf("seed %d: got %+v, want %v", seed, got, want)
			}
		}
	}
	if recalled < 200 {
		t.Errorf("only %d proofs were recalled", recalled)
	}
}

// explain parts some maps of the cell into matches and others, and has each of the others explained.
func (c moving) explain(r testgeom.Source, check, probe *Matcher) (asked, explained int, err error) {
	var poses []*transform.Pose
	var distances []float64
	for range 6 {
		pose, distance := c.sample(r)
		poses, distances = append(poses, pose), append(distances, distance)
	}
	eps, spread := slices.Sorted(slices.Values(distances))[r.IntN(3)]+1e-10, c.space.NewPose()
	if spread.Spread(c.cell); !c.within(check, spread, eps) {
		return 0, 0, fmt.Errorf("the cell fails at %v, but has %v", eps, distances)
	}
	for _, bad := range poses {
		var clause []contact.Contact
		if c.within(probe, bad, eps) {
			continue
		}
		if asked++; !check.Explain(probe, eps, func(one contact.Contact) bool { clause = append(clause, one); return true }) {
			continue
		}
		explained++
		for k, pose := range poses {
			least := math.Inf(1)
			for _, one := range clause {
				least = min(least, one.Value(pose.Vertices(), c.q))
			}
			if distances[k] <= eps && least > eps+1e-11 || pose == bad && least < eps-1e-11 {
				return 0, 0, fmt.Errorf("at %v, a map with the distance %v has the clause %+v at %v", eps, distances[k], clause, least)
			}
		}
	}
	return asked, explained, nil
}

func TestReachAndClausesSpareEveryMatchInACell(t *testing.T) {
	t.Parallel()
	var asked, explained [16]int
	for seed := range 3200 {
		r := testgeom.Seeded(seed)
		c, memory := newMoving(r, seed), []*Memory{nil, new(Memory)}[r.IntN(2)]
		more, done, err := c.explain(r, &Matcher{Memory: memory}, &Matcher{Memory: memory})
		if err != nil {
			t.Fatalf("seed %d, %+v: %v", seed, c.rule, err)
		}
		asked[seed%16], explained[seed%16] = asked[seed%16]+more, explained[seed%16]+done
	}
	for k := range asked {
		if asked[k] < 400 || explained[k] < asked[k]*3/4 {
			t.Errorf("%+v: %d of %d failures were explained", testgeom.RuleOf(k), explained[k], asked[k])
		}
	}
}

func TestContactsHoldACouplingTogetherUnderAnotherMap(t *testing.T) {
	t.Parallel()
	var m Matcher
	for seed := range 1600 {
		r := testgeom.Seeded(seed)
		c := newMoving(r, seed)
		pose, distance := c.sample(r)
		c.within(&m, pose, distance+1e-10)
		contacts := m.Contacts(nil)
		other, there := c.sample(r)
		_, own := contact.Worst(contacts, pose.Vertices(), c.q)
		_, bound := contact.Worst(contacts, other.Vertices(), c.q)
		if own > distance+1e-8 || c.rule.Discrete && bound < there-1e-9 || !c.rule.Closed && own < distance-1e-8 {
			t.Fatalf("seed %d, %+v: the contacts have %v at %v, and %v at %v", seed, c.rule, own, distance, bound, there)
		}
	}
}
