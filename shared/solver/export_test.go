package solver

import (
	"context"

	"github.com/tcpsm/tcpsm/shared/internal/methods/adaptive"
	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// SolvePlain is Solve by boxes of parameters and the check alone, on all points and scales in one frame.
func SolvePlain(ctx context.Context, problem Problem, options Options) (Result, error) {
	s, err := NewSearch(problem, options)
	if err != nil {
		return Result{}, err
	}
	in := search.NewInstance(s.spec)
	s.regions, s.margin = []searched{{in, adaptive.NewPlain(in)}}, in.Margin
	return s.solve(ctx)
}
