//go:build unix

package e2e

import (
	"fmt"
	"strings"
	"testing"
)

func TestAFigureIsFoundOnTheSkyByItsName(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	// The stars have the figure Kite a quarter turn further east.
	u.write("figures.geojson", `{"type":"FeatureCollection","features":[
{"type":"Feature","id":"Bar","geometry":{"type":"LineString","coordinates":[[0,0],[5,5]]}},
{"type":"Feature","id":"Kite","geometry":{"type":"MultiLineString","coordinates":[[[170,10],[-175,20]],[[-175,20],[178,31]]]}}]}`)
	u.write("stars.csv", "name,ra,dec,mag\nA,10,-70,1\nB,260,10,2\nC,275,20,3\nD,268,31,1\nE,100,5,9\n")
	contains(t, u.run("inspect", "figures.geojson"), "curve 1      Bar, 2 points", "curve 3      Kite, 2 points")
	if got := fmt.Sprint(decode[row](t, u.run("inspect", "--json", "figures.geojson"))["curves"]); !strings.HasPrefix(got, "[map[name:Bar points:2]") {
		t.Errorf("the curves are %s", got)
	}
	files := []string{"--curve=figures.geojson#curve=Kite,frame=sky", "--points=stars.csv#where=mag:..5"}
	text := u.run(command("solve", files, "--json", "--path-out=path.csv")...)
	if result := decode[row](t, text); result.number("distance") > 1e-6 || result["frame"] != "+proj=geocent +R=57.29577951308232" {
		t.Fatal(text)
	}
	contains(t, u.read("path.csv"), "row,ra,dec\n1,")
	contains(t, u.run(command("verify", files, u.write("result.json", text))...), "valid")
	u.run("run", u.write("sky.yaml", "inputs: [{curve: 'figures.geojson#curve=Kite,frame=sky', points: stars.csv}]\nmatrix: {metric: [discrete, continuous]}"))
	if rows := u.sql("select count(*) as n from results where distance < 1e-6 and transform = 'rotation' and frame like '%R=57.29%'"); rows[0].number("n") != 2 {
		t.Errorf("found it in %v", rows)
	}
}

func TestAResultOnTheGlobeSaysWhereChordsMatter(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("ends.csv", "lon,lat\n10,0\n70,0\n")
	u.write("thirds.csv", "lon,lat\n10,0\n30,0\n50,0\n70,0\n")
	u.write("pole.csv", "lon,lat\n0,90\n")
	// A quarter of the circumference is 10,007,557 m.
	contains(t, u.run("distance", "pole.csv#frame=globe", "ends.csv", "--json"), "along the surface it is 1.00076e+07 m")
	contains(t, u.run("solve", "--curve=thirds.csv#frame=globe", "--points=ends.csv", "--transform=none", "--json"), "the search takes the steps of a path as chords")
}
