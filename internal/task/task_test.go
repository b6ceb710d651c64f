package task

import (
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// Databases hold keys, hashes and generator parameters, so these values, which the first release
// gave, must never change: not with a new release, and not on another processor.
func TestWhatIsStoredKeepsItsMeaning(t *testing.T) {
	params := planted.Default()
	params.Dimension, params.Motion = 3, "rigid"
	in := params.Generate()
	_, curve := Encode(in.Curve)
	_, points := Encode(in.Points)
	options := solver.Options{Epsilon: new(0.5), Pivot: []float64{1, 2}}.WithDefaults()
	got := fmt.Sprintf("%.16s %.16s %x %x", curve, points, (&Task{Generate: &params, Options: options}).Key(), (&Task{Curve: curve, Points: points, Options: options}).Key())
	if want := "ec032cb4de833b2d 51dfff166fe7030e 997ccaaf181d3d90df6c12aa9c7a2602 541cc51f58619105d400f21535dcbef3"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEveryOptionChangesTheKey(t *testing.T) {
	values := []string{"discrete", "all", "rigid", "1:2", "0,0", "true", "0", "2", "true", "true", "true", "true", "true", "2", "lattice", "0.1", "0.5", "1s"}
	seen := map[Key]string{(&Task{Options: solver.Options{}.WithDefaults()}).Key(): "the defaults"}
	for i, name := range solver.OptionNames() {
		var o solver.Options
		if err := o.Set(name, values[i]); err != nil {
			t.Fatal(err)
		}
		key := (&Task{Options: o.WithDefaults()}).Key()
		if other, taken := seen[key]; taken {
			t.Errorf("%s has the key of %s", name, other)
		}
		seen[key] = name
	}
}

func TestAllElseThatAnInstanceIsChangesTheKey(t *testing.T) {
	plain, spiked := planted.Default(), planted.Default()
	spiked.Spikes = 1
	tasks := []Task{{}, {Against: true}, {Against: true, Plane: "p"}, {Generate: &plain}, {Generate: &spiked}, {Generate: &plain, Curve: "c"}}
	keys := map[Key]bool{}
	for _, task := range tasks {
		keys[task.Key()] = true
	}
	if len(keys) != len(tasks) {
		t.Errorf("%d tasks have %d keys", len(tasks), len(keys))
	}
}

func TestDamagedGeometryIsNoticed(t *testing.T) {
	curve := planted.Default().Generate().Curve
	data, hash := Encode(curve)
	read := func(data []byte, count, dimension int) (geometry.Points, error) {
		return Source(func(_ context.Context, _ Hash, _ int, to io.Writer) (err error) {
			for piece := range slices.Chunk(data, 24) {
				if _, err = to.Write(piece); err != nil {
					break
				}
			}
			return err
		}).Read(t.Context(), hash, count, dimension)
	}
	if p, err := read(data, 10, 2); err != nil || !reflect.DeepEqual(p, curve) {
		t.Errorf("%v, %v", err, p)
	}
	changed := slices.Clone(data)
	changed[len(data)-1]++
	for name, c := range map[string]struct {
		data             []byte
		count, dimension int
	}{"a changed byte": {changed, 10, 2}, "a cut": {data[:50], 10, 2}, "more points": {data, 9, 2}, "fewer": {data, 11, 2}, "another dimension": {data, 5, 4}} {
		if _, err := read(c.data, c.count, c.dimension); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
