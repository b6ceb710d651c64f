package adaptive

import (
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

// mostTurns, of up to 32 steps each, end a chain that steering draws out.
const mostTurns = 30

// followParts hands a round from runner to runner, stops every third, and takes from each rest the
// cells that do not hold the match. Some part must give a bound that allows for it.
func (m match) followParts(t *testing.T, seed int, first search.Part, runners ...*runner) {
	t.Helper()
	for parts, turn := first.Split(2), 0; len(parts) > 0; turn++ {
		r := runners[turn%len(runners)]
		r.thread.Limits.Stop.Store(turn%3 == 1)
		bound, rest := r.Run(parts[0])
		if parts[0].Round.Budget == 0 && bound > r.aim.target() {
			t.Fatalf("seed %d: a part has the bound %g, and dropped cells at %g", seed, bound, r.aim.target())
		}
		if m.allows(bound) || turn == mostTurns {
			return
		}
		if parts = parts[1:]; rest != nil {
			rest.Cells = m.holding(rest.Cells)
			parts = slices.Concat(rest.Split(2), parts)
		}
	}
	t.Fatalf("seed %d: the round at %g loses the match at %g in %+v", seed, first.Round.Epsilon, m.distance, m.in.Spec)
}

func TestPartsOfTheWholeSpaceKeepAMatchAtTheLimit(t *testing.T) {
	for seed := range 60 {
		r := testgeom.Seeded(seed)
		m := newMatch(r, anyVersion(r))
		method := []Method{New(m.in), NewPlain(m.in)}[r.IntN(4)/3]
		m.followParts(t, seed, wholeSpace(search.Round{Epsilon: m.tightLimit()}), m.tightRunner(method), m.tightRunner(method))
	}
}

func TestPartsOfTheFirstPointsKeepAMatchAtTheLimit(t *testing.T) {
	for seed := range 60 {
		r := testgeom.Seeded(seed)
		m := newMatch(r, roamingVersion(r))
		planner, other := m.tightRunner(New(m.in)), m.tightRunner(New(m.in))
		m.followParts(t, seed, planner.paired(search.Round{Epsilon: m.tightLimit()}), planner, other)
	}
}

func TestPartsKeepAMatchWhileTheTargetFalls(t *testing.T) {
	for seed := range 200 {
		r := testgeom.Seeded(seed)
		m := newMatch(r, anyVersion(r))
		runner, part := m.runner(New(m.in)), wholeSpace(search.Round{Epsilon: 1.5 * m.distance})
		if runner.thread.Polish = true; m.in.Roams() && r.IntN(2) == 0 {
			part = runner.paired(part.Round)
		}
		m.followParts(t, seed, part, runner)
	}
}

// Counting and hunting give cells up, and must leave nothing behind that makes a proof do so.
func TestAPlannedRoundKeepsAMatchAfterAHunt(t *testing.T) {
	for seed := range 30 {
		r := testgeom.Seeded(seed)
		m := newMatch(r, roamingVersion(r))
		runner := m.tightRunner(New(m.in))
		runner.thread.Best.Lower(m.tightLimit())
		runner.Run(runner.paired(search.Round{Stage: stageNarrow, Hunts: true, Epsilon: m.tightLimit()}))
		m.followParts(t, seed, wholeSpace(search.Round{Epsilon: m.tightLimit(), Budget: 1}), runner)
	}
}
