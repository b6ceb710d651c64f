package planted_test

import (
	"testing"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func TestEachMotionsFamilyRecoversThePlant(t *testing.T) {
	for _, motion := range planted.Motions {
		for dimension := 2; dimension <= 3; dimension++ {
			p := planted.Params{Vertices: 8, Points: 40, Dimension: dimension, Noise: 0.02, Seed: int64(dimension), Motion: motion}
			in := p.Generate()
			got, err := solver.Solve(t.Context(), solver.Problem{Curve: in.Curve, Points: in.Points}, solver.Options{Metric: solver.Discrete, Transform: solver.Family(motion)})
			if err != nil || in.Distance > p.Noise || got.LowerBound > in.Distance || in.Error(got.Place(in.Curve)) > 2*in.Distance {
				t.Errorf("%+v has the planted distance %g: %v, %+v", p, in.Distance, err, got)
			}
		}
	}
}
