package planted_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func TestEachMotionsFamilyRecoversThePlant(t *testing.T) {
	for _, motion := range planted.Motions {
		for dimension := 2; dimension <= 3; dimension++ {
			p := planted.Params{Vertices: 8, Points: 40, Dimension: dimension, Noise: 0.02, Seed: int64(dimension), Motion: motion}
			in := p.Generate()
			got, err := solver.Solve(t.Context(), solver.Problem{Curve: in.Curve, Points: in.Points}, solver.Options{Metric: solver.Discrete, Transform: solver.Family(motion)})
			if err != nil || in.Distance > p.Noise || got.LowerBound > in.Distance || in.Error(got.Place(in.Curve), nil) > 2*in.Distance {
				t.Errorf("%+v has the planted distance %g: %v, %+v", p, in.Distance, err, got)
			}
		}
	}
}

// The curve lies in map coordinates, and is much smaller than a step of the generator's walk.
func TestAUsersCurveIsRecoveredWithoutItsSpikes(t *testing.T) {
	own := geometry.Points{Dim: 2, Coords: []float64{0, 0, 4, 1, 5, 5, 2, 3, 0, 6, -2, 2, 1, 2, 3, -2}}
	for at := range own.Coords {
		own.Coords[at] = 5e5 + own.Coords[at]/100
	}
	before := slices.Clone(own.Coords)
	for seed, motion := range slices.Concat(planted.Motions, planted.Motions) {
		p := planted.Params{Vertices: own.Len(), Points: 30, Dimension: 2, Noise: 1e-4, Seed: int64(seed), Motion: motion, Spikes: seed % 3}
		in := p.Plant(own)
		lo, hi := in.Points.Bounds()
		if !slices.Equal(in.Plant.Coords, before) || len(in.Spiked) != p.Spikes || max(hi[0]-lo[0], hi[1]-lo[1]) > 3*0.08+2*p.Noise {
			t.Fatalf("%+v gives %+v", p, in)
		}
		o := solver.Options{Metric: solver.Discrete, Transform: solver.Family(motion), Outliers: p.Spikes, Tolerance: 0.01}
		got, err := solver.Solve(t.Context(), solver.Problem{Curve: in.Curve, Points: in.Points}, o)
		if err != nil || !slices.Equal(got.Dropped, in.Spiked) || got.LowerBound > in.Distance || in.Error(got.Place(in.Curve), got.Dropped) > 2.01*in.Distance {
			t.Errorf("%+v has the planted distance %g and the spikes %v: %v, %+v", p, in.Distance, in.Spiked, err, got)
		}
		if m := got.Motion(); (math.Abs(m.Scale-1) > 1e-3) != (motion == "similarity" || motion == "affine") || (m.Most > 1.001*m.Least) != (motion == "affine") {
			t.Errorf("%+v is undone by %+v", p, m)
		}
	}
}

func TestSpikesAndMotionsLeaveThePointsAsTheyAre(t *testing.T) {
	p := planted.Default()
	want := p.Generate()
	p.Motion, p.Spikes = "affine", 3
	if got := p.Generate(); !slices.Equal(got.Points.Coords, want.Points.Coords) || slices.Equal(got.Curve.Coords, want.Curve.Coords) {
		t.Errorf("got %+v", got)
	}
}
