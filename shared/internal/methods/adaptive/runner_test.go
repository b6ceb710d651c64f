package adaptive

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/internal/methods/methodtest"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

var rigid = transform.Family{Translates: true, Rotates: true}

func newRunner(in *search.Instance) *runner {
	t := methodtest.Thread(in, New(in))
	t.Polish = true
	return New(in).NewRunner(t).(*runner)
}

func plantedInstance(p planted.Params, version search.Version) (*search.Instance, float64) {
	p.Motion = "rigid"
	made := p.Generate()
	return search.NewInstance(search.Spec{Version: version, Curve: made.Curve, Points: made.Points, Tolerance: 1e-4}), made.Distance
}

// ways returns the round at eps as it starts from correspondences, and from the sieve.
func (r *runner) ways(eps float64) map[string]search.Part {
	round := search.Round{Epsilon: eps}
	return map[string]search.Part{
		"correspondences": r.paired(round),
		"the sieve":       wholeSpace(round),
	}
}

// Each way gets a runner that knows no placement and a distance that the plant only just meets.
// The continuous plant loses the points of some vertices, so that its path has to cut corners.
func TestEitherWayFindsAMatchAtTheRoundsDistance(t *testing.T) {
	t.Parallel()
	for seed := range 240 {
		r := testgeom.Seeded(seed)
		dim, discrete := r.Between(2, 3), r.IntN(2) == 0
		curve := r.Awkward(r.Between(4, 7), dim)
		space, x := r.Roaming(curve)
		if dim == 3 && space.Scales {
			continue // too slow in the sieve
		}
		placed := testgeom.Placed(space, x).Vertices()
		points := r.Plant(placed, math.Pow(0.1, 1.3+2*r.Float64()), r.Between(0, 12))
		path := points.Select([]int{0, 1, 2, 3, 4, 5, 6}[:curve.Len()])
		eps := testgeom.Least(func(eps float64) bool { return testgeom.Within(placed, path, discrete, eps) })
		in := search.NewInstance(search.Spec{
			Version: search.Version{Discrete: discrete, Family: space.Family}, Curve: curve, Points: points, Decide: true, Epsilon: eps, Tolerance: 1e-4,
		})
		if !in.Roams() {
			continue // all its vertices are the same
		}
		for name := range newRunner(in).ways(eps) {
			runner := newRunner(in)
			if bound := methodtest.Round(runner, runner.ways(eps)[name]); bound > 0 || runner.thread.Best.Ceiling() > eps+in.Slack {
				t.Fatalf("seed %d: from %s, %g is proven, but the plant has %g", seed, name, bound, eps)
			}
		}
	}
}

func TestCountsAreNearTheWorkOfARound(t *testing.T) {
	t.Parallel()
	const factor = 4
	for _, discrete := range []bool{true, false} {
		in, _ := plantedInstance(planted.Params{Dimension: 2, Vertices: 12, Points: 2000, Noise: 0.3, Seed: 1}, search.Version{Discrete: discrete, Family: rigid})
		r := newRunner(in)
		r.thread.Yield = func() bool { return false }
		for _, name := range []string{"correspondences", "the sieve"} {
			part := r.ways(0.03)[name]
			methodtest.Round(r, part) // which opens the grids
			began := r.thread.Limits.Steady()
			methodtest.Round(r, part)
			work, counted := float64(r.thread.Limits.Steady()-began), r.countSieve(part.Round, math.Inf(1), 1e8)
			if part.Round.Sets != nil {
				counted = r.countPairs(part.Round, math.Inf(1), 1e8)
			}
			if counted > factor*work || counted < work/factor {
				t.Errorf("discrete %v, from %s: counted %.3g, and took %.3g", discrete, name, counted, work)
			}
		}
	}
}

func TestAPlanTakesCorrespondencesInASparseCloudAndTheSieveInADenseOne(t *testing.T) {
	t.Parallel()
	in, _ := plantedInstance(planted.Params{Dimension: 3, Vertices: 20, Points: 300, Noise: 0.05, Seed: 1}, search.Version{Discrete: true, Family: rigid})
	for eps, paired := range map[float64]bool{0.05: true, 0.4: false} {
		r := newRunner(in)
		r.thread.Best.Lower(eps)
		part := r.plan(search.Round{Epsilon: eps / 2, Budget: 1e9})
		if (part.Round.Sets != nil) != paired || part.Round.Budget != 0 || part.Round.Epsilon < eps/2 || part.Round.Epsilon > in.Goal(eps) {
			t.Errorf("at %g: got %+v", eps, part)
		}
	}
}

