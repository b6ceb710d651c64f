package solver_test

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// constructed reads an input of testdata/numbers.
func constructed(t *testing.T, name string) solver.Problem {
	t.Helper()
	curve, errCurve := formats.Read("testdata/numbers/"+name+"-curve.csv", formats.AsCurve)
	cloud, errPoints := formats.Read("testdata/numbers/"+name+"-points.csv", formats.AsPoints)
	if err := cmp.Or(errCurve, errPoints); err != nil {
		t.Fatal(err)
	}
	return solver.Problem{Curve: curve.Points, Points: cloud.Points}
}

// optionsOf takes pairs like metric=discrete. The search is that of one thread, and so repeats itself.
func optionsOf(t *testing.T, text string) solver.Options {
	t.Helper()
	o := solver.Options{Threads: 1}
	for pair := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(pair, "=")
		if err := o.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	return o.WithDefaults()
}

// Each case has an interval that holds its optimum, from an independent program, and the slack of its match.
func TestConstructedCases(t *testing.T) {
	for _, c := range []struct {
		input, options string
		lo, hi, slack  float64
	}{
		{"stray-zero", "metric=discrete transform=rigid", 0.0009107079823119944, 0.0009107104050455746, 2e-08},
		{"stray-zero", "metric=continuous transform=rigid", 0.0007203974139940404, 0.0007203996307893554, 2e-08},
		{"stray-nines", "metric=discrete transform=translation", 0.0009250074740337099, 0.0009250096521127997, 2e-08},
		{"stray-nines", "metric=continuous transform=translation", 0.0008558462066385024, 0.0008558483156249818, 2e-08},
		{"stray-minus-9999", "metric=discrete transform=translation", 0.0010334175149154486, 0.0010334200982414813, 2e-08},
		{"stray-minus-9999", "metric=continuous transform=translation", 0.0010327006917685596, 0.0010327032743784664, 2e-08},
		{"stray-float-min", "metric=discrete transform=rigid", 0.0008829030893756922, 0.0008829051162328734, 2e-08},
		{"stray-float-min", "metric=continuous transform=rigid", 0.0008829030891177811, 0.0008829051173228009, 2e-08},
		{"enlarged-30", "metric=discrete transform=similarity scale=27:33 tolerance=1e-06", 0.02223922608694403, 0.02223924934696062, 3e-07},
		{"enlarged-30", "metric=continuous transform=similarity scale=27:33 tolerance=1e-06", 0.022152125408083888, 0.022152148581086075, 3e-07},
		{"scaled-30", "metric=discrete transform=scaling scale=27:33 tolerance=1e-06 pivot=465000,5247000", 0.029503471579774104, 0.029503502245965436, 3e-07},
		{"enlarged-1000", "metric=discrete transform=similarity scale=900:1100 tolerance=1e-06", 0.02892554969726977, 0.028925579438897342, 1e-05},
		{"enlarged-1000", "metric=continuous transform=similarity scale=900:1100 tolerance=1e-06", 0.028294698924587535, 0.02829472803598904, 1e-05},
		{"scaled-1000", "metric=discrete transform=scaling scale=900:1100 tolerance=1e-06 pivot=465000,5247000", 0.031463644637629046, 0.03146367659689412, 1e-05},
		{"any-size", "metric=discrete transform=similarity scale=0.5:1e9", 0.0369721456652657, 0.03697219334832623, 2e-07},
		{"any-size", "metric=continuous transform=similarity scale=0.5:1e9", 0.03697214559658419, 0.036972193342945825, 2e-07},
		{"one-place-2d", "metric=continuous transform=rotation pivot=5,2", 0, 0, 1e-08},
		{"one-place-3d", "metric=continuous transform=rotation pivot=1,4,1", 0, 0, 1e-08},
	} {
		p, o := constructed(t, c.input), optionsOf(t, c.options)
		for o.Method = range methodsFor(p, o) {
			got := solve(t, p, o)
			if got.LowerBound > c.hi+c.slack || got.Distance < c.lo-c.slack || got.Distance*(1-o.Tolerance) > factor(o)*c.hi+c.slack || !closes(got, c.slack) {
				t.Errorf("%s with %s: %+v", c.input, c.options, got)
			}
			for share, want := range map[float64]solver.Status{0.5: solver.Infeasible, 1.5: solver.Feasible} {
				decision := o
				decision.Epsilon = new(share * c.hi)
				if got := solve(t, p, decision); got.Status != want && c.hi > 0 {
					t.Errorf("%s with %s, at %g of the optimum: %+v", c.input, c.options, share, got)
				}
			}
		}
	}
}

