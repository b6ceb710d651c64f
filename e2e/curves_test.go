//go:build unix

package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// The hook goes backwards over the first corner of the square.
const square, hook = "0,0\n4,0\n4,4\n0,4\n", "2,0\n0,0\n0,1\n"

func TestDistanceFindsAStretchOfARingAndVerifyChecksIt(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	asked := []string{u.write("hook.csv", hook), u.write("square.csv", square), "--closed", "--partial", "--either-way"}
	contains(t, u.run(command("distance", asked, "--coupling")...), "from         0.5\nto           3.75\nreversed     true\ncoupling     [[0 0.5] [1 0] [2 3.75]]\n")
	if drawn := u.run(command("distance", asked, "--plot=leashes.svg", "--json")...); strings.Contains(drawn, "coupling") {
		t.Errorf("a picture changes the result: %s", drawn)
	}
	contains(t, u.read("leashes.svg"), "closed, partial, reversed", ">leashes<", ">where it is reached<")
	files, text := []string{"--curve=hook.csv", "--points=square.csv"}, u.run(command("distance", asked, "--transform=rigid", "--coupling", "--json")...)
	contains(t, u.run(command("verify", files, u.write("result.json", text))...), "valid: the curves", "the stretch, the coupling")
	contains(t, u.fail(1, command("verify", files, "result.json", "--partial=false")...), "the distance to that is")
	contains(t, u.fail(2, command("distance", asked, "--plot=leashes.gif")...), "must end in .svg or .png")
	contains(t, u.fail(2, command("solve", files, "--closed")...), "closed is for the distance of two curves")
	if help := u.run("solve", "--help"); strings.Contains(help, "--partial") || !strings.Contains(help, "--coupling") {
		t.Errorf("the help of solve is %s", help)
	}
}

func TestPositionsOnTheGlobeCountTheVerticesOfTheFiles(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	ring := u.write("ring.csv", "lon,lat\n10,0\n10,10\n0,10\n0,0\n") + "#frame=globe"
	text := u.run("distance", u.write("equator.csv", "lon,lat\n2.5,0\n10,0\n10,5\n"), ring, "--closed", "--partial", "--coupling", "--json")
	result := decode[row](t, text)
	if got := fmt.Sprintf("%.4f %.4f", result.number("from"), result.number("to")); got != "3.2500 0.5000" || result.number("distance") > 3 {
		t.Errorf("got %s at %g", got, result.number("distance"))
	}
	contains(t, u.run("verify", "--curve=equator.csv", "--points="+ring, u.write("result.json", text)), "valid")
}

func TestASweepStoresTheCoupling(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.start("database")
	u.write("curve.csv", spikedRing)
	u.write("points.csv", ringCorners)
	const inputs = "name: ring\ninputs: [{curve: curve.csv, points: points.csv}]\noptions: {transform: none, metric: discrete, outliers: 1}\n"
	contains(t, u.fail(2, "run", u.write("s.yaml", inputs+"matrix: {closed: [no, yes]}")), "s.yaml", "closed is for the distance of two curves")
	u.run("run", u.write("s.yaml", inputs+"matrix: {coupling: [no, yes]}"))
	got := u.sql("select with_coupling, coupling from results order by instance")
	if want := "[map[coupling:<nil> with_coupling:false] map[coupling:[[0 0] [1 1] [3 2] [4 3]] with_coupling:true]]"; fmt.Sprint(got) != want {
		t.Errorf("got %v", got)
	}
	if solve := strings.Fields(u.run("export", "ring", "2")); !slices.Contains(solve, "--coupling=true") {
		t.Errorf("it exports %v", solve)
	}
	stored := u.write("rows.json", u.run("sql", "--format=json", "select * from results order by instance desc"))
	contains(t, u.run("verify", "--curve=curve.csv", "--points=points.csv", stored), "valid", "the coupling")
}
