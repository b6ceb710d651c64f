package formats_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// read writes a file and reads it. Its name may have a selector.
func read(t testing.TB, name, content string, as formats.Role) (formats.File, error) {
	dir := t.TempDir()
	file, _, _ := strings.Cut(name, "#")
	if err := os.WriteFile(filepath.Join(dir, file), []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return formats.Read(dir+"/"+name, as)
}

func pack(order binary.ByteOrder, values ...any) string {
	var data []byte
	for _, v := range values {
		data, _ = binary.Append(data, order, v)
	}
	return string(data)
}

func wide(order binary.ByteOrder, text string) string { return pack(order, utf16.Encode([]rune(text))) }

func zipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

func npy(kind, fortran, shape, body string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n", kind, fortran, shape)
	return "\x93NUMPY\x01\x00" + pack(little, uint16(len(header))) + header + body
}

var little, big binary.ByteOrder = binary.LittleEndian, binary.BigEndian

const (
	plyXYZ = "element vertex 2\nproperty float x\nproperty float y\nproperty float z\n"
	pcdXYZ = "# .PCD v0.7\nFIELDS rgb x y z\nSIZE 1 4 4 4\nTYPE U F F F\nCOUNT 2 1 1 1\nWIDTH 2\nHEIGHT 1\nPOINTS 2\n"
)

type sample struct{ name, content string }

// planar all hold (1.5, -2), (3, 4000.25).
var planar = []sample{
	{"plain.csv", "1.5,-2\n3,4000.25"},
	{"windows.csv", "\ufeffX,Y\r\n1.5,-2\r\n3,4000.25\r\n,\r\n\x1a"},
	{"controls.txt", "\x01\n1.5 -2\n\f\n3 4000.25\n"},
	{"mac.csv", "x,y\r1.5,-2\r3,4000.25\r"},
	{"german.csv", "sep=;\nMessung 3;\n\nx;y\n1,5;-2\n3;4.000,25\n"},
	{"french.txt", "x\ty\n1,5\t\u22122\n3\t4\u00a0000,25\n"},
	{"quoted.csv", "\"name\",\"x\",\"y\"\n\"a, \"\"b\"\"\n c\",\"1,5\",\"-2\"\nd,\"3\",\"4000,25\"\n"},
	{"thousands.csv", "x,y\n1.5,-2\n3,\"4,000.25\"\n"},
	{"unicode.txt", wide(little, "\ufeffx\ty\r\n1.5\t-2\r\n3\t4000.25\r\n")},
	{"unmarked.txt", wide(big, "1.5 -2\n3 4000.25\n")},
	{"legacy.csv", "H\xf6he;y [m];x (m)\n9;-2;1,5\n9;4000,25;3\n"},
	{"cyrillic.csv#encoding=windows-1251,columns=\u0430,\u0431", "\xe0,\xe1,c\n1.5,-2,0\n3,4000.25,0\n"},
	{"comments.txt", "# a note\n% another\n  1.5   -2 # first\n\n// more\n3\t4.00025D3\n"},
	{"savetxt.txt", "# t x y\n0 1.5 -2\n1 3 4000.25\n"},
	{"counted.txt", "2\n1.5 -2\n3 4000.25\n"},
	{"title.txt", "Run 5\nx y\n1.5 -2\n3 4000.25\n"},
	{"units.csv", "x,y,t\nm,m,s\n1.5,-2,0\n3,4000.25,1\n"},
	{"pandas.csv", ",a,b\n0,1.5,-2\n1,3,4000.25\n"},
	{"unnamed.csv", ",0,1\n0,1.5,-2\n1,3,4000.25\n"},
	{"r.txt", "\"a\" \"b\"\n\"1\" 1.5 -2\n\"2\" 3 4000.25\n"},
	{"trip.dat", "x y k tid\n1.5 -2 0 7\n3 4000.25 1 7\n"},
	{"labels.csv", "A,1.5,-2,\nB,3,4000.25,\n"},
	{"pipes.txt", "id|north|east\n1|-2|1.5\n2|4000.25|3\n"},
	{"chosen.csv#columns=3,1", "-2,0,1.5\n4000.25,0,3\n"},
	{"rows.csv#transpose=yes", "1.5,3\n-2,4000.25\n"},
	{"gaps.csv#missing=skip", "x,y\n1.5,-2\n7,NA\n8,\n3,4000.25\n"},
	{"packed.csv.gz", zipped("x,y\n1.5,-2\n3,4000.25\n")},
	{"arrays.json", "[[1.5, -2],\n [3, 4.00025e3]]"},
	{"records.json", `[{"y": -2, "x": 1.5, "id": 1}, {"x": 3, "y": 4000.25}]`},
	{"columns.json", `{"x": [1.5, 3], "y": [-2, 4000.25]}`},
	{"member.json", `{"name": "a", "points": [[1.5, -2], [3, 4000.25]]}`},
	{"untyped.json", `{"type": "", "coordinates": [[1.5, -2], [3, 4000.25]]}`},
	{"line.wkt", "LINESTRING (1.5 -2,\n 3 4000.25)"},
	{"points.txt", "POINT M (1.5 -2 9)\nPOINT EMPTY\npoint(3 4000.25)\n"},
	{"projected.json", `{"type": "MultiPoint", "crs": {"properties": {"name": "EPSG:3857"}}, "coordinates": [[1.5, -2], [3, 4000.25]]}`},
	{"c.npy", npy("<f8", "False", "2, 2", pack(little, []float64{1.5, -2, 3, 4000.25}))},
	{"fortran.npy", npy(">f4", "True", "2, 2", pack(big, []float32{1.5, 3, -2, 4000.25}))},
}

// spatial all hold (1, 2, 3), (1, 5, -6).
var spatial = []sample{
	{"normals.xyz", "1 2 3 0 0 1\n1 5 -6 0 0 1\n"},
	{"molecule.xyz", "2\nsome water\nO 1 2 3\nH 1 5 -6\n"},
	{"mesh.obj", "# mesh\nv 1 2 3\nvn 0 0 1\nv 1e+000 5 -6 1\nf 1 2 1\n"},
	{"heights.wkt", "MULTIPOINT Z ((1 2 3), (1 5 -6))"},
	{"whole.npy", npy("<i2", "False", "2, 3", pack(little, []int16{1, 2, 3, 1, 5, -6}))},
	{"text.ply", "ply\r\nformat ascii 1.0\r\nelement face 1\r\nproperty list uchar int v\r\n" + plyXYZ + "end_header\r\n2 0 1\r\n1 2 3\r\n1 5 -6\r\n"},
	{"little.ply", "ply\nformat binary_little_endian 1.0\nelement face 1\nproperty list uchar short v\n" + plyXYZ + "end_header\n" +
		pack(little, uint8(2), []int16{0, 1}, []float32{1, 2, 3, 1, 5, -6})},
	{"big.ply", "ply\nformat binary_big_endian 1.0\nelement vertex 2\nproperty char z\nproperty double x\nproperty ushort y\nend_header\n" +
		pack(big, int8(3), 1.0, uint16(2), int8(-6), 1.0, uint16(5))},
	{"text.pcd", pcdXYZ + "DATA ascii\n0 0 1 2 3\n0 0 1 5 -6\n"},
	{"binary.pcd", pcdXYZ + "DATA binary\n" + pack(little, uint16(0), []float32{1, 2, 3}, uint16(0), []float32{1, 5, -6})},
	// Eight literal bytes, the last four of them again, and sixteen more.
	{"packed.pcd", pcdXYZ + "DATA binary_compressed\n" +
		pack(little, uint32(28), uint32(28), uint8(7), uint32(0), float32(1), []uint8{2 << 5, 3}, uint8(15), []float32{2, 5, 3, -6})},
}

func TestEveryFormGivesTheSamePoints(t *testing.T) {
	for dim, group := range map[int]struct {
		samples []sample
		want    []float64
	}{2: {planar, []float64{1.5, -2, 3, 4000.25}}, 3: {spatial, []float64{1, 2, 3, 1, 5, -6}}} {
		for _, s := range group.samples {
			if got, err := read(t, s.name, s.content, formats.AsPoints); err != nil || got.Points.Dim != dim || !slices.Equal(got.Points.Coords, group.want) {
				t.Errorf("%s: %v, %+v", s.name, err, got)
			}
		}
	}
}

var refused = map[string]sample{
	"a.csv:3: \"#DIV/0!\" in column x":                {"a.csv", "x,y\n1,2\n#DIV/0!,2\n"},
	"a.csv:4: \"#WERT!\" in column x":                 {"a.csv", "####\nx;y\n1;2\n#WERT!;2\n"},
	"a.csv:1: \"1.5m\" in column 1 is not a number":   {"a.csv", "1.5m,2m\n1,2\n3,4\n"},
	"a.csv:1: the row has 1 fields":                   {"a.csv", "1 2\n3,4\n5,6\n7,8\n"},
	"a.csv:1: \"abc\" in column 2 is not a number":    {"a.csv", "1.5,abc\n1,2\n3,4\n"},
	"a.csv:3: \"total\" in column x is not a number":  {"a.csv", "x,y\n1,2\ntotal,2\n3,4\n"},
	"a.csv:2: the row has 1 fields, but line 1 has 2": {"a.csv", "1,2\n3\n5,6\n"},
	"a.csv:1: the row has 3 fields, but line 2 has 2": {"a.csv", "1,2,3\n3,4\n5,6\n"},
	"a.csv:2: the row has 3 fields, but line 1 has 2": {"a.csv", "x,y\n1,2,3\n4,5,6\n"},
	"a.csv:2: the point has the coordinate +Inf":      {"a.csv", "1,2\n1e999,2\n"},
	"\"0x10\" in column 1 is not a number":            {"a.csv", "1,2\n0x10,2\n0x1p4,2\n"},
	"a.txt:1: this line announces 3 points, but 2":    {"a.txt", "3\n1 2\n3 4\n"},
	"a.txt:2: the comma in \"1,234\" may mark":        {"a.txt", "x\ty\n1,234\t5\n"},
	"does not fit the decimal mark":                   {"a.csv", "x;y\n1,5;2\n1.234;3\n"},
	"two numbers or one with a decimal comma":         {"a.csv", "x\n1,5\n2,5\n"},
	"the column numbers that pandas writes":           {"a.csv", "0,1\n" + strings.Repeat("0.5,1.5\n", 6)},
	"unclear which of the columns time,a,speed":       {"a.csv", "time,a,speed\n1,2,3\n"},
	"two sets of coordinates":                         {"a.csv", "x,y,lon,lat\n1,2,3,4\n"},
	"#transpose=yes":                                  {"a.csv", strings.Repeat(strings.Repeat("1.5,", 20)+"1\n", 2)},
	"did you mean \"east\"":                           {"a.csv#columns=eest,north", "east,north\n1,2\n"},
	"did you mean \"columns\"":                        {"a.csv#colums=1", "1,2\n"},
	"the selector chain does not apply":               {"a.csv#chain=A", "1,2\n"},
	"no row of numbers":                               {"a.csv", "x,y\n"},
	"is not a longitude and a latitude":               {"a.csv", "lon,lat\n500000,4000000\n"},
	"it is damaged or cut short":                      {"a.xlsx", "PK\x03\x04"},
	"unpacking it":                                    {"a.gz", zipped("1,2\n3,4\n")[:20]},
	"a.json:2: the point has a missing coordinate":    {"a.json", "[[1, 2],\n[null, 4]]"},
	"a.json:2: the point has 3 coordinates":           {"a.json", "[[1, 2],\n[3, 4, 5]]"},
	"a.json:2: expected a comma or ]":                 {"a.json", "[[1, 2],\n[3 4]]"},
	"a.geojson:1: the point has a missing":            {"a.geojson", `{"type": "Point", "coordinates": [1, null]}`},
	"a.wkt:2: in the geometry":                        {"a.wkt", "POINT (1 2)\nLINESTRING (1 2, 3)"},
	"a.gpx:2: <wpt> needs numbers":                    {"a.gpx", "<gpx>\n<wpt lon=\"1\"/></gpx>"},
	"the XML that tcpsm reads is":                     {"a.xml", "<book/>"},
	"a.obj:1: a vertex needs 3":                       {"a.obj", "v 1 2\n"},
	"announces 999999999999 points":                   {"a.ply", "ply\nformat ascii 1.0\n" + strings.Replace(plyXYZ, "2", "999999999999", 1) + "end_header\n1 2 3\n"},
	"a.ply:8: the file ends after 1 of the 2":         {"a.ply", "ply\nformat ascii 1.0\n" + plyXYZ + "end_header\n1 2 3\n"},
	"announces 2000000000 points":                     {"a.pcd", strings.Replace(pcdXYZ, "POINTS 2", "POINTS 2000000000", 1) + "DATA binary_compressed\n12345678"},
	"announces 10000000000 points":                    {"a.npy", npy("<f8", "False", "10000000000, 2", "")},
	"its NumPy header is damaged":                     {"a.npy", "\x93NUMPY\x02\x00\xff\xff\xff\x7f{}"},
	"its type is \"|O\"":                              {"a.npy", npy("|O", "False", "1, 1", "pickle")},
	"its chains are A,B":                              {"a.pdb#chain=Q", pdb},
	"its models are 1,7":                              {"a.cif#model=2", cif},
}

func TestWhatIsWrongOrAmbiguousIsRefusedWithItsPlace(t *testing.T) {
	for want, s := range refused {
		if got, err := read(t, s.name, s.content, formats.AsPoints); !errors.Is(err, solver.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v and %v, want %q", err, got.Points, want)
		}
	}
}

func TestALargeBinaryFileIsRefusedAtItsStart(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sparse.csv")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, 3<<30)); err != nil {
		t.Fatal(err)
	}
	if _, err := formats.Read(path, formats.AsPoints); err == nil || !strings.Contains(err.Error(), "it is binary") {
		t.Errorf("got %v", err)
	}
}

