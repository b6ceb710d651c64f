package adaptive

import (
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/sieve"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// spike is a long curve whose path is one edge, which passes a spike at half its height. Below the distance
// of that match the spike is a landmark, and no point is near it.
func spike() match {
	return unmoved(search.Version{Family: rigid}, []float64{-10, 0, -0.1, 0, 0, 0.2, 0.1, 0, 10, 0}, []float64{-10, 0.1, 10, 0.1})
}

// shares of the distance of the spike come back to it from far below, from just below and from above.
var shares = []float64{0.5, 1, 0.999, 1, 0.9, 0.999, 1, 1.04, 1, 2, 1}

func TestLandmarksHoldForTheDistanceThatIsAskedWhateverCameBefore(t *testing.T) {
	m := spike()
	marks, pose := m.runner(New(m.in)).walker.marks, testgeom.Placed(m.in.Space, m.x)
	for k, share := range shares {
		if drops := marks.drops(pose, share*m.distance+1e-9); drops != (share < 1) {
			t.Errorf("at step %d, with %g of the distance, it drops: %v", k, share, drops)
		}
	}
	if marks.check = (undecided{}); marks.drops(pose, marks.eps) {
		t.Error("a check without an answer drops the match")
	}
}

func TestTheSieveIsGivenTheMarginAndLandmarksThatHoldWithIt(t *testing.T) {
	m := spike()
	r := m.tightRunner(New(m.in))
	r.sift(func(task *sieve.Task) {
		task.Marks.Follow(testgeom.Placed(m.in.Space, m.x))
		check := cpsm.Variant{Discrete: true}.New(task.Marks.Len(), m.in.Tree(), &r.thread.Limits)
		if check.Within(task.Marks, task.Eps) != cpsm.Yes {
			t.Errorf("%d landmarks drop the match at %g", task.Marks.Len(), task.Eps)
		}
	})
}

// starts reports whether the cells of a first point hold the match.
func (m match) starts(s *starter, points ...int) bool {
	return slices.ContainsFunc(points, func(point int) bool {
		return slices.ContainsFunc(s.cells(point, mostPerPoint), func(c transform.Cell) bool { return testgeom.Holds(m.in.Space, c, m.x) })
	})
}

func TestCorrespondencesHoldForTheDistanceThatIsAskedWhateverCameBefore(t *testing.T) {
	m := spike()
	s, round := m.runner(New(m.in)).starter, search.Round{Sets: &landmark.Sets{{Marks: []landmark.Landmark{{Centre: m.in.Space.Curve.At(0)}}}}}
	for k, share := range shares {
		if s.aim(round, share*m.distance+1e-9); share >= 1 && !m.starts(s, 0, 1) {
			t.Errorf("at step %d, with %g of the distance, the match is lost", k, share)
		}
	}
}

// A hunt takes the spike for a vertex that needs a point, and another round may begin at the other end.
func TestCorrespondencesAreThoseOfTheRoundThatIsAsked(t *testing.T) {
	m := spike()
	s, eps := m.runner(New(m.in)).starter, m.distance+1e-9
	for _, vertex := range []int{0, 4} {
		sets := &landmark.Sets{{Marks: []landmark.Landmark{{Centre: m.in.Space.Curve.At(vertex)}}}}
		placed, _ := testgeom.Placed(m.in.Space, m.x).At(vertex)
		point := int(m.in.Tree().Nearest(placed, 1))
		for _, stage := range []int{stageProof, stageVertices, stageProof, stageNarrow, stageProof} {
			if s.aim(search.Round{Stage: stage, Sets: sets}, eps); m.starts(s, point) != (stage == stageProof) {
				t.Errorf("stage %d from vertex %d has the cells of another", stage, vertex)
			}
		}
	}
}

func TestARoundIsChosenWithTheMargin(t *testing.T) {
	m := spike()
	s := m.runner(New(m.in)).starter
	if s.choose(search.Round{Epsilon: m.tightLimit()}); !m.starts(s, 0, 1) {
		t.Error("the match is lost")
	}
}

// The cell shifts the landmark straight at its point, which is then just within the distance and the radius.
func TestAPinnedCellIsKeptWhileItsLandmarkCanReachThePoint(t *testing.T) {
	const eps, radius, shift = 0.3, 0.2, 0.4
	m := spike()
	w := m.runner(New(m.in)).walker
	for point := range 2 {
		for gap, want := range map[float64]bool{1 - 1e-9: true, 1 + 1e-3: false} {
			first := landmark.Landmark{Centre: m.in.Space.Curve.At(2 * point), Radius: radius}
			w.begin(search.Round{Sets: &landmark.Sets{{Marks: []landmark.Landmark{first}}}})
			c := m.in.Space.NewCell()
			vec.Sub(c.X[:2], m.in.Centred().At(point), first.Centre)
			c.X[1], c.Half[1] = c.X[1]+gap*(eps+radius+shift), shift
			pin([]transform.Cell{c}, point, w.stack.push)
			if w.stack.pop(&w.cell); w.spread(eps) != want {
				t.Errorf("at %g of the greatest gap from point %d, it is kept: %v", gap, point, !want)
			}
		}
	}
}
