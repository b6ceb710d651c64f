package lattice

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/methods/methodtest"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// cone is the worst check that the proof allows. The distance is least with the first vertex on the apex,
// and grows by just as much as the curve moves from there. A No may be wrong by the whole margin.
type cone struct {
	cpsm.Check
	thread *search.Thread
	runner search.Runner
	apex   []float64
	least  float64
	// meddle may overrule a verdict.
	meddle func(cpsm.Verdict) cpsm.Verdict
}

// newCone puts the apex at an offset from any of three points. Its length is the least distance.
func newCone(r testgeom.Source, version search.Version, approx float64, offset []float64) *cone {
	curve, points := r.Points(2, len(offset)), r.Points(3, len(offset))
	curve.At(1)[0] += 5
	for i := range points.Len() {
		points.At(i)[0] += 20 * float64(i)
	}
	in := search.NewInstance(search.Spec{Version: version, Curve: curve, Points: points, Tolerance: 1e-9, Approx: approx})
	c := &cone{thread: in.NewThread(search.NewBest(), false), apex: slices.Clone(in.Centred().At(r.IntN(3))), least: vec.Norm(offset)}
	vec.AddScaled(c.apex, 1, offset)
	c.thread.Probe, c.thread.Yield, c.meddle = c, func() bool { return r.IntN(2) == 0 }, func(v cpsm.Verdict) cpsm.Verdict { return v }
	c.runner = New(in).NewRunner(c.thread)
	return c
}

func (c *cone) Within(curve cpsm.Curve, eps float64) cpsm.Verdict {
	switch {
	case c.thread.Stopped():
		return cpsm.Unknown
	case c.least+vec.Dist(curve.Vertices().At(0), c.apex)+c.thread.In.Margin <= eps:
		return c.meddle(cpsm.Yes)
	}
	return c.meddle(cpsm.No)
}

func (*cone) Path() []int32 { return []int32{0} }

func (*cone) Contacts(out []contact.Contact) []contact.Contact { return out }

// Run lets a stop end with its part.
func (c *cone) Run(p search.Part) (bound float64, rest *search.Part) {
	c.thread.Limits.Stop.Store(false)
	return c.runner.Run(p)
}

// round runs a stage from a ceiling.
func (c *cone) round(stage int, ceiling float64) (bound float64) {
	c.thread.Best.Lower(ceiling)
	part, _ := New(c.thread.In).Next(search.Standing{Ceiling: ceiling, Count: stage})
	return methodtest.Round(c, part)
}

// stopAtTimes cuts short three checks: any that would pass, and now and then another.
func (c *cone) stopAtTimes(r testgeom.Source) {
	left := 3
	c.meddle = func(v cpsm.Verdict) cpsm.Verdict {
		if left == 0 || v == cpsm.No && r.IntN(100) > 0 {
			return v
		}
		left--
		c.thread.Limits.Stop.Store(true)
		return cpsm.Unknown
	}
}

func TestTheFirstRoundProvesJustHalfOfItsBest(t *testing.T) {
	t.Parallel()
	for seed := range 500 {
		r := testgeom.Seeded(seed)
		c := newCone(r, translation, 0.1, r.Direction(r.Between(1, 4)))
		margin := r.Size(1e-6, 1e-2)
		if c.thread.In.Margin = margin; seed%2 == 0 {
			c.stopAtTimes(r)
		}
		// From some of these ceilings the best start fails only because of the margin.
		ceiling := 2*c.least + 4*margin*r.Float64() + float64(r.IntN(2))
		if bound := c.round(stageStarts, ceiling); bound > c.least || bound < c.least-2*margin {
			t.Fatalf("seed %d: got %g about %g, with the margin %g", seed, bound, c.least, margin)
		}
	}
}

// hole returns an offset of about the given length that is as far as can be from a lattice.
func hole(direction []float64, length, spacing float64) (offset []float64) {
	for _, x := range direction {
		offset = append(offset, spacing*(math.Floor(length*x/spacing)+0.5))
	}
	return offset
}

