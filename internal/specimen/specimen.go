// Package specimen writes the same points in every format, in files of any size, for tests and benchmarks.
// Each file has what real ones have beside the coordinates.
package specimen

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
)

// Kind is a form of file.
type Kind struct {
	Name  string // of the file
	Dim   int    // of the points that are read from it
	write func(w *bufio.Writer, n int)
}

// Point returns the ith point. Its coordinates are angles too, and whole thousandths.
func Point(i int) [3]float64 {
	whole := thousandths(i)
	return [3]float64{float64(whole[0]) / 1000, float64(whole[1]) / 1000, float64(whole[2]) / 1000}
}

// thousandths differ for all i below 80 million.
func thousandths(i int) [3]int32 {
	return [3]int32{int32(8000 + i%9973), int32(40000 + i/9973), int32(400000 + i*7919%99991)}
}

// Write writes a file of n points into a directory, and returns its path.
func (k Kind) Write(dir string, n int) (string, error) {
	path := filepath.Join(dir, k.Name)
	f, err := os.Create(path)
	if err != nil {
		return "", err
	}
	return path, errors.Join(k.Stream(f, n), f.Close())
}

// Stream writes a file of n points.
func (k Kind) Stream(to io.Writer, n int) error {
	w := bufio.NewWriterSize(to, 1<<16)
	k.write(w, n)
	return w.Flush() // which returns any earlier error
}

// text writes a head, a row for each point with something between, and a tail. In those %[1]s, %[2]s and
// %[3]s are the coordinates, and %[4]d the row or the count.
func text(head, row, between, tail string) func(*bufio.Writer, int) {
	return func(w *bufio.Writer, n int) {
		printf(w, head, "", "", "", n)
		for i := range n {
			var c [3]string
			for d, x := range Point(i) {
				c[d] = strconv.FormatFloat(x, 'f', 7, 64)
			}
			if i > 0 {
				_, _ = w.WriteString(between)
			}
			printf(w, row, c[0], c[1], c[2], i)
		}
		_, _ = w.WriteString(tail)
	}
}

// printf takes a format that may use any of the arguments, or none.
func printf(w *bufio.Writer, format string, args ...any) {
	_, _ = fmt.Fprintf(w, format+"%.0[1]s", args...)
}

func each(parts ...func(*bufio.Writer, int)) func(*bufio.Writer, int) {
	return func(w *bufio.Writer, n int) {
		for _, part := range parts {
			part(w, n)
		}
	}
}

const (
	feature = `{"type":"Feature","properties":{"name":"p%[4]d","speed":1.5},"geometry":{"type":"Point","coordinates":[%[1]s,%[2]s,%[3]s]}}`
	when    = "2024-05-01T10:00:00Z"
	plyHead = " 1.0\nelement vertex %[4]d\nproperty double x\nproperty double y\nproperty double z\nend_header\n"
	pcdHead = "FIELDS x y z\nSIZE 8 8 8\nTYPE F F F\nPOINTS %[4]d\nDATA "
	xyz     = "%[1]s %[2]s %[3]s\n"
)

var (
	table = text("id,name,time,x,y,z,intensity,red,green,blue,remark\n",
		`%[4]d,"point %[4]d",`+when+",%[1]s,%[2]s,%[3]s,0.25,200,100,50,\"as surveyed, and checked\"\n", "", "")
	kml = text("<kml><Document>\n", "<Placemark><name>p%[4]d</name><Point><coordinates>%[1]s,%[2]s,%[3]s</coordinates></Point></Placemark>\n", "", "</Document></kml>\n")
)

// Kinds returns at least one for each format.
func Kinds() []Kind {
	return []Kind{
		{"wide.csv", 3, table},
		{"wide.csv.gz", 3, gzipped(table)},
		{"geometry.csv", 3, text("name,geometry\n", "p%[4]d,POINT Z (%[1]s %[2]s %[3]s)\n", "", "")},
		{"arrays.json", 3, text("[", "[%[1]s,%[2]s,%[3]s]", ",", "]")},
		{"records.jsonl", 3, text("", `{"name":"p%[4]d","x":%[1]s,"y":%[2]s,"z":%[3]s,"time":"`+when+`"}`, "\n", "\n")},
		{"pandas.json", 2, each(text(`{"x":{`, `"%[4]d":%[1]s`, ",", "},"), text(`"name":{`, `"%[4]d":"p"`, ",", "},"), text(`"y":{`, `"%[4]d":%[2]s`, ",", "}}"))},
		{"array.npy", 3, npy(false)},
		{"fortran.npz", 3, zipped(member{"points.npy", npy(true)})},
		{"table.parquet", 3, parquet},
		{"sheet.xlsx", 3, workbook},
		{"text.ply", 3, text("ply\nformat ascii"+plyHead, xyz, "", "")},
		{"binary.ply", 3, each(text("ply\nformat binary_little_endian"+plyHead, "", "", ""), byPoint)},
		{"packed.pcd", 3, each(text(pcdHead+"binary_compressed\n", "", "", ""), lzf)},
		{"mesh.obj", 3, text("", "v %[1]s %[2]s %[3]s\nvn 0 0 1\nf 1 1 1\n", "", "")},
		{"mesh.off", 3, text("OFF\n%[4]d 0 0\n", xyz, "", "")},
		{"mesh.stl", 3, stl},
		{"scan.las", 3, las},
		{"atoms.pdb", 3, text("", "ATOM      1  CB  ALA A   1    %8.8[1]s%8.8[2]s%8.8[3]s  1.00  0.00           C\n", "", "")},
		{"atoms.cif", 3, text("data_a\nloop_\n_atom_site.group_PDB\n_atom_site.id\n_atom_site.label_atom_id\n_atom_site.label_comp_id\n_atom_site.label_asym_id\n"+
			"_atom_site.Cartn_x\n_atom_site.Cartn_y\n_atom_site.Cartn_z\n_atom_site.occupancy\n", "ATOM %[4]d CB ALA A %[1]s %[2]s %[3]s 1.00\n", "", "#\n")},
		{"points.geojson", 2, text(`{"type":"FeatureCollection","features":[`, feature, ",\n", "]}")},
		{"line.geojson", 2, text(`{"coordinates":[`, "[%[1]s,%[2]s]", ",", `],"type":"LineString"}`)},
		{"line.wkt", 2, text("LINESTRING (", "%[1]s %[2]s", ", ", ")")},
		{"track.gpx", 2, text("<gpx><trk><trkseg>\n", `<trkpt lat="%[2]s" lon="%[1]s"><ele>%[3]s</ele><time>`+when+"</time></trkpt>\n", "", "</trkseg></trk></gpx>")},
		{"places.kmz", 2, zipped(member{"doc.kml", kml})},
		{"line.kml", 2, text("<kml><Placemark><LineString><coordinates>", "%[1]s,%[2]s,%[3]s", " ", "</coordinates></LineString></Placemark></kml>")},
		{"run.tcx", 2, text("<TrainingCenterDatabase><Activities><Activity><Lap><Track>\n", "<Trackpoint><Time>"+when+"</Time><Position><LatitudeDegrees>%[2]s</LatitudeDegrees>"+
			"<LongitudeDegrees>%[1]s</LongitudeDegrees></Position></Trackpoint>\n", "", "</Track></Lap></Activity></Activities></TrainingCenterDatabase>")},
		{"run.fit", 2, fit},
		{"points.shp", 3, shapes},
		{"line.svg", 2, text(`<svg><path d="M`, "%[1]s %[2]s", " ", `"/></svg>`)},
	}
}