// The atoms of the two proteins, and the points of the tracks, are numbered by their first coordinate.
const (
	pdb = `MODEL        1
ATOM      1  N   GLY A   1       1.000   0.000   0.000  1.00  0.00           N
ATOM      2  CA AGLY A   1       2.000   0.000   0.000  0.50  0.00           C
ATOM      3  CA BGLY A   1       3.000   0.000   0.000  0.50  0.00           C
HETATM    4  CA  MSE A   2       4.000   0.000   0.000  1.00  0.00           C
HETATM    5 CA    CA A   3       5.000   0.000   0.000  1.00  0.00          CA
ATOM      6  CA  GLY B   1       6.000-100.000-100.000  1.00  0.00           C
ATOM      7  H   GLY B   1       7.000   0.000   0.000  1.00  0.00           H
ENDMDL
MODEL        7
ATOM      1  CA  GLY A   1       8.000   0.000   0.000  1.00  0.00           C
`
	cif = "data_TEST\n_struct.title\n;loop_\n_atom_site.id\n;\nloop_\n_atom_site.group_PDB\n_atom_site.type_symbol\n_atom_site.label_atom_id\n" +
		"_atom_site.label_alt_id\n_atom_site.label_comp_id\n_atom_site.auth_asym_id\n_atom_site.auth_seq_id\n" +
		"_atom_site.Cartn_x\n_atom_site.Cartn_y\n_atom_site.Cartn_z\n_atom_site.pdbx_PDB_model_num\n" + `ATOM N "N'" . GLY A 1 1 0 0 1
ATOM C CA A GLY A 1 2 0 0 1
ATOM C 'CA' B GLY A 1
3 0 0 1
HETATM C CA . MSE A 2 4 0 0 1
HETATM Ca CA . CA A 3 5 0 0 1
ATOM C CA . GLY B 1 6 0 0 1
ATOM H H . GLY B 1 7 0 0 1
ATOM C CA . GLY A 1 8 0 0 7
#
_other.key value
`
	gpx = `<?xml version="1.0" encoding="ISO-8859-1"?><gpx><wpt lon="9" lat="0"/><trk/><trk><name>up</name><trkseg><trkpt lon="1" lat="0"/></trkseg>
<trkseg><trkpt lat="0" lon="2"><ele>5</ele></trkpt></trkseg></trk><trk><trkseg><trkpt lon="3" lat="0"/></trkseg></trk></gpx>`
	geojson = `{"type": "FeatureCollection", "features": [{"type": "Feature", "geometry": null}, {"geometry": {"type": "Point", "coordinates": [9, 0]}},
{"properties": {"name": "up"}, "geometry": {"type": "MultiLineString", "coordinates": [[[1, 0, 5], [2, 0, 5]], [[3, 0, 5], [4, 0, 5]]]}}]}`
)

