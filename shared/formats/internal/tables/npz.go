package tables

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
)

// NPZ is NumPy arrays in a zip file.
var NPZ = reading.Format{Name: "npz", Binary: true, Extensions: []string{".npz"}, Read: readNPZ, Matches: func(s reading.Start) bool {
	return s.Archive != nil && len(s.Archive.Names) > 0 && len(arrayNames(s.Archive.Names)) == len(s.Archive.Names)
}}

func arrayNames(files []string) (names []string) {
	for _, file := range files {
		if name, is := strings.CutSuffix(file, ".npy"); is {
			names = append(names, name)
		}
	}
	return names
}

func readNPZ(r *reading.Reading) error {
	if r.Archive == nil || arrayNames(r.Archive.Names) == nil {
		return errors.New("it is no zip file of NumPy arrays")
	}
	names, name := arrayNames(r.Archive.Names), r.Selector.Text("member")
	given, _, _ := strings.Cut(r.Selector.Peek("columns"), ",")
	switch {
	case name == "" && (rows.NameAxes(names) || slices.Contains(names, given)):
		return readArrayColumns(r, names)
	case name == "":
		at, err := chooseMember(r, names)
		if err != nil {
			return err
		}
		name = names[at]
	case !slices.Contains(names, name):
		return reading.UnknownMember(name, names)
	}
	if err := r.Enter(name + ".npy"); err != nil {
		return err
	}
	return readNPY(r)
}

// readArrayColumns reads arrays that are each a column.
func readArrayColumns(r *reading.Reading, names []string) error {
	t, err := rows.Begin(r, rows.Named(names), rows.Extent{})
	if err != nil {
		return err
	}
	arrays, scalars, count := make([]*array, len(names)), make([]rows.Scalar, len(names)), -1
	for _, at := range t.Needs() {
		member, err := r.Archive.Open(names[at] + ".npy")
		if err == nil {
			arrays[at], err = readArrayHeader(member)
		}
		if err != nil {
			return fmt.Errorf("%.60s: %w", names[at], err)
		}
		a := arrays[at]
		if len(a.shape) == 0 || a.names != nil || slices.ContainsFunc(a.shape[1:], func(n int) bool { return n != 1 }) || count >= 0 && a.shape[0] != count {
			return fmt.Errorf("the array %.60s has the shape %v, so it is no column like the others; #member= takes one array", names[at], a.shape)
		}
		count, scalars[at] = a.shape[0], a.fields[0].Scalar
	}
	return t.AddColumns(count, scalars, func(column int) io.Reader { return arrays[column].body() })
}
