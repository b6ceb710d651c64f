package wire

import (
	"errors"
	"reflect"
	"testing"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func TestTasksComeBackAsTheyWere(t *testing.T) {
	one, other := planted.Default(), planted.Default()
	other.Seed, other.Spikes = 7, 1
	sent := Tasks{
		{Instance: 1, Curve: "a", Points: "b", Vertices: 2, Count: 3, Dimension: 2},
		{Instance: 2, Curve: "b", Points: "a", Vertices: 3, Count: 2, Dimension: 2, Against: true, Plane: "p"},
		{Instance: 3, Curve: "c", Points: "c", Vertices: 4, Count: 4, Dimension: 5, Against: true},
		{Instance: 4, Generate: &one}, {Instance: 5, Generate: &one, Curve: "a"}, {Instance: 6, Generate: &other, Options: solver.Options{Top: 2}},
	}
	for _, tasks := range []Tasks{sent, {{Instance: 9, Used: []int{4, 70_000}}}} {
		var got Tasks
		data, err := tasks.MarshalBinary()
		if err = errors.Join(err, got.UnmarshalBinary(data)); err != nil || !reflect.DeepEqual(got, tasks) {
			t.Errorf("%v: got %+v", err, got)
		}
	}
}

func TestAnImpossibleMeasureIsRefused(t *testing.T) {
	pair := task.Task{Against: true, Dimension: 2, Options: solver.Options{Transform: solver.None}}
	for m, possible := range map[*Measure]bool{
		{Status: solver.Optimal, Method: solver.Adaptive, Distance: 2, LowerBound: 2}: true,
		{Status: solver.Optimal, Method: solver.Adaptive, Distance: 2, LowerBound: 3}: false,
		{Status: "queued", Method: solver.Adaptive}:                                   false,
		{Status: solver.Optimal, Method: "\x00"}:                                      false,
	} {
		_, err := m.Result(&pair)
		if _, unasked := m.Result(new(task.Task)); (err == nil) != possible || unasked == nil {
			t.Errorf("%+v: %v, and for a search %v", m, err, unasked)
		}
	}
}
