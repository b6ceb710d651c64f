package freespace

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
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
	for seed := range testgeom.Seeds(3200) {
		r := testgeom.Seeded(seed)
		c, memory := newMoving(r, seed), []*Memory{nil, new(Memory)}[r.IntN(2)]
		more, done, err := c.explain(r, &Matcher{Memory: memory}, &Matcher{Memory: memory})
		if err != nil {
			t.Fatalf("seed %d, %+v: %v", seed, c.rule, err)
		}
		asked[seed%16], explained[seed%16] = asked[seed%16]+more, explained[seed%16]+done
	}
	for k := range asked {
		if asked[k] < testgeom.Seeds(400) || explained[k] < asked[k]*3/4 {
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

// shifted is a curve whose vertices may each move by a reach.
type shifted struct {
	geometry.Points
	reach float64
}

func (s shifted) At(i int) ([]float64, float64) { return s.Points.At(i), s.reach }
func (shifted) Gain() float64                   { return 1 }

// At the distance 2, vertices 2 and 5 are out of order on the second edge. The match has vertex 2 on the first edge, and turns
// into the second at vertex 3, which no later vertex can.
func TestAClauseHasTheWaysAroundAnOrderThatFails(t *testing.T) {
	p, q := plane(3.5, 6, 0.9, 1.5, 3.5, 1.9, 1, 0, 3, 0, 2.3, 1.95, 10, 0), plane(3.5, 6, 0, 0, 10, 0)
	match, first, second := plane(slices.Clone(p.Coords)...), AnyShape(p.Len(), 2), NewShape(q)
	copy(match.At(2), []float64{3.42, 1.95})
	var check, probe Matcher
	check.Begin(first, shifted{p, 0.1}, second, frechet.Rule{})
	probe.Begin(first, shifted{p, 0}, second, frechet.Rule{})
	least := math.Inf(1)
	explained := check.Within(2) && !probe.Within(2) && check.Explain(&probe, 2, func(one contact.Contact) bool {
		least = min(least, one.Value(match, q))
		return true
	})
	if !explained || least > 2 || !testgeom.Within(match, q, false, 2) {
		t.Errorf("explained: %v, and the match has the clause at %v", explained, least)
	}
}

func TestNoVertexIsFartherThanItsPieceStraysUnderAnyMotion(t *testing.T) {
	for seed := range 400 {
		r := testgeom.Seeded(seed)
		curve := r.Walk(r.Between(3, 200), r.Between(2, 3))
		space := r.Space(curve)
		shape, pose := NewShape(space.Curve), testgeom.Placed(space, r.Cell(space, 0).Sample)
		var first, second course
		var before, o outline
		first.set(shape, testgeom.Placed(space, r.Cell(space, 0).Sample), false)
		second.set(shape, pose, false)
		before.begin(&first, 0, first.edges)
		before.zoom(0, first.edges, r.Size(0.1, 3))
		o.follow(&second, &before)
		placed := pose.Vertices()
		for k := range o.count() {
			a, b := o.span(k)
			for i := a + 1; i <= b && shape.arc[b] > shape.arc[a]; i++ {
				share := (shape.arc[i] - shape.arc[a]) / (shape.arc[b] - shape.arc[a])
				stray, edge := math.Sqrt(vec.Dist2At(placed.At(i), placed.At(a), placed.At(b), share)), vec.Dist(placed.At(i-1), placed.At(i))
				if stray > o.pieces[k].stray+1e-13 || edge > 2*o.step(k)+1e-13 {
					t.Fatalf("seed %d: vertex %d strays %v after an edge of %v, on %+v with the step %v", seed, i, stray, edge, o.pieces[k], o.step(k))
				}
			}
		}
	}
}

func TestAMemoryIsOfTwoShapes(t *testing.T) {
	a, b, m := NewShape(plane(0, 0)), NewShape(plane(1, 1)), new(Memory)
	for _, shapes := range [][2]*Shape{{a, b}, {a, a}, {b, a}} {
		if r := m.of(shapes[0], shapes[1], 0); len(r.proofs) > 0 {
			t.Error("the proofs of other shapes are kept")
		} else {
			r.proofs = append(r.proofs, new(proof))
		}
	}
}
