//go:build unix

package main

import (
	"os"
	"slices"
	"strings"
	"testing"
)

const (
	sample = `package sample

const step = 3 - 2

func Sum(limit int, _ bool) int { return limit + 0 }

func Count[T any](first int, rest ...T) (n int) {
	for i := 0; i < len(rest); i += step { // a comment
		n++
	}
	_ = "a" + "b"
	return first + n
}
`
	sampleTest = `package sample

import "testing"

func TestCount(t *testing.T) {
	if Count(0, "a", "b") != 2 {
		t.Fail()
	}
}

func TestLeftOut(t *testing.T) { t.Fail() }
`
	sampleList = `package sample
flags -test.skip LeftOut
plant sample.go: counts twice
- n++ }
+ n += 2
+ }
accept Adds nothing.
	sample.go Sum: *
	sample.go Count: n«++ → --»
`
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestMutantsMeetTheirFatesAndAreHeldToTheList(t *testing.T) {
	t.Chdir(t.TempDir())
	must(0, os.Mkdir("sample", 0o700))
	for name, text := range map[string]string{"go.mod": "module m\ngo 1.26", "sample/sample.go": sample, "sample/sample_test.go": sampleTest} {
		must(0, os.WriteFile(name, []byte(text), 0o600))
	}
	const arithmetic = "ARITHMETIC_BASE"
	s, l := must(parseSource("sample.go", []byte(sample))), must(parseList(sampleList))
	mutants := must(s.mutants([]site{
		{arithmetic, 3, 16}, {arithmetic, 5, 48}, {"REMOVE_SELF_ASSIGNMENTS", 8, 31},
		{"INCREMENT_DECREMENT", 9, 4}, {arithmetic, 11, 10}, {arithmetic, 12, 15},
	}))
	mutants = append(mutants, must(l.plants[0].locate([]byte(sample))), must(plant{file: "sample.go", old: []string{"first +"}}.locate([]byte(sample))))
	var printed strings.Builder
	r := &report{list: l, out: &printed}
	tr := &trial{tests: binary{"sample", t.TempDir(), l.flags}, sources: map[string]*source{"sample.go": s}, settled: r.mutant}
	must(0, tr.runFile(t.Context(), "sample.go", mutants))
	r.staleEntries(mutants)

	var got []fate
	for _, m := range mutants {
		got = append(got, m.fate)
	}
	if want := []fate{killed, survived, timedOut, killed, invalid, killed, killed, survived}; !slices.Equal(got, want) {
		t.Errorf("the fates are %v, want %v", got, want)
	}
	if want := "survives\tplant sample.go: \nstale\tsample.go Count: n«++ → --»\n"; printed.String() != want || r.faults != 2 {
		t.Errorf("%d faults:\n%s", r.faults, &printed)
	}
}

func TestAPlantNeedsExactlyOnePlace(t *testing.T) {
	for _, old := range []string{"return", "absent", ""} {
		if _, err := (plant{old: []string{old}}).locate([]byte(sample)); err == nil {
			t.Errorf("%q has a place", old)
		}
	}
}

func TestAListAcceptsNothingWithoutAReason(t *testing.T) {
	for _, text := range []string{"\ta.go F: *", "accept\n\ta.go F: *", "plant a.go: b\n- c\n\ta.go F: *"} {
		if _, err := parseList(text); err == nil {
			t.Errorf("%q is taken for a list", text)
		}
	}
}
