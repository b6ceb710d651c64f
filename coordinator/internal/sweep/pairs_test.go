package sweep

import (
	"context"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// Each pair must be what it is when its two files are read for it alone.
func TestPairsAreThoseOfTheCommands(t *testing.T) {
	const pens, trips, stars = "pens.csv#group=pen,curve=*", "trips.csv#group=id,curve=*", "stars.csv#group=id,curve=*"
	for _, c := range [][2]string{
		{pens, pens}, {trips, trips}, {stars, stars}, {pens, stars}, {trips + ",frame=local", trips}, {trips + ",frame=local", pens},
		{trips + ",frame=sphere", trips}, {trips, trips + ",frame=globe"}, {stars + ",frame=sky", stars}, {pens, stars + ",frame=sky"},
	} {
		for key, role := range map[string]formats.Role{"against": formats.AsCurve, "points": formats.AsPoints} {
			ring := map[string]string{"against": "closed", "points": "reflect"}[key]
			s, err := readText(t, fmt.Sprintf("inputs: [{curve: %q, %s: %q}]\nmatrix: {metric: [discrete, continuous], %s: [no, yes]}", c[0], key, c[1], ring))
			if err != nil {
				t.Fatal(err)
			}
			for in := range s.all {
				checkPair(t, s, in, role)
			}
			if s.Listed < 4*4 {
				t.Errorf("%v has %d instances", c, s.Listed)
			}
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func checkPair(t *testing.T, s *Sweep, in *Instance, role formats.Role) {
	pair := must(formats.NewPair(must(formats.Read(in.shapes[0].Name, formats.AsCurve)), must(formats.Read(in.shapes[1].Name, role))))
	given := solver.Options{Metric: in.Options.Metric, Closed: in.Options.Closed, Reflect: in.Options.Reflect}
	if in.Against {
		given.Transform = solver.None
	}
	want, options, err := pair.Pose(given)
	source := task.Source(func(_ context.Context, hash task.Hash, _ int, to io.Writer) error {
		_, err := to.Write(s.Geometries[hash])
		return err
	})
	got := must(in.Stored(must(source.Read(t.Context(), in.Curve, in.Vertices, in.Dimension)), must(source.Read(t.Context(), in.Points, in.Count, in.Dimension))))
	if err != nil || !reflect.DeepEqual(got.Problem, want) || in.Frame != pair.Frame.String() || !reflect.DeepEqual(in.Options, options.WithDefaults()) {
		t.Errorf("%s in %q with %+v: %v\n got %v\nwant %v", in.Input, in.Frame, in.Options, err, got.Problem, want)
	}
}

func TestCurvesOnTheEarthAreStoredOnceForAllTheirPairs(t *testing.T) {
	s := must(readText(t, "inputs: [{curve: 'trips.csv#group=id,curve=*', against: 'trips.csv#group=id,curve=*'}]"))
	if s.Listed != 9 || len(s.Geometries) != 3 {
		t.Errorf("%d instances have %d geometries", s.Listed, len(s.Geometries))
	}
	_, err := readText(t, "inputs: [{curve: 'trips.csv#group=id,curve=*', against: ['trips.csv#group=id,curve=*', flight.csv]}]")
	if err == nil || !strings.Contains(err.Error(), "#frame=local") {
		t.Errorf("curves that are far apart give %v", err)
	}
}