var chosen = []struct {
	sample
	as   formats.Role
	want []float64
	note string
}{
	{sample{"a.pdb", pdb}, formats.AsPoints, []float64{1, 2, 3, 6, 7}, "took model 1 of 2"},
	{sample{"a.cif", cif}, formats.AsPoints, []float64{1, 2, 3, 6, 7}, "took model 1 of 2"},
	{sample{"a.pdb", pdb}, formats.AsCurve, []float64{2, 4}, "took chain A of A,B"},
	{sample{"a.cif", cif}, formats.AsCurve, []float64{2, 4}, "took chain A of A,B"},
	{sample{"a.pdb#chain=B,atoms=heavy", pdb}, formats.AsPoints, []float64{6}, ""},
	{sample{"a.cif#atoms=hetatm,chain=A", cif}, formats.AsPoints, []float64{1, 2, 3, 4, 5}, ""},
	{sample{"a.pdb#model=7,chain=A,atoms=ca", pdb}, formats.AsCurve, []float64{8}, ""},
	{sample{"a.gpx", gpx}, formats.AsPoints, []float64{1, 2, 3}, "left out 1 wpt"},
	{sample{"a.gpx", gpx}, formats.AsCurve, []float64{1, 2}, `took curve 1 ("up") of 2`},
	{sample{"a.gpx#kind=wpt", gpx}, formats.AsCurve, []float64{9}, ""},
	{sample{"a.json", geojson}, formats.AsPoints, []float64{9, 1, 2, 3, 4}, "left out the heights"},
	{sample{"a.geojson", geojson}, formats.AsCurve, []float64{1, 2}, `took curve 1 ("up") of 2`},
	{sample{"a.geojson#curve=2", geojson}, formats.AsCurve, []float64{3, 4}, ""},
	{sample{"a.obj", "v 1 0 0\nv 2 0 0\nv 3 0 0\nl 3 1\nl 1 -2\n"}, formats.AsCurve, []float64{3, 1, 2}, ""},
}

