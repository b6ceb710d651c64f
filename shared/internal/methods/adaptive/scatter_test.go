package adaptive

import (
	"math/rand/v2"
	"testing"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/internal/methods/methodtest"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func TestKicksLandAboutTheBestDistanceFromTheBestPlacement(t *testing.T) {
	t.Parallel()
	const kicks = 200
	for dim := 2; dim <= 3; dim++ {
		in, _ := plantedInstance(planted.Params{Dimension: dim, Vertices: 15, Points: 200, Noise: 0.1, Seed: 1}, search.Version{Discrete: true, Family: rigid})
		r, random, x := newRunner(in), rand.New(rand.NewPCG(1, 1)), in.Space.NewSample()
		r.thread.Seed()
		lead, sum := testgeom.Placed(in.Space, r.thread.Lead).Vertices(), 0.0
		for range kicks {
			r.scatter.kick(random, &x)
			sum += vec.Dist(lead.At(0), testgeom.Placed(in.Space, x).Vertices().At(0))
		}
		if moved := sum / kicks / r.thread.Best.Ceiling(); moved < 0.5 || moved > 4 {
			t.Errorf("in %dD a vertex moves %g times the best distance", dim, moved)
		}
	}
}

// The round is far below the plant, so no cell of its own comes near a good placement.
func TestALongProofScattersOnItsWay(t *testing.T) {
	t.Parallel()
	in, plant := plantedInstance(planted.Params{Dimension: 2, Vertices: 15, Points: 30, Noise: 0.02, Seed: 1}, search.Version{Discrete: true, Family: rigid})
	r := newRunner(in)
	r.thread.Best.Lower(1)
	for range 200 {
		r.thread.Limits.Work += firstBeside
		methodtest.Round(r, r.paired(search.Round{Epsilon: plant / 1000}))
	}
	if r.thread.Best.Ceiling() > plant {
		t.Errorf("it ends at %g, and the plant has %g", r.thread.Best.Ceiling(), plant)
	}
}
