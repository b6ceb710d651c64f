package search

import (
	"sync/atomic"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// SearchEffort is the number of branches that a check of an NP-complete version gets where giving up costs
// only time.
const SearchEffort = 64

// yieldEvery samples take far longer than reading the clock.
const yieldEvery = 32

// Thread is the working memory of one goroutine on one instance.
type Thread struct {
	In     *Instance
	Best   *Best
	Limits cpsm.Limits
	// Yield is asked now and then whether to hand back the rest of a part.
	Yield func() bool
	// Samples counts the transformations checked.
	Samples int64
	// Polish makes Improve follow each new best to its local minimum.
	Polish bool
	// Lead is the last sample with which this thread lowered the ceiling. Until then it has no parameters.
	Lead transform.Sample

	// Probe checks single samples, which Pose places.
	Probe cpsm.Check
	Pose  *transform.Pose

	least    float64 // of the values that it has measured
	relaxed  bool
	rough    bool       // values are measured to roughShare only
	nearest  cpsm.Check // gives the placements when the objective is relaxed
	vertices cpsm.Check // the discrete check, for Descend
	pairs    []transform.Pair
	contacts []contact.Contact
	shifts   []vec.XYZ
	fitter   *fitter
	sample   transform.Sample
	before   transform.Sample // the last fit
	ticks    uint
}

// NewThread returns a thread whose objective is the distance, or for a hard instance and a relaxed
// method its lower bound L.
func (in *Instance) NewThread(best *Best, relaxed bool) *Thread {
	t := &Thread{
		In: in, Best: best, Polish: true, Pose: in.Space.NewPose(), relaxed: relaxed && in.Version.Hard(),
		Limits: cpsm.Limits{Stop: new(atomic.Bool), Effort: SearchEffort, Rounding: in.Margin / 2, Reusing: Unbounded},
		sample: in.Space.NewSample(), before: in.Space.NewSample(), least: Unbounded,
	}
	t.Probe = t.NewCheck()
	if t.relaxed {
		t.nearest = cpsm.NewNearestSegment(in.Space.Curve.Len(), in.Tree(), &t.Limits)
	}
	return t
}

// NewCheck returns another check for the thread's objective.
func (t *Thread) NewCheck() cpsm.Check {
	n, v := t.In.Space.Curve.Len(), t.In.Version
	switch {
	case v.TwoCurves:
		return cpsm.NewTwoCurves(t.In.shape(), t.In.index().shape, v.Rule(), v.Outliers, &t.Limits)
	case t.relaxed:
		return cpsm.NewRelaxed(n, t.In.Tree(), &t.Limits)
	}
	return t.newCheck(v)
}

func (t *Thread) newCheck(v Version) cpsm.Check {
	variant := cpsm.Variant{Discrete: v.Discrete, AllPoints: v.AllPoints, Outliers: v.Outliers}
	if v.Unique {
		variant.Rows = t.In.index().rowsOf
	}
	return variant.New(t.In.Space.Curve.Len(), t.In.Tree(), &t.Limits)
}

// Goal returns the lower bound that the thread should prove: the instance's, unless that is too close
// to a value of this region for its arithmetic to tell the two apart. It only falls.
func (t *Thread) Goal() float64 {
	return max(0, min(t.In.Goal(t.Best.Ceiling()), t.least-t.In.Clearance()))
}

// Stopped reports that the work must end now.
func (t *Thread) Stopped() bool { return t.Limits.Stop.Load() }

// Pause reports that a runner should return. It is cheap enough to ask after every sample.
func (t *Thread) Pause() bool {
	t.ticks++
	return t.Stopped() || t.ticks%yieldEvery == 0 && t.Yield()
}

// Try checks one sample at eps.
func (t *Thread) Try(x transform.Sample, eps float64) cpsm.Verdict { return t.try(t.Probe, x, eps) }

func (t *Thread) try(check cpsm.Check, x transform.Sample, eps float64) cpsm.Verdict {
	t.Samples++
	t.Pose.Place(x)
	return check.Within(t.Pose, eps)
}
