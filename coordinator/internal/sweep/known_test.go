package sweep

import (
	"fmt"
	"maps"
	"testing"
)

// The two pens have drawn the same.
func TestEachNameHasItsRowAndSubmittingAgainOnlyRenames(t *testing.T) {
	var rows []string
	stored := Known{}
	for _, c := range []struct{ inputs, want string }{
		{"{curve: letters/b.csv, against: letters/a.csv}", "[b]"},
		{"{curve: letters/copy.csv, against: letters/a.csv}", "[copy]"},
		{"{curve: [letters/b.csv, letters/copy.csv, letters/b.csv], against: letters/a.csv}", "[b copy]"},
		{"{curve: letters/copy.csv, against: letters/a.csv}", "[b copy]"},
		{"{curve: 'pens.csv#group=pen,curve=*', points: letters/a.csv}", "[b copy red blue]"},
		{"{curve: 'pens.csv#group=pen,curve=red', points: letters/a.csv, labels: {k: 1}}", `[b copy red{"k":1} blue]`},
		{"{curve: 'pens.csv#group=pen,curve=red', points: letters/a.csv}", `[b copy red{"k":1} blue]`},
		{"{generate: {}, labels: {k: 1}}, {generate: {}, labels: {k: 2}}, {generate: {}}", `[b copy red{"k":1} blue {"k":1} {"k":2}]`},
	} {
		s, err := readText(t, "inputs: ["+c.inputs+"]")
		if err != nil {
			t.Fatal(err)
		}
		for key, in := range s.Instances(maps.Clone(stored)) {
			if in.Instance == 0 {
				rows, in.Instance = append(rows, ""), len(rows)+1
			}
			rows[in.Instance-1], stored[key] = in.CurveName+in.Labels, Mark{Instance: int32(in.Instance), Checksum: in.Checksum}
		}
		if fmt.Sprint(rows) != c.want {
			t.Fatalf("after %s the rows are %v", c.inputs, rows)
		}
	}
}