// In so sparse a cloud the sieve costs far more than the count that it is given here.
func TestASieveThatWasCountedTooLowGivesWayToCorrespondences(t *testing.T) {
	t.Parallel()
	in, _ := plantedInstance(planted.Params{Dimension: 3, Vertices: 20, Points: 300, Noise: 0.05, Seed: 1}, search.Version{Discrete: true, Family: rigid})
	for eps, paired := range map[float64]bool{0.05: true, 0.4: false} {
		r := newRunner(in)
		r.thread.Best.Lower(eps)
		if part := r.confirmed(wholeSpace(search.Round{Epsilon: eps}), worthConfirming); (part.Round.Sets != nil) != paired || part.Round.Epsilon != eps {
			t.Errorf("at %g: got %+v", eps, part)
		}
	}
}

// On so dense a surface, even the first round of an affine search is out of reach.
func TestARoundThatIsOutOfReachIsSoonPlanned(t *testing.T) {
	t.Parallel()
	random := testgeom.Seeded(1)
	curve, points := random.Points(20, 3), random.Points(200_000, 3)
	for p := range slices.Chunk(points.Coords, 3) {
		p[2] = math.Sin(p[0]) * math.Cos(p[1])
	}
	affine := transform.Family{Translates: true, Rotates: true, Scales: true, Shears: true, MinScale: 0.8, MaxScale: 1.25}
	for p := range slices.Chunk(curve.Coords, 3) {
		p[0], p[1], p[2] = p[0]/2, p[1]/2, p[2]/50
	}
	r := newRunner(search.NewInstance(search.Spec{Version: search.Version{Discrete: true, Family: affine}, Curve: curve, Points: points, Tolerance: 1e-4}))
	r.thread.Best.Lower(0.1)
	if r.plan(nextProof(nil, 0.1)); r.thread.Limits.Work > patience/2 {
		t.Errorf("planning took %d", r.thread.Limits.Work)
	}
}

func TestAStoppedPlanIsHandedBackUnmade(t *testing.T) {
	t.Parallel()
	in, _ := plantedInstance(planted.Params{Dimension: 3, Vertices: 20, Points: 300, Noise: 0.05, Seed: 1}, search.Version{Family: rigid})
	r, open := newRunner(in), search.Round{Epsilon: 0.1, Budget: firstBudget}
	r.thread.Best.Lower(1)
	r.thread.Limits.Stop.Store(true)
	if _, rest := r.Run(wholeSpace(open)); rest == nil || rest.Round != open {
		t.Errorf("got %+v", rest)
	}
}

func TestEveryHuntFindsThePlant(t *testing.T) {
	t.Parallel()
	similar := transform.Family{Translates: true, Rotates: true, Scales: true, MinScale: 0.8, MaxScale: 1.25}
	in, plant := plantedInstance(planted.Params{Dimension: 2, Vertices: 15, Points: 60, Noise: 0.02, Seed: 1}, search.Version{Family: similar})
	for _, stage := range []int{stageNarrow, stageVertices, stageScatter} {
		r, round := newRunner(in), search.Round{Stage: stage, Hunts: true, Epsilon: plant, Budget: firstBudget}
		r.thread.Best.Lower(0.2)
		part := wholeSpace(round)
		if stage == stageScatter {
			part = scatterPart(search.Round{Stage: stage, Hunts: true}, 200*workBatch)
		}
		if methodtest.Round(r, part); r.thread.Best.Ceiling() > plant {
			t.Errorf("stage %d ends at %g, and the plant has %g", stage, r.thread.Best.Ceiling(), plant)
		}
	}
}

func TestACellSurvivesItsEncoding(t *testing.T) {
	t.Parallel()
	r := testgeom.Seeded(1)
	space, _ := r.Roaming(r.Points(4, 3))
	want, got := cell{Cell: r.Cell(space, 1), pin: 7, coarse: true}, cell{Cell: space.NewCell()}
	want.cluster.ID, want.cluster.From, want.cluster.To = 5, 2, 4
	got.decode(want.encode(nil))
	if got.Chart != want.Chart || !slices.Equal(got.X, want.X) || !slices.Equal(got.Half, want.Half) || got.cluster != want.cluster || got.pin != 7 || !got.coarse {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
