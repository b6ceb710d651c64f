package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/internal/stray"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// matrixTolerance is how far, relatively, rounding may take a matrix out of its family.
const matrixTolerance = 1e-9

// A stored result of format 1 took its slack from the box of all points, and may use half of that.
// Its status stands if that is no more than a cloud of cloudSizes times the match would give.
const cloudSizes = 1000

// Verify rechecks a result against its inputs and its own Options: the transformation is in the
// family, the path visits what it must, no more is dropped than may be, it has the stated distance, and the numbers back the status.
// Its stretch and its coupling, if it has those, must have that distance too. A result without a path is one of Distance,
// and the points are its second curve. It does not check the lower bound, which only another search can. It returns the path's distance.
func Verify(ctx context.Context, problem Problem, result Result) (float64, error) {
	options := result.Options
	options.Method = Auto // whatever found the result
	q, err := newQuestion(problem, options, result.ofTwoCurves())
	if err != nil {
		return 0, err
	}
	distance, err := q.verify(ctx, result.placement())
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return 0, err
	}
	slack := q.along(&result).slackOf(result.placement())
	leeway := slack.full() + search.SlackShare*distance
	// Two curves whose measuring was stopped have the width of their best coupling so far.
	cutShort := result.ofTwoCurves() && result.Status == TimeLimit && result.LowerBound <= distance+leeway && distance < result.Distance
	switch agrees := cutShort || math.Abs(distance-result.Distance) <= leeway; {
	case !agrees && result.ofTwoCurves():
		return distance, fmt.Errorf("the path is empty, which stands for a second curve, and the distance to that is %.12g, not %.12g", distance, result.Distance)
	case !agrees:
		return distance, fmt.Errorf("the path's distance is %.12g, not %.12g", distance, result.Distance)
	case !(result.LowerBound >= 0 && result.LowerBound <= result.Distance):
		return distance, fmt.Errorf("the lower bound %g is not between 0 and the distance", result.LowerBound)
	case !q.backs(&result, result.Status, slack) && (q.options.Outliers > 0 || !q.backs(&result, result.Status, q.widened(slack, distance))):
		return distance, fmt.Errorf("the distance and the lower bound do not back the status %.40q", result.Status)
	}
	return distance, cmp.Or(q.checkPositions(ctx, &result, result.Distance+leeway), ctx.Err())
}

// widened returns a slack as format 1 had it, but for stray points and within cloudSizes.
func (q *question) widened(s slack, distance float64) slack {
	near := stray.Without(q.spec.Points, stray.Rows(q.spec.Points))
	size := max(vec.Dist(near.Bounds()), vec.Dist(q.spec.Curve.Bounds()))
	s.share = max(s.share, search.SlackShare*min(size, cloudSizes*(s.span+distance)))
	return s
}

// verify checks a placement from elsewhere, and returns its true distance.
func (q *question) verify(ctx context.Context, p *search.Placement) (float64, error) {
	if err := cmp.Or(q.checkPath(p.Path), q.checkDropped(p.Dropped)); err != nil {
		return 0, err
	}
	if err := q.checkTransformation(p); err != nil {
		return 0, err
	}
	m, err := q.measure(ctx, p, false)
	return m.Width, err
}

func (q *question) checkPath(path []int) error {
	points := q.spec.Points
	if q.spec.Version.TwoCurves && path == nil {
		return nil
	}
	if len(path) == 0 {
		return errors.New("the path is empty")
	}
	if at := slices.IndexFunc(path, func(row int) bool { return row < 0 || row >= points.Len() }); at >= 0 {
		return fmt.Errorf("the path visits row %d, but the rows are 0 to %d", path[at], points.Len()-1)
	}
	version := q.spec.Version
	if !version.AllPoints && !version.Unique {
		return nil
	}
	visited := make([]bool, points.Len())
	for _, row := range path {
		if visited[row] && version.Unique {
			return fmt.Errorf("the path lists row %d twice, but the points are unique", row)
		}
		visited[row] = true
	}
	if row := slices.Index(visited, false); row >= 0 && version.AllPoints {
		return fmt.Errorf("the path misses row %d, but the cover is all", row)
	}
	return nil
}

func (q *question) checkDropped(dropped []int) error {
	for k, vertex := range dropped {
		if last := q.spec.Curve.Len() - 1; vertex < 0 || vertex > last {
			return fmt.Errorf("vertex %d is dropped, but the vertices are 0 to %d", vertex, last)
		}
		if k > 0 && vertex <= dropped[k-1] {
			return fmt.Errorf("the dropped vertices must rise, but %d follows %d", vertex, dropped[k-1])
		}
	}
	if most := q.spec.Version.Outliers; len(dropped) > most {
		return fmt.Errorf("it drops %d of the %d vertices, but may drop only %d", len(dropped), q.spec.Curve.Len(), most)
	}
	return nil
}

func (q *question) checkTransformation(p *search.Placement) error {
	dim := q.spec.Curve.Dim
	rows, err := geometry.FromRows(append(slices.Clone(p.Matrix), p.Translation))
	if len(p.Matrix) != dim || rows.Dim != dim || err != nil && slices.ContainsFunc(rows.Coords, notFinite) {
		return fmt.Errorf("the matrix and the translation must be finite and have %d dimensions", dim)
	}
	if err := q.checkMatrix(p.Matrix); err != nil {
		return fmt.Errorf("the matrix is not of the family %s: %w", q.options.Transform, err)
	}
	if q.spec.Version.Family.Translates {
		return nil
	}
	pivot := geometry.Points{Dim: dim, Coords: q.spec.FixedPoint()}
	moved := vec.Dist(Result{Matrix: p.Matrix, Translation: p.Translation}.Place(pivot).Coords, pivot.Coords)
	// Two means of the vertices may differ by their rounding, which the matrix enlarges.
	if moved > q.slackOf(p).full()+4*roundingShare*(1+vec.Norm(p.Matrix[0]))*vec.Norm(pivot.Coords) {
		return fmt.Errorf("the family %s has no translation, but the pivot moves by %g", q.options.Transform, moved)
	}
	return nil
}

func notFinite(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }

func (q *question) checkMatrix(rows [][]float64) error {
	family, dim := q.spec.Version.Family, len(rows)
	if !family.Scales {
		family.MinScale, family.MaxScale = 1, 1
	}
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