func TestTheLatticeIsJustFineEnoughForAnOptimumInOneOfItsHoles(t *testing.T) {
	t.Parallel()
	tried := 0
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		dim, delta, version := r.Between(1, 3), r.Size(0.1, 4), translation
		accuracy := r.Size([]float64{0.002, 0.05, 0.25}[dim-1], 0.6)
		approx := accuracy
		if version.AllPoints = r.IntN(2) == 0; r.IntN(2) == 0 {
			version.Discrete = false
		}
		if version.Hard() {
			approx *= 3
		}
		// Some optima are at the rim of the lattice, where a position only just beats the ceiling.
		length := delta * min(1-accuracy*(0.5+r.Float64()), 0.5+r.Float64())
		c := newCone(r, version, approx, hole(r.Direction(dim), length, accuracy*delta/math.Sqrt(float64(dim))))
		if c.least > delta {
			continue
		}
		margin := delta * r.Size(1e-6, 1e-3)
		if c.thread.In.Margin = margin; seed%2 == 0 {
			c.stopAtTimes(r)
		}
		bound, best := c.round(stageLattice, delta), min(delta, c.least+accuracy*delta/2)
		if ceiling := c.thread.Best.Ceiling(); bound > c.least || ceiling > best+4*margin || bound < ceiling-accuracy*delta/2-4*margin {
			t.Fatalf("seed %d: got %g to %g about %g", seed, bound, ceiling, c.least)
		}
		tried++
	}
	if tried < 500 {
		t.Errorf("only %d optima are within the ceiling", tried)
	}
}

// The optimum is as far from its point as a bound may be, where the point's own translation nearly fails.
func TestTheFiltersLetThroughAnOptimumAtTheRim(t *testing.T) {
	t.Parallel()
	for seed := range 200 {
		r := testgeom.Seeded(seed)
		approx, delta := r.Size(0.002, 0.1), r.Size(0.1, 4)
		c := newCone(r, translation, approx, []float64{r.Sign() * delta * (1 - approx*(0.5+r.Float64()/2))})
		// In one part, since a part that begins within a lattice skips the first filter.
		c.thread.Yield = func() bool { return false }
		c.thread.Best.Lower(delta)
		part, _ := New(c.thread.In).Next(search.Standing{Ceiling: delta, Count: stageLattice})
		if bound, rest := c.Run(part); bound > c.least || bound < c.least-approx*delta || rest != nil {
			t.Fatalf("seed %d: got %g about %g, and the rest %v", seed, bound, c.least, rest)
		}
		// One lattice has about 2/approx positions.
		if c.thread.Samples > int64(3/approx) {
			t.Fatalf("seed %d: %d samples, where only one point needs its lattice", seed, c.thread.Samples)
		}
	}
}

func TestASampleThatPassesButCannotBeMeasuredLeavesNoBound(t *testing.T) {
	t.Parallel()
	for _, stage := range []int{stageStarts, stageLattice} {
		c := newCone(testgeom.Seeded(stage), translation, 0.1, []float64{1})
		asked := c.thread.Samples
		c.meddle = func(v cpsm.Verdict) cpsm.Verdict { // only the first check of a sample may pass
			if asked == c.thread.Samples {
				return cpsm.No
			}
			asked = c.thread.Samples
			return v
		}
		if bound := c.round(stage, 3); bound != 0 {
			t.Errorf("stage %d: got %g", stage, bound)
		}
	}
}

func TestAPartEndsWithNoBoundOnceThereIsNothingToProve(t *testing.T) {
	t.Parallel()
	points := geometry.Points{Dim: 1, Coords: []float64{0, 1, 5}}
	in := search.NewInstance(search.Spec{Version: translation, Curve: points, Points: points, Approx: 0.1, Decide: true, Epsilon: 2})
	thread := methodtest.Thread(in, New(in))
	thread.Best.Lower(1)
	if bound, rest := New(in).NewRunner(thread).Run(search.Part{To: 3}); bound != 0 || rest != nil || thread.Samples != 0 {
		t.Errorf("got %g and the rest %v after %d samples", bound, rest, thread.Samples)
	}
}
