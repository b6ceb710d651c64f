package formats_test

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/formats"
)

func TestFarPointsAreNamed(t *testing.T) {
	const survey = "500000,4000000\n500010,4000003\n500004,4000020\n"
	const one, two = "1 point lies very far from all the rest: ", "2 points lie very far from all the rest: "
	for name, c := range map[string]struct{ content, want string }{
		"clean.csv":             {"x,y\n" + survey + survey, ""},
		"zero.csv":              {"x,y\n" + survey + "0,0\n", one + "line 5"},
		"gaps.csv#missing=skip": {"# by hand\nx,y\n-9999,-9999\n\n" + survey + "NaN,1\n" + survey + "1,-3.4e38\n", two + "lines 3 and 12"},
		"halves.csv":            {survey + "0,0\n0,1\n1,0\n", ""},
		"many.csv": {strings.Repeat("0,0\n", 23) + strings.Repeat(survey, 30), "23 points lie very far from all the rest: " +
			"lines 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20 and 3 more"},
		"lines.json":             {"[\n[1,1],\n[1,2],\n[999,9],\n[2,1]\n]", one + "line 4"},
		"line.json":              {"[[1,1],[1,2],[999,9],[2,1]]", one + "row 2, counted from 0"},
		"axes.csv#transpose=yes": {"1,999,1,2\n1,9,2,1\n", one + "row 1, counted from 0"},
		"binary.npy":             {npy("<f8", "False", "4, 2", pack(binary.LittleEndian, []float64{1, 1, 1, 2, 2, 1, 999, 9})), one + "row 3, counted from 0"},
		"dateline.csv":           {"lon,lat\n179.998,0\n179.999,0\n179.997,0\n-179.999,0\n", ""},
		"nofix.csv":              {"lon,lat\n179.998,0\n0,0\n179.997,0\n-179.999,0\n", one + "line 3"},
	} {
		file, err := read(t, name, c.content, formats.AsPoints)
		if err != nil || file.Far != c.want || slices.Contains(file.Notes, c.want) != (c.want != "") {
			t.Errorf("%s: %v, %q among %q", name, err, file.Far, file.Notes)
		}
	}
}
