package solver_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// alone runs a search on one goroutine, with every part and outcome sent through its binary form.
func alone(t *testing.T, s *solver.Search) solver.Result {
	progress, parts := solver.NewProgress(), []solver.Part{solver.Opening()}
	for ; !progress.Done(); parts = parts[1:] {
		var part solver.Part
		var outcome solver.Outcome
		data, err := parts[0].MarshalBinary()
		if err == nil {
			err = part.UnmarshalBinary(data)
		}
		asked := 0
		if err == nil {
			data, err = s.RunUntil(t.Context(), part, func(time.Duration) bool { asked++; return asked > 3 }).MarshalBinary()
		}
		if err == nil {
			err = outcome.UnmarshalBinary(data)
		}
		more, rejected := s.Merge(progress, outcome, 2)
		if parts = append(parts, more...); err != nil || rejected != nil {
			t.Fatal(err, rejected)
		}
	}
	result, err := s.Result(progress)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// The points are clusters with repeats, far enough apart for the regions to depend on the curve and the family.
func TestASearchWithAnAdoptedIndexEndsAsItDoesWithItsOwn(t *testing.T) {
	adopted, refused := 0, 0
	for seed := range 150 {
		r := testgeom.Seeded(seed)
		points := r.Awkward(r.Between(6, 12), 2)
		for i := range points.Len() {
			vec.AddScaled(points.At(i), float64(i%(1+seed%4)), []float64{300, 100})
		}
		draw := func() (solver.Problem, solver.Options) {
			options := solver.Options{Metric: solver.Discrete, Transform: []solver.Family{solver.Translation, solver.Translation, solver.None}[r.IntN(3)]}
			if r.IntN(5) == 0 {
				options.Cover = solver.AllPoints
			}
			curve := r.Points(3, 2)
			vec.AddScaled(curve.Coords, 300*float64(r.IntN(2)), []float64{1, 1.0 / 3, 1, 1.0 / 3, 1, 1.0 / 3})
			return solver.Problem{Curve: curve, Points: points}, options
		}
		prepare := func(p solver.Problem, options solver.Options) *solver.Search {
			s, err := solver.NewSearch(p, options)
			if err != nil {
				t.Fatal(err)
			}
			return s
		}
		first := prepare(draw())
		problem, options := draw()
		second := prepare(problem, options)
		for _, x := range second.Indexes() {
			if slices.ContainsFunc(first.Indexes(), x.Adopt) {
				adopted++
			} else {
				refused++
			}
		}
		if got, want := alone(t, second), alone(t, prepare(problem, options)); !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %+v, and with its own %+v", seed, got, want)
		}
		problem.Points = geometry.Points{Dim: 2, Coords: slices.Clone(points.Coords)}
		if x := prepare(problem, options).Indexes()[0]; x.Adopt(second.Indexes()[0]) || x.Len() != second.Indexes()[0].Len() {
			t.Fatalf("seed %d: the index of another slice was adopted", seed)
		}
	}
	if adopted < 50 || refused < 50 {
		t.Errorf("%d were adopted, and %d refused", adopted, refused)
	}
}

// What is read may be stored as JSON, which has no infinity.
func TestTheBinaryFormHasOnlyFiniteNumbers(t *testing.T) {
	var part solver.Part
	if err := json.Unmarshal([]byte(`{"round":{"epsilon":1.25},"cells":[[],[2.25]]}`), &part); err != nil {
		t.Fatal(err)
	}
	data, err := part.MarshalBinary()
	var again solver.Part
	if err != nil || again.UnmarshalBinary(data) != nil || !reflect.DeepEqual(again, part) {
		t.Fatalf("%v: %+v became %+v", err, part, again)
	}
	for _, change := range []struct {
		order    binary.AppendByteOrder
		from, to float64
	}{
		{binary.BigEndian, 1.25, math.Inf(1)}, {binary.LittleEndian, 2.25, math.NaN()}, {binary.LittleEndian, 2.25, math.Inf(-1)},
		{binary.LittleEndian, math.Float64frombits(1), math.Float64frombits(2)}, // the length of a cell
	} {
		from, to := change.order.AppendUint64(nil, math.Float64bits(change.from)), change.order.AppendUint64(nil, math.Float64bits(change.to))
		if again.UnmarshalBinary(bytes.Replace(data, from, to, 1)) == nil {
			t.Errorf("%g was read", change.to)
		}
	}
}
