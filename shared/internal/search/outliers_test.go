package search

import (
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

func onALine(version Version, curve, points []float64) *Instance {
	spec := Spec{Version: version, Curve: geometry.Points{Dim: 1, Coords: curve}, Points: geometry.Points{Dim: 1, Coords: points}, Tolerance: 1e-9}
	return NewInstances(spec, region.All(spec.Points))[0]
}

func seeded(in *Instance) *Placement {
	t := in.NewThread(NewBest(), false)
	t.Seed()
	return t.Best.Placement()
}

// The placeholders go before the search, and the repeated vertex costs a drop each time.
func TestDroppedVerticesHaveTheirNumbersInTheInput(t *testing.T) {
	in := onALine(Version{Discrete: true, Outliers: 4}, []float64{-3.4e38, 0, 0, 1, 7, 7, 2, 1e30, 3, 3, 3}, []float64{0, 1, 2, 3, 12})
	if got := seeded(in); !slices.Equal(got.Dropped, []int{0, 4, 5, 7}) || got.Distance > 1e-8 || in.Margin > 1e-9 {
		t.Errorf("got %+v with the margin %g", got, in.Margin)
	}
}

// The placeholder is hopeless. The vertex at 40 is far, yet the best match keeps it and drops the one at 2.5.
func TestAFarVertexKeepsItsPlaceAndAHopelessOneItsDrop(t *testing.T) {
	version := Version{Discrete: true, Outliers: 2, Family: transform.Family{Scales: true, MinScale: 1, MaxScale: 1}}
	in := onALine(version, []float64{0, 1, 2, 3e9, 2.5, 3, 40, 4}, []float64{0, 1, 2, 3, 4, 40})
	if in.Version.Outliers != 1 || in.FixedPoint()[0] < 1e8 {
		t.Errorf("%d outliers are left, about %v", in.Version.Outliers, in.FixedPoint())
	}
	if got := seeded(in); !slices.Equal(got.Dropped, []int{3, 4}) || got.Distance > 1e-4 {
		t.Errorf("got %+v", got)
	}
}

// The reference is the mean, which no vertex is near. A match may drop the nearest.
func TestTheReferenceStraysFromTheKeptVerticesAsFarAsTheLargestScaleTakesIt(t *testing.T) {
	family := transform.Family{Translates: true, Scales: true, MinScale: 1, MaxScale: 2}
	for outliers, want := range map[int]float64{0: 0, 1: 6} {
		in := onALine(Version{Discrete: true, Outliers: outliers, Family: family}, []float64{-4, -3, 2, 5}, []float64{0, 20})
		if got := in.Stray(); got < want+float64(outliers)*in.Margin/2 || got > want+1e-6 {
			t.Errorf("with %d outliers it is %g", outliers, got)
		}
	}
}

func TestEachVisitOfAUniquePointTakesAnotherOfItsRows(t *testing.T) {
	for allPoints, want := range map[bool][]int{false: {0, 1, 2}, true: {0, 4, 1, 3, 2}} {
		in := onALine(Version{Discrete: true, Unique: true, AllPoints: allPoints}, []float64{0, 5, 0}, []float64{0, 5, 0, 5, 0})
		if got := seeded(in); !slices.Equal(got.Path, want) || got.Distance > 1e-8 {
			t.Errorf("got %+v, want %v", got, want)
		}
	}
}

// givingUp is a check that never has an answer.
type givingUp struct{ cpsm.Check }

func (givingUp) Within(cpsm.Curve, float64) cpsm.Verdict { return cpsm.Unknown }

func TestASeedReachesTheLimitEvenIfEveryCheckGivesUp(t *testing.T) {
	for allPoints, want := range map[bool]int{false: 1, true: 3} {
		in := onALine(Version{Unique: true, AllPoints: allPoints, Family: transform.Family{Translates: true}}, []float64{0, 4, 0}, []float64{0, 1, 3})
		thread := in.NewThread(NewBest(), false)
		thread.Probe = givingUp{}
		if thread.Seed(); thread.Best.Placement() == nil {
			t.Fatal("there is no placement")
		}
		got := thread.Best.Placement()
		for _, row := range got.Path {
			if at := in.Points.Coords[row] - got.Translation[0]; max(at, 4-at) > got.Distance || len(got.Path) != want {
				t.Errorf("%+v does not hold", got)
			}
		}
	}
}

// effortful is a check that says Yes only with all the effort that there is.
type effortful struct {
	cpsm.Check
	limits *cpsm.Limits
}

func (c effortful) Within(curve cpsm.Curve, eps float64) cpsm.Verdict {
	if c.limits.Effort == SearchEffort {
		return cpsm.Unknown
	}
	return c.Check.Within(curve, eps)
}

func TestADecisionDoesNotTakeACheckThatGaveUpForANo(t *testing.T) {
	in := onALine(Version{Discrete: true, Unique: true}, []float64{0, 4}, []float64{0, 4})
	thread := in.NewThread(NewBest(), false)
	thread.Probe = effortful{thread.Probe, &thread.Limits}
	d := NewDecision(thread)
	d.Begin(1)
	if d.Check(in.Space.NewSample()); !d.Passed() || thread.Limits.Effort != SearchEffort {
		t.Errorf("passed: %v, with the effort %d", d.Passed(), thread.Limits.Effort)
	}
}
