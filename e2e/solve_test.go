//go:build unix

package e2e

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

func command(name string, args []string, more ...string) []string {
	return slices.Concat([]string{name}, args, more)
}

func TestSolveVerifyAndWriteFigure1(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	text := u.run(command("solve", figure1("--transform=rigid", "--json", "--curve-out=placed.csv", "--path-out=path.csv"))...)
	result := decode[row](t, text)
	if result["status"] != "optimal" || result["method"] != "adaptive" || fmt.Sprint(result["path"]) == "[]" {
		t.Fatal(text)
	}
	between := decode[row](t, u.run("distance", "placed.csv", "path.csv", "--json"))
	if math.Abs(between.number("distance")-result.number("distance")) > 1e-9 || between["path"] != nil {
		t.Errorf("the written curves have %v, but the result is %s", between, text)
	}
	contains(t, u.run(command("verify", figure1(u.write("result.json", text)))...), "valid", "Not checked: the lower bound")
	contains(t, u.fail(1, command("verify", figure1("result.json", "--transform=translation"))...), "not of the family translation")
	forged := strings.Replace(text, `"path":[`, `"path":[19,`, 1)
	contains(t, u.fail(1, command("verify", figure1(u.write("forged.json", forged)))...), "forged.json: the path's distance is")
	if top := decode[[]row](t, u.run(command("solve", figure1("--top=2", "--json"))...)); len(top) != 2 || top[0].number("distance") > top[1].number("distance") {
		t.Errorf("the two best are %v", top)
	}
	if _, err := os.Stat(u.dir + "/data"); err == nil {
		t.Error("a command that needs no service made the data directory")
	}
}

func TestNotesReachStandardErrorJSONAndSQL(t *testing.T) {
	t.Parallel()
	const far = "points.csv: 1 point lies very far from all the rest: line 4"
	const spin = "the placement is not unique: the curve is straight, and may spin about its axis"
	u := newUser(t)
	u.write("curve.csv", "0,0,0\n1,1,1\n")
	u.write("points.csv", "x,y,z\n500000,4000000,9\n500002,4000000,9\n0,0,0\n500000,4000007,9\n")
	files := []string{"--curve=curve.csv", "--points=points.csv"}
	p := u.start(command("solve", files, "--transform=rigid", "--json")...)
	check(t, p.Succeed())
	if got := fmt.Sprint(decode[row](t, p.Stdout.String())["notes"]); got != fmt.Sprint([]string{far, spin}) || p.Stderr.String() != far+"\nnote: "+spin+"\n" {
		t.Errorf("the notes are %s, and on standard error %q", got, &p.Stderr)
	}
	contains(t, u.run(command("verify", files, u.write("result.json", p.Stdout.String()))...), "valid")
	p = u.start("run", u.write("noted.yaml", "inputs: [{curve: curve.csv, points: points.csv}]\nmatrix: {transform: [rigid, none]}"))
	check(t, p.Succeed())
	contains(t, p.Stderr.String(), far)
	if rows := decode[[]row](t, u.run("results", "noted", "--format=json")); fmt.Sprint(rows[0]["notes"]) != "["+spin+"]" || rows[1]["notes"] != nil {
		t.Errorf("the results are %v", rows)
	}
	u.run("report", "noted", "--out=report.html")
	contains(t, u.read("report.html"), "Note: "+spin)
}

func TestGeographicInputIsInMetresAcrossTheDateLine(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("track.gpx", `<gpx><trk><trkseg><trkpt lon="179.999" lat="0"/><trkpt lon="-179.999" lat="0"/></trkseg></trk></gpx>`)
	u.write("fixes.csv", "lat,lon\n0.001,179.999\n0.001,-179.999\n")
	result := decode[row](t, u.run("solve", "--curve=track.gpx", "--points=fixes.csv", "--transform=none", "--json", "--path-out=path.geojson"))
	// A degree of latitude is 110,574 m at the equator.
	if math.Abs(result.number("distance")-110.574) > 0.001 || !strings.Contains(fmt.Sprint(result["frame"]), "+proj=ortho") {
		t.Errorf("got %v", result)
	}
	if first := decode[row](t, u.run("inspect", "path.geojson", "--json"))["first"].([]any); math.Abs(first[0].(float64)-179.999) > 1e-9 {
		t.Errorf("the path starts at %v", first)
	}
}

func TestBadInputExitsWithTwoAndStoresNothing(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("p.csv", "x,y\n0,0\n1,1\n")
	for file, c := range map[string]struct{ content, want string }{
		"empty.csv":  {"", "empty.csv: the file is empty"},
		"nan.csv":    {"x,y\n0,0\nNaN,1\n", "nan.csv:3: the point has a missing coordinate"},
		"ragged.csv": {"x,y\n0,0\n1,1,1\n", "ragged.csv:3: the row has 3 fields, but line 1 has 2"},
		"space.csv":  {"0,0,0\n", "p.csv has 2 dimensions, but space.csv has 3"},
	} {
		contains(t, u.fail(2, "solve", "--curve=p.csv", "--points", u.write(file, c.content)), c.want)
		sweep := "inputs:\n  - {curve: p.csv, points: p.csv}\n  - {curve: p.csv, points: " + file + "}\n"
		contains(t, u.fail(2, "run", u.write("sweep.yaml", sweep)), "sweep.yaml:3: ", c.want)
	}
	contains(t, u.fail(2, "solve", "--curve=p.csv", "--points=gone.csv"), "gone.csv: no such file")
	contains(t, u.fail(2, "solve", "--curve=p.csv", "--points=p.csv", "--scale=2:1"), "scale 2:1 is impossible")
	contains(t, u.fail(2, "solve", "--curve=p.csv", "--points=p.csv", "--metric=discreet"), `did you mean "discrete"`)
	contains(t, u.fail(2, "solve", "--curve=p.csv"), "needs POINTS")
	contains(t, u.fail(2, "slove"), "solve")
	contains(t, u.fail(2, "status", "--config", u.write("config.yaml", "threads: 2\nnats_ur: x\n")), `config.yaml:2: unknown key "nats_ur"; did you mean "nats_url"`)
	if _, err := os.Stat(u.dir + "/data"); err == nil {
		t.Error("bad input made the data directory")
	}
}

func TestCtrlCGivesTheBestSoFar(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("generate", "--vertices=30", "--points=5000", "--dimension=3", "--noise=0.5", "--out=.")
	files := []string{"--curve=curve.csv", "--points=points.csv"}
	p := u.start(command("solve", files, "--transform=affine", "--json", "--threads=1")...)
	await(t, "a line of progress", func() bool { return strings.Contains(p.Stderr.String(), ", lower bound ") })
	if p.Signal(os.Interrupt); p.Wait() != 130 || decode[row](t, p.Stdout.String())["status"] != "time_limit" {
		t.Fatalf("exit %d: %s", p.Wait(), &p.Stdout)
	}
	contains(t, u.run(command("verify", files, u.write("result.json", p.Stdout.String()))...), "valid")
}