func TestAStrayPointCostsNoSample(t *testing.T) {
	clean := atMapCoordinates(plantedProblem(6, 40, 1))
	for _, text := range []string{"metric=discrete", "transform=none", "transform=rotation", "transform=scaling", "transform=rigid", "transform=similarity"} {
		o := optionsOf(t, text)
		for o.Method = range methodsFor(clean, o) {
			want := solve(t, clean, o)
			for _, x := range placeholders {
				if got := solve(t, joined(clean, x, x), o); !overlap(got, want) || got.Status != want.Status || got.Samples > want.Samples {
					t.Errorf("with a point at %g: got %+v, want %+v", x, got, want)
				}
			}
		}
	}
}

func TestTheBestOfDistantGroupsWins(t *testing.T) {
	curve := points(2, 0, 0, 4, 0, 4, 3)
	group := func(x, stretch float64) []float64 { return []float64{x, 0, x + 4 + stretch, 0, x + 4, 3} }
	// The rest are stretched twice as much, and are many, so that the middle of all is among them.
	rest := slices.Concat(group(0, 0x1p-9), group(30, 0x1p-9), group(-1e6, 0x1p-9), []float64{-3.4e38, 1})
	for _, x := range []float64{60, 1e6, -1e9, 1e11} {
		p := solver.Problem{Curve: curve, Points: points(2, slices.Concat(group(x, 0x1p-10), rest)...)}
		o := optionsOf(t, "metric=discrete approx=0.5")
		for o.Method = range methodsFor(p, o) {
			for _, got := range []solver.Result{solve(t, p, o), inPieces(t, testgeom.Seeded(1), p, o)} {
				if !slices.Equal(got.Path, []int{0, 1, 2}) || got.LowerBound > 0x1p-11 || !closes(got, max(slack, 0x1p-50*math.Abs(x))) {
					t.Errorf("with the best group at %g: %+v", x, got)
				}
			}
		}
	}
}

func TestAnySizeCostsAboutWhatATightRangeDoes(t *testing.T) {
	clean := constructed(t, "any-size")
	for _, metric := range []string{"metric=discrete", "metric=continuous"} {
		want := solve(t, clean, optionsOf(t, metric+" transform=similarity scale=0.5:40"))
		for _, p := range []solver.Problem{clean, joined(clean, 999999999, 999999999), joined(clean, -3.4e38, 0)} {
			got := solve(t, p, optionsOf(t, metric+" transform=similarity scale=0.5:1e9"))
			if !overlap(got, want) || got.Status != solver.Optimal || got.Samples > 3*want.Samples {
				t.Errorf("among %d points: got %+v, want %+v", p.Points.Len(), got, want)
			}
		}
	}
}

// The curve is a right triangle, and the far points are its corners a million times enlarged.
func TestAnEnlargedCurveReachesFarPoints(t *testing.T) {
	p := solver.Problem{Curve: points(2, 0, 0, 4, 0, 4, 3), Points: points(2, 0, 0, 9, 0, 1, 1, 0, 9, 3, 7, 9, 9, 4e6, 0, 4e6, 3e6)}
	for _, text := range []string{"transform=similarity", "transform=scaling pivot=0,0"} {
		if got := solve(t, p, optionsOf(t, text+" metric=discrete scale=0.5:1e9")); got.Status != solver.Optimal || got.LowerBound > 0 || got.Distance > 0.005 {
			t.Errorf("%s: %+v", text, got)
		}
	}
}

func TestWhatFloatingPointCannotReachIsNeverOptimal(t *testing.T) {
	corner, hook := points(2, 0, 0, 1, 0, 1, 1), points(2, 0, 0, 1, 0, 1, 1, 2, 3)
	for why, c := range map[string]struct {
		curve, points geometry.Points
		options       string
		reached       float64 // by some placement
		want          solver.Status
	}{
		"size 1.41, but where it lies its coordinates": {corner, points(2, 1e20, 1e20), "", math.Sqrt2 / 2, solver.Approximate},
		"are rounded by up to 1.26e+05":                {corner, points(2, 1e20, 1e20), "epsilon=0.5", math.Sqrt2 / 2, solver.Undecided},
		"size 1.41, but lies 1e+20 from its pivot":     {corner, points(2, 0, 0, 1, 0.001, 1, 1), "transform=rotation pivot=1e20,0", 0.001, solver.Approximate},
		"the points and scales that a match can use span so much": {
			hook, points(2, 0, 0, 1, 0.001, 1, 1, 2, 3.1, 1e9, 1e9), "transform=affine scale=0.5:1e9 metric=discrete", 0.0168334, solver.Approximate,
		},
	} {
		got := solve(t, solver.Problem{Curve: c.curve, Points: c.points}, optionsOf(t, c.options))
		note := strings.Join(got.Notes, "\n")
		if got.Status != c.want || got.LowerBound > c.reached || !strings.HasPrefix(note, "floating point cannot reach") || !strings.Contains(note, why) {
			t.Errorf("%s: %+v", why, got)
		}
	}
}
