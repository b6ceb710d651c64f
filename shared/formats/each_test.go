package formats_test

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func inFolder(t *testing.T, name, content string) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func features(members ...string) string {
	for i, m := range members {
		properties, geometry, _ := strings.Cut(m, "|")
		kind := map[int]string{1: "Point", 2: "LineString", 3: "MultiLineString"}[len(geometry)-len(strings.TrimLeft(geometry, "["))]
		members[i] = fmt.Sprintf(`{"type": "Feature", "geometry": {"type": %q, "coordinates": %s}, "properties": {%s}}`, kind, geometry, properties)
	}
	return `{"type": "FeatureCollection", "features": [` + strings.Join(members, ",") + `]}`
}

func TestEachCurveOfAFile(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"m.geojson#curve=*", features(`"name": "a, b"|[[[1,1],[2,2]],[[3,3]]]`, `"name": "x"|[5,5]`, `|[[[6,6]],[[7,7]]]`, `"id": 1|[[8,8]]`),
			"a, b #curve=a, b [1 1 2 2 3 3]; m 3 #curve=3 [6 6]; m 4 #curve=4 [7 7]; 1 #curve=5 [8 8]; "},
		{"m.geojson#where=k:1,curve=*,flip=y", features(`"name": "cat", "k": 1|[[1,1]]`, `"name": "dog", "k": 2|[[2,2]]`, `"name": "cat", "k": 1|[[3,3]]`),
			"cat #where=k:1,curve=1,flip=y [1 -1]; cat #where=k:1,curve=2,flip=y [3 -3]; "},
		{"m.geojson#curve=*", features(`|[[179,1],[180,2]]`, `|[[-180,2],[-179,3]]`), "m #curve=1 [179 1 180 2 -180 2 -179 3]; "},
		{"t.csv#group=id,curve=*", "id,x,y\n7,1,1\n1,2,2\n7,3,3\n", "7 #group=id,curve=7 [1 1 3 3]; 1 #group=id,curve=1 [2 2]; "},
		{"t.csv#group=id,curve=*,missing=skip", "id,lon,lat\na,0,0\na,11,11\nb,,\nc,12,12\nc,0,0\nc,13,13\n",
			"a #group=id,curve=a,missing=skip [11 11]; c #group=id,curve=c,missing=skip [12 12 13 13]; "},
		{"d.ndjson#curve=*", `{"word": "cat", "drawing": [[[1,2],[3,4]]]}` + "\n" + `{"word": "cat", "drawing": [[[5,6],[7,8]]]}`,
			"cat #curve=1 [1 3 2 4]; cat #curve=2 [5 7 6 8]; "},
		{"o.obj#curve=*", "v 0 0 0\nv 1 0 0\nv 2 0 0\nl 1 2\nl 3 2\n", "o 1 #curve=1 [0 0 0 1 0 0]; o 2 #curve=2 [2 0 0 1 0 0]; "},
		{"plain.v2.csv", "1,2\n", "plain.v2  [1 2]; "},
		{"m.geojson#curve=2", features(`"name": "a"|[[1,1]]`, `"name": "b"|[[2,2]]`), "b #curve=2 [2 2]; "},
		{"m.geojson#curve=all", features(`"name": "a"|[[1,1]]`, `"name": "b"|[[2,2]]`), "m #curve=all [1 1 2 2]; "},
	} {
		path, _, _ := strings.Cut(c.name, "#")
		inFolder(t, path, c.content)
		files, err := formats.ReadEach(t.Context(), c.name, formats.AsCurve)
		var got strings.Builder
		for _, f := range files {
			fmt.Fprintf(&got, "%s %s %v; ", f.Title, strings.TrimPrefix(f.Name, path), f.Points.Coords)
			if alone, err := formats.Read(f.Name, formats.AsCurve); err != nil || !reflect.DeepEqual(alone.Points, f.Points) {
				t.Errorf("%s alone is %v, %v", f.Name, alone.Points, err)
			}
		}
		if err != nil || got.String() != c.want {
			t.Errorf("%s: %v\n got %s\nwant %s", c.name, err, &got, c.want)
		}
	}
}

func TestEachNeedsCurvesAndASweep(t *testing.T) {
	inFolder(t, "t.csv", "id,x,y\n7,1,1\n")
	if _, err := formats.ReadEach(t.Context(), "t.csv#curve=*", formats.AsCurve); !errors.Is(err, solver.ErrInvalid) || !strings.Contains(err.Error(), "#group=COLUMN") {
		t.Errorf("got %v", err)
	}
	if _, err := formats.Read("t.csv#group=id,curve=*", formats.AsCurve); !errors.Is(err, solver.ErrInvalid) || !strings.Contains(err.Error(), "for a sweep") {
		t.Errorf("got %v", err)
	}
}
