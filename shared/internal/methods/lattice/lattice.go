// Package lattice is the paper's (1+α)-approximation for translations (section 6.2), and its
// (3+α)-approximation for continuous all-points.
//
// The first round puts the first vertex on each point. The optimum has that vertex within its
// distance of some point, and a translation by d changes a distance by at most d, so the best value
// δ of the round is at most twice the optimum. The second round tries a lattice about each point
// that comes within αδ/2 of every translation.
package lattice

import (
	"errors"
	"fmt"
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// The limits on the size of the second round.
const (
	maxPerPoint = 1e11
	maxSamples  = 1e15
)

const (
	stageStarts = iota
	stageLattice
)

// Refuse explains why the method cannot take an instance, or returns nil.
func Refuse(s search.Shape) error {
	if !s.Family.OnlyTranslates() {
		return errors.New("it covers translation only")
	}
	if s.Outliers > 0 || s.Unique {
		return errors.New("it covers neither outliers nor unique points")
	}
	if !s.Discrete && (s.Closed || s.Partial) {
		return errors.New("it covers rings and stretches under the discrete metric only, since it needs the first vertex near a point")
	}
	perPoint := math.Pow(2*steps(s)+1, float64(s.Dim))
	if samples := perPoint * float64(s.Points); perPoint > maxPerPoint || samples > maxSamples {
		return fmt.Errorf("approx %g makes about %.1e samples in %d dimensions, too many to finish", s.Approx, samples, s.Dim)
	}
	return nil
}

// alpha is the accuracy on the objective. It is a third for L, which the result may exceed three
// times, and a little less to leave room for the margins.
func alpha(s search.Shape) float64 {
	if s.Hard() {
		return s.Approx / 3 * (1 - 0x1p-20)
	}
	return s.Approx * (1 - 0x1p-20)
}

// steps returns how many spacings the lattice extends from a point along each axis.
func steps(s search.Shape) float64 { return math.Ceil(math.Sqrt(float64(s.Dim)) / alpha(s)) }

// perPoint returns the number of lattice positions about each point.
func perPoint(s search.Shape) int64 {
	count := int64(1)
	for range s.Dim {
		count *= 2*int64(steps(s)) + 1
	}
	return count
}

// Method is the lattice method on one instance that it does not refuse.
type Method struct{ in *search.Instance }

// New returns the method for an instance.
func New(in *search.Instance) Method { return Method{in} }

// Relaxed is true: continuous all-points rests on the paper's 3-approximation.
func (Method) Relaxed() bool { return true }

// Next returns each of the two rounds in turn. The second carries δ as its distance.
func (m Method) Next(s search.Standing) (search.Part, bool) {
	shape := m.in.Shape()
	p := search.Part{Round: search.Round{Stage: s.Count, Epsilon: s.Ceiling}, To: int64(shape.Points)}
	if s.Count == stageLattice {
		p.To *= perPoint(shape)
	}
	return p, s.Count <= stageLattice && s.Lower < m.in.Goal(s.Ceiling)
}

type runner struct {
	in       *search.Instance
	thread   *search.Thread
	shape    search.Shape
	perPoint int64
	sample   transform.Sample
	cleared  float64 // every sample so far is farther than this
}

// NewRunner returns a runner for one goroutine. It does not polish: the result is the paper's.
func (m Method) NewRunner(t *search.Thread) search.Runner {
	t.Polish = false
	return &runner{in: m.in, thread: t, shape: m.in.Shape(), perPoint: perPoint(m.in.Shape()), sample: m.in.Space.NewSample()}
}

func (r *runner) Run(p search.Part) (bound float64, rest *search.Part) {
	r.cleared = search.Unbounded
	number := p.From
	for number < p.To {
		if r.in.Goal(r.thread.Best.Ceiling()) == 0 {
			return 0, nil
		}
		next := number + 1
		if p.Round.Stage == stageStarts {
			r.startOn(number)
			r.clear()
		} else {
			next = r.visit(number, p.Round.Epsilon)
		}
		if r.thread.Stopped() {
			break
		}
		if number = next; r.thread.Pause() {
			break
		}
	}
	cleared := min(r.cleared, r.threshold()) - r.in.Margin
	if p.Round.Stage == stageStarts {
		return max(0, cleared/2), p.Range(number)
	}
	return max(0, cleared-alpha(r.shape)*p.Round.Epsilon/2), p.Range(number)
}

// threshold is the value that a sample has to beat. It only falls.
func (r *runner) threshold() float64 {
	return max(0, r.thread.Best.Ceiling()*(1-0x1p-30)-2*r.in.Margin)
}

func (r *runner) startOn(point int64) {
	vec.Sub(r.sample.X, r.in.Centred().At(int(point)), r.in.Space.Curve.At(0))
}

// clear lowers the ceiling until the sample is farther than the threshold.
func (r *runner) clear() {
	for eps := r.threshold(); eps > 0 && r.thread.Improve(r.sample, eps) == cpsm.Yes && !r.thread.Stopped(); eps = r.threshold() {
		if r.threshold() == eps {
			r.cleared = 0 // unmeasured, so nothing is known
			return
		}
	}
}

// visit checks one position of the lattice about a point, and returns the next worth a look.
//
// A position is the nearest to the optimum only for the point that the optimum starts near. It is
// then no farther from that point than the optimum plus αδ/2, which is all that the bound needs, so
// positions beyond the threshold are skipped. The rest are within the threshold of the point, so
// if the point's own translation fails at twice that, all of them fail. The check begins with the
// last vertex, which makes this the paper's end-point filter.
func (r *runner) visit(number int64, delta float64) int64 {
	r.startOn(number / r.perPoint)
	position, threshold := number%r.perPoint, r.threshold()
	if position == 0 && r.thread.Try(r.sample, 2*threshold) == cpsm.No {
		return number + r.perPoint
	}
	reach := int64(steps(r.shape))
	spacing, offset2 := alpha(r.shape)*delta/math.Sqrt(float64(r.shape.Dim)), 0.0
	for d := range r.sample.X {
		offset := spacing * float64(position%(2*reach+1)-reach)
		r.sample.X[d], offset2, position = r.sample.X[d]+offset, offset2+offset*offset, position/(2*reach+1)
	}
	if offset2 <= threshold*threshold {
		r.clear()
	}
	return number + 1
}
