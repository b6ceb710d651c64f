package solver

import (
	"context"

	"github.com/tcpsm/tcpsm/shared/internal/methods/adaptive"
)

// SolvePlain is Solve by boxes of parameters and the check alone.
func SolvePlain(ctx context.Context, problem Problem, options Options) (Result, error) {
	s, err := NewSearch(problem, options)
	if err != nil {
		return Result{}, err
	}
	s.method = adaptive.NewPlain(s.in)
	return s.solve(ctx)
}
