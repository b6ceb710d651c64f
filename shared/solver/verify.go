package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// matrixTolerance is how far, relatively, rounding may take a matrix out of its family.
const matrixTolerance = 1e-9

// Verify rechecks a result against its inputs and its own Options: the transformation is in the
// family, the path visits what it must, it has the stated distance, and the numbers back the status.
// It does not check the lower bound, which only another search can. It returns the path's distance.
func Verify(ctx context.Context, problem Problem, result Result) (float64, error) {
	options := result.Options
	options.Method = Auto // whatever found the result
	s, err := NewSearch(problem, options)
	if err != nil {
		return 0, err
	}
	distance, err := s.verify(ctx, &search.Placement{
		Matrix: result.Matrix, Translation: result.Translation, Path: result.Path, Distance: result.Distance,
	})
	switch {
	case err != nil:
		return 0, err
	case ctx.Err() != nil:
		return 0, ctx.Err()
	case !(math.Abs(distance-result.Distance) <= s.in.Slack+1e-9*distance):
		return distance, fmt.Errorf("the path's distance is %.12g, not %.12g", distance, result.Distance)
	case !(result.LowerBound >= 0 && result.LowerBound <= result.Distance):
		return distance, fmt.Errorf("the lower bound %g is not between 0 and the distance", result.LowerBound)
	case result.Status != s.status(result, true) && result.Status != s.status(result, false):
		return distance, fmt.Errorf("the distance and the lower bound do not back the status %.40q", result.Status)
	}
	return distance, nil
}

// verify checks a placement from elsewhere, and returns its true distance.
func (s *Search) verify(ctx context.Context, p *search.Placement) (float64, error) {
	if err := s.checkTransformation(p); err != nil {
		return 0, err
	}
	if err := s.checkPath(p.Path); err != nil {
		return 0, err
	}
	return s.measure(ctx, p, p.Distance).Upper, nil
}

// measure recomputes a placement's distance in the inputs' own coordinates.
func (s *Search) measure(ctx context.Context, p *search.Placement, guess float64) frechet.Bracket {
	placed, path := Result{Matrix: p.Matrix, Translation: p.Translation}.Place(s.in.Curve), s.in.Points
	if !s.in.Version.TwoCurves {
		path = path.Select(p.Path)
	}
	if s.options.Metric == Discrete {
		return frechet.Discrete(ctx, placed, path)
	}
	return frechet.Continuous(ctx, placed, path, guess)
}

func (s *Search) checkPath(path []int) error {
	points := s.in.Points
	if len(path) == 0 {
		return errors.New("the path is empty")
	}
	if at := slices.IndexFunc(path, func(row int) bool { return row < 0 || row >= points.Len() }); at >= 0 {
		return fmt.Errorf("the path visits row %d, but the rows are 0 to %d", path[at], points.Len()-1)
	}
	if !s.in.Version.AllPoints {
		return nil
	}
	visited := make([]bool, points.Len())
	for _, row := range path {
		visited[row] = true
	}
	if row := slices.Index(visited, false); row >= 0 {
		return fmt.Errorf("the path misses row %d, but the cover is all", row)
	}
	return nil
}

func (s *Search) checkTransformation(p *search.Placement) error {
	dim := s.in.Curve.Dim
	rows, err := geometry.FromRows(append(slices.Clone(p.Matrix), p.Translation))
	if len(p.Matrix) != dim || rows.Dim != dim || err != nil && slices.ContainsFunc(rows.Coords, notFinite) {
		return fmt.Errorf("the matrix and the translation must be finite and have %d dimensions", dim)
	}
	if err := s.checkMatrix(p.Matrix); err != nil {
		return fmt.Errorf("the matrix is not of the family %s: %w", s.options.Transform, err)
	}
	if s.in.Version.Family.Translates {
		return nil
	}
	pivot := geometry.Points{Dim: dim, Coords: s.in.Pivot}
	if pivot.Coords == nil {
		pivot.Coords = s.in.Curve.Mean()
	}
	moved := vec.Dist(Result{Matrix: p.Matrix, Translation: p.Translation}.Place(pivot).Coords, pivot.Coords)
	if moved > s.in.Slack+0x1p-48*(1+s.in.Space.MaxScale)*vec.Norm(pivot.Coords) {
		return fmt.Errorf("the family %s has no translation, but the pivot moves by %g", s.options.Transform, moved)
	}
	return nil
}

func notFinite(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }

func (s *Search) checkMatrix(rows [][]float64) error {
	family, dim := s.in.Space.Family, len(rows)
	least, most := rows[0][0], rows[0][0]
	if family.Rotates {
		var m vec.Matrix
		for d, row := range rows {
			copy(m[d][:], row)
		}
		sigma := m.Decompose(dim).Sigma
		if sigma[dim-1] < 0 && !family.Reflect {
			return errors.New("it mirrors the curve")
		}
		least, most = math.Abs(sigma[dim-1]), sigma[0]
	} else {
		for d, row := range rows {
			others := slices.Delete(slices.Clone(row), d, d+1)
			if math.Abs(row[d]-most)+vec.Norm(others) > matrixTolerance*math.Abs(most) {
				return errors.New("it is not a multiple of the identity")
			}
		}
	}
	rounding := matrixTolerance * math.Abs(most)
	switch {
	case !family.Shears && most-least > rounding:
		return errors.New("it shears the curve")
	case !(least >= family.MinScale-rounding && most <= family.MaxScale+rounding):
		return fmt.Errorf("it scales by %g to %g, outside %g:%g", least, most, family.MinScale, family.MaxScale)
	}
	return nil
}