func TestRolesAndSelectorsChooseAndSaySo(t *testing.T) {
	for _, c := range chosen {
		got, err := read(t, c.name, c.content, c.as)
		var firsts []float64
		for i := range got.Points.Len() {
			firsts = append(firsts, got.Points.At(i)[0])
		}
		if err != nil || !slices.Equal(firsts, c.want) || !strings.Contains(strings.Join(got.Notes, "\n"), c.note) {
			t.Errorf("%s as %d: %v, %v, %q", c.name, c.as, err, firsts, got.Notes)
		}
	}
}

func TestWrittenPointsReadBackExactly(t *testing.T) {
	for _, content := range []string{"0\n1e-300\n", "0,1\n" + strings.Repeat("0.1,0.30000000000000004\n", 4), "1,2,3,4,5\n"} {
		want, err := read(t, "a.csv", content, formats.AsPoints)
		var text strings.Builder
		if err = errors.Join(err, formats.WriteCSV(&text, want.Points, make([]int, want.Points.Len()), nil)); err != nil {
			t.Fatal(err)
		}
		if got, err := read(t, "b.csv", text.String(), formats.AsPoints); err != nil || !slices.Equal(got.Points.Coords, want.Points.Coords) {
			t.Errorf("%q: %v, %v", text.String(), err, got.Points)
		}
	}
}
