package reader

import (
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

func TestPlacesAgreeWithAListOfLines(t *testing.T) {
	for seed := range 500 {
		r := testgeom.Seeded(seed)
		var places Places
		var lines []int
		for line, step := 1, 1; len(lines) < 40; line += step {
			places.add(line)
			if lines = append(lines, line); r.IntN(4) == 0 {
				step = r.IntN(4)
			}
		}
		for row, want := range lines {
			if slices.Index(lines, want) < row || slices.Contains(lines[row+1:], want) {
				want = 0
			}
			if got := places.Line(row); got != want {
				t.Fatalf("seed %d: row %d of %v is on line %d", seed, row, lines, got)
			}
		}
	}
}

func TestEvenLinesTakeOneRun(t *testing.T) {
	for step := range 3 {
		var places Places
		for row := range 1000 {
			places.add(2 + step*row)
		}
		if len(places.runs) != 1 {
			t.Errorf("the step %d takes %d runs", step, len(places.runs))
		}
	}
}
