package sweep

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/task"
)

// readText reads a sweep in a directory whose name is a pattern, beside some input files.
func readText(t *testing.T, text string) (*Sweep, error) {
	dir := filepath.Join(t.TempDir(), "run [1]")
	if err := os.MkdirAll(filepath.Join(dir, "letters"), 0o700); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{
		"s.yaml": text, "page.csv": "u,v,w\n0,0,0\n5,5,5\n", "letters/a.csv": "0,0\n", "letters/b.csv": "1,1\n", "letters/copy.csv": "x;y\n1;1\n", "letters/.hidden.csv": "",
		"flight.csv": "lon,lat\n0,0\n1,0\n", "Zürich.csv": "1,2\n",
		"pens.csv":  "pen,x,y\nred,0,0\nred,4,1\nred,5,5\nblue,0,0\nblue,4,1\nblue,5,5\n",
		"trips.csv": "id,lon,lat\na,10,50\na,10.1,50.2\nb,11,50\nb,10.5,49.8\nb,10.7,49.9\nc,12.9,51.4\nc,8.6,48.7\n",
		"stars.csv": "id,ra,dec\na,10,50\na,10.1,50.2\nb,11,50\nb,10.5,49.8\nc,30,20\nc,31,22\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Read(t.Context(), filepath.Join(dir, "s.yaml"))
}

func describe(t *testing.T, text string, line func(*Instance) string) (lines []string) {
	s, err := readText(t, text)
	if err != nil {
		t.Fatal(err)
	}
	for _, in := range s.Instances(Known{}) {
		lines = append(lines, line(in))
	}
	return lines
}

func TestGlobsMatrixAndExclude(t *testing.T) {
	got := describe(t, `
options: {transform: rigid, scale: 0.8:1.25}
inputs:
  - {curve: letters/*.csv, points: "page.csv#columns=u,v"}
  - {name: own, generate: {}, options: {metric: discrete, pivot: [1, 2]}}
matrix:
  metric: [discrete, continuous]
  transform: [translation, rotation]
exclude:
  - {metric: continuous, transform: rotation}
  - {input: own, transform: [translation]}
`, func(in *Instance) string {
		return fmt.Sprint(in.CurveFile, " ", in.Options.Metric, " ", in.Options.Transform, " ", in.Options.MaxScale, in.Options.Pivot)
	})
	want := []string{
		"letters/a.csv discrete translation 1.25 []", "letters/a.csv discrete rotation 1.25 []", "letters/a.csv continuous translation 1.25 []",
		"letters/b.csv discrete translation 1.25 []", "letters/b.csv discrete rotation 1.25 []", "letters/b.csv continuous translation 1.25 []",
		" discrete rotation 1.25 [1 2]",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestOnASphereTheOptionsAndTheCurveArePosed(t *testing.T) {
	const inputs = "inputs: [{curve: flight.csv#frame=globe, points: flight.csv}]\n"
	curves := map[task.Hash]bool{}
	got := describe(t, inputs+"matrix: {metric: [continuous, discrete], cover: [subset, all]}", func(in *Instance) string {
		curves[in.Curve] = true
		return fmt.Sprint(in.Options.Transform, in.Options.Pivot, in.Vertices)
	})
	if want := "[rotation[0 0 0] 2 rotation[0 0 0] 11 rotation[0 0 0] 2 rotation[0 0 0] 2]"; fmt.Sprint(got) != want || len(curves) != 2 {
		t.Errorf("got %q, with %d curves", got, len(curves))
	}
	both := inputs + "matrix: {transform: [rigid, translation]}\n"
	if _, err := readText(t, both); !errors.Is(err, invalid.Err) || !strings.Contains(err.Error(), "s.yaml:1") || !strings.Contains(err.Error(), "off the sphere") {
		t.Errorf("got %v", err)
	}
	if s, err := readText(t, both+"exclude: [{transform: translation}]"); err != nil || s.Listed != 1 {
		t.Errorf("got %v", err)
	}
}

func TestASweepInALegacyCodePageAndInCapitals(t *testing.T) {
	got := describe(t, "options: {transform: RIGID, reflect: Yes}\r\ninputs: [{curve: Z\xfcrich.csv, points: letters/a.csv}, {generate: {motion: Rigid}}]\r\n",
		func(in *Instance) string {
			return fmt.Sprint(in.CurveFile, " ", in.Options.Transform, " ", in.Options.Reflect, " ", in.Generate != nil && in.Generate.Motion == "rigid")
		})
	if !slices.Equal(got, []string{"Zürich.csv rigid true false", " rigid true true"}) {
		t.Errorf("got %q", got)
	}
}

func TestRanges(t *testing.T) {
	got := describe(t, `
inputs: [{generate: {noise: 0.1..0.3 step 0.1, seed: [7, -1..0]}}]
matrix: {epsilon: [1..2]}
exclude: [{seed: -5..-1}, {noise: 0.2}, {epsilon: 2.0, seed: 7}]
`, func(in *Instance) string { return fmt.Sprint(in.Generate.Noise, in.Generate.Seed, *in.Options.Epsilon) })
	if want := []string{"0.1 7 1", "0.1 0 1", "0.1 0 2", "0.3 7 1", "0.3 0 1", "0.3 0 2"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestMistakesNameTheirLine(t *testing.T) {
	const one = "inputs: [{generate: {}}]\n"
	for text, want := range map[string]string{
		"":                                 "s.yaml: the file is empty",
		"name: a\n":                        "s.yaml:1: a sweep needs inputs",
		"name: a\n  b: c\n":                "s.yaml:2: this line is indented more",
		one + "matrx: {}":                  `s.yaml:2: unknown key "matrx"; did you mean "matrix"?`,
		one + "options:\n  time-limit: 1s": `s.yaml:3: unknown key "time-limit"; did you mean "time_limit"?`,
		one + "matrix:\n  metric:\n    - discrete\n    - continous":         `s.yaml:5: unknown metric "continous"; did you mean "continuous"?`,
		one + "options: {metric: [discrete]}":                               "s.yaml:2: metric must be a single value here",
		one + "options: {scale: 2:1}":                                       "s.yaml:2: scale 2:1 is impossible",
		one + "matrix: {pivot: [0, 0]}":                                     "s.yaml:2: here pivot is a list of points",
		one + "matrix: {method: [plane-sweep]}":                             "s.yaml:1: input \"generated\" with {metric: continuous",
		one + "exclude: [{cover: subset}]":                                  "exclude leaves no instance",
		one + "exclude: [{input: generatd}]":                                `s.yaml:2: unknown input "generatd"; did you mean "generated"?`,
		one + one:                                                           "s.yaml:2: inputs is given twice",
		one + "---\n" + one:                                                 "a file holds one sweep",
		one + `name: "a\0"`:                                                 "s.yaml:2: name has a control character",
		"inputs: [{curve: a.csv}]":                                          "either curve and points, or curve and against, or generate",
		"inputs: [{curve: page.csv, generate: {}}]":                         "a curve to plant goes inside generate",
		"inputs: [{generate: {curve: page.csv, vertices: 3}}]":              "those of the curve",
		"inputs: [{generate: {curve: 'flight.csv#frame=globe'}}]":           "needs a flat frame",
		"inputs: [{generate: {spikes: 10}}]":                                "below the 10 vertices",
		"inputs: [{generate: {}, labels: [a]}]":                             "labels must be a mapping",
		"inputs: [{generate: {}, labels: {a: [1]}}]":                        "the label a must be a single value",
		"inputs: [{generate: {}, options: {top: 0}}]":                       "top must be at least 1",
		"inputs: [{generate: {}, options: {top: 2, cover: all}}]":           "top needs cover subset",
		"inputs: [{curve: page.csv, against: page.csv, options: {top: 2}}]": "two curves have one distance",
		"inputs:\n- {curve: page.csv, against: letters/*.csv}":              "s.yaml:2: ",
		"inputs: [{curve: 'page.csv#curve=*', against: page.csv}]":          "#group=COLUMN",
		"inputs: [{curve: pens.csv#group=pen,curve=*, against: page.csv}]":  "a selector that has a comma needs quotes",
		"inputs: [{curve: '*.gpx', points: page.csv}]":                      "s.yaml:1: *.gpx: no file matches",
		"inputs: [{generate: {vertices: 2.7}}]":                             "vertices must be a whole number",
		"inputs: [{generate: {noise: 0.1..0.5}}]":                           "needs a step",
		"inputs: [{generate: {seed: 5..1}}]":                                "the range 5..1 is empty",
		"inputs: [{generate: {vertices: 200}}]":                             "points must be between the 200 vertices",
		"inputs: [{generate: {seed: 1..99999, points: 10..9999}}]":          "more than 20000000 instances",
	} {
		if _, err := readText(t, text); !errors.Is(err, invalid.Err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestAUsersCurveIsPlantedWithEachCombination(t *testing.T) {
	const text = "inputs: [{generate: {curve: 'pens.csv#group=pen,curve=*', motion: affine, spikes: 0..1}}, {generate: {curve: flight.csv, points: 7}}]"
	got := describe(t, text, func(in *Instance) string {
		return fmt.Sprint(in.CurveName, " ", in.Vertices, in.Count, in.Generate.Spikes, in.Frame != "", len(in.Curve))
	})
	if want := "[red 3 100 0 false 64 red 3 100 1 false 64 blue 3 100 0 false 64 blue 3 100 1 false 64 flight 2 7 0 true 64]"; fmt.Sprint(got) != want {
		t.Errorf("got %q", got)
	}
	for options, warns := range map[string]bool{"": true, "\nmatrix: {transform: [rigid, affine]}": false} {
		if s, err := readText(t, text+options); err != nil || slices.ContainsFunc(s.Notes, func(n string) bool { return strings.Contains(n, "undoes the motion affine") }) != warns {
			t.Errorf("%q: %v, %q", options, err, s.Notes)
		}
	}
}

func TestLabelsKeepTheirTypes(t *testing.T) {
	got := describe(t, "inputs: [{generate: {}, labels: {a: 3, b: 007, c: true, d: '4', e: .nan, f: 2026-01-02, g: 1e-3, 5: it's}}]", func(in *Instance) string { return in.Labels })
	if want := `{"5":"it's","a":3,"b":"007","c":true,"d":"4","e":".nan","f":"2026-01-02","g":1e-3}`; got[0] != want {
		t.Errorf("got %s", got)
	}
}
