// Package arrangement is the paper's semi-algebraic sample (section 4), where it has a closed form.
//
// The transformations within a distance form a closed set whose boundary consists of critical
// transformations. So the set is everything, or it holds a vertex of their arrangement or a whole
// critical curve. The samples are numbered, and a part is a range of numbers.
package arrangement

import (
	"errors"
	"fmt"
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// maxWork is the largest worst case that is accepted: samples in a round, times vertices, times points.
const maxWork = 2e13

// workVisit is the work of one visit without its checks, in the unit of cpsm.Limits.
const workVisit = 20

// sampler enumerates the sample of one kind of family.
type sampler interface {
	// visit checks the samples that have the given number or follow closely, but stays below end.
	// It returns the next number that may have any.
	visit(number, end int64) int64
}

// Refuse explains why the method cannot take an instance, or returns nil.
func Refuse(s search.Shape) error {
	numbers, samples := size(s)
	switch {
	case numbers == 0:
		return errors.New("it covers planar translation and rotation, scaling, and under the discrete metric planar rigid motions and translation in any dimension")
	case !s.Discrete && (s.Outliers > 0 || s.Unique):
		return errors.New("it covers outliers and unique points under the discrete metric only")
	case !s.Discrete && s.Closed && !s.Partial:
		return errors.New("it covers two rings under the discrete metric only")
	case samples*float64(s.Vertices)*float64(s.Points) > maxWork || numbers > 0x1p62:
		return fmt.Errorf("%d vertices and %d points make about %.1e samples a round, too many to finish", s.Vertices, s.Points, samples)
	}
	return nil
}

// size returns how many numbers a round has, and how many samples at most. Both are 0 for an
// instance without a closed form.
func size(s search.Shape) (numbers, samples float64) {
	n, k, f := float64(s.Vertices), float64(s.Points), s.Family
	switch {
	case f.OnlyTranslates() && s.Dim == 2:
		curves := float64(criticalCurves(s))
		return curves * curves, curves * curves
	case f.OnlyTranslates() && s.Discrete:
		digits, sets := min(float64(s.Dim), n*k), 1.0
		for size := 1.0; size <= digits; size++ {
			sets *= (n*k - size + 1) / size
			samples += sets
		}
		return math.Pow(n*k, digits), samples
	case f.Translates && !f.Scales && s.Discrete && s.Dim == 2:
		numbers = n * k * n * k * n * k
		return numbers, numbers // a sixth as many sets of three, with six roots each
	case f.Translates || !f.Scales && (!f.Rotates || s.Dim != 2):
		return 0, 0
	case s.Discrete:
		return n*k + 1, 2 * n * k
	}
	return (n+1)*n*k*k + 1, (n + 1) * n * k * k
}

// Method is the arrangement method on one instance that it does not refuse.
type Method struct{ in *search.Instance }

// New returns the method for an instance.
func New(in *search.Instance) Method { return Method{in} }

// Relaxed is true: continuous all-points is the paper's 3-approximation.
func (Method) Relaxed() bool { return true }

// Next returns the whole sample for the next distance.
func (m Method) Next(s search.Standing) (search.Part, bool) {
	eps, more := m.in.Bisect(s)
	return search.Part{Round: search.Round{Epsilon: eps}, To: m.numbers()}, more
}

// numbers is size in exact arithmetic.
func (m Method) numbers() int64 {
	s := m.in.Shape()
	switch {
	case !s.Family.Translates:
		return configurations(s) + 1
	case s.Family.Rotates:
		disks := int64(s.Vertices * s.Points)
		return disks * disks * disks
	case s.Dim == 2:
		return criticalCurves(s) * criticalCurves(s)
	}
	numbers := int64(1)
	for range min(s.Dim, s.Vertices*s.Points) {
		numbers *= int64(s.Vertices * s.Points)
	}
	return numbers
}

type runner struct {
	thread   *search.Thread
	decision *search.Decision
	sampler  sampler
}

// NewRunner returns a runner for one goroutine.
func (m Method) NewRunner(t *search.Thread) search.Runner {
	r := &runner{thread: t, decision: search.NewDecision(t)}
	switch {
	case !m.in.Space.Translates:
		r.sampler = newRoots(m.in, r.decision)
	case m.in.Space.Rotates:
		r.sampler = newRigid(m.in, r.decision)
	case m.in.Points.Dim == 2:
		r.sampler = newPlanar(m.in, r.decision)
	default:
		r.sampler = newSpheres(m.in, r.decision)
	}
	return r
}

func (r *runner) Run(p search.Part) (bound float64, rest *search.Part) {
	r.decision.Begin(p.Round.Epsilon)
	number := p.From
	for number < p.To && !r.decision.Passed() {
		next := r.sampler.visit(number, p.To)
		r.thread.Limits.Work += workVisit
		if r.thread.Stopped() {
			break // its checks may have been cut short
		}
		if number = next; r.thread.Pause() {
			break
		}
	}
	return r.decision.End(p, number)
}
