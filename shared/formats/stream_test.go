package formats_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/specimen"
	"github.com/tcpsm/tcpsm/internal/watch"
	"github.com/tcpsm/tcpsm/shared/formats"
)

func specimenOf(t testing.TB, kind specimen.Kind, n int) string {
	var content strings.Builder
	if err := kind.Stream(&content, n); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

// The files are many blocks long, and their points fill several chunks. A gzipped one can be read only once.
func TestEveryFormatIsReadAsAStream(t *testing.T) {
	const count = 35_000
	for _, kind := range specimen.Kinds() {
		t.Run(kind.Name, func(t *testing.T) {
			t.Parallel()
			content := specimenOf(t, kind, count)
			for name, content := range map[string]string{kind.Name: content, kind.Name + ".gz": zipped(content)} {
				f, err := read(t, name, content, formats.AsPoints)
				if err != nil || f.Points.Len() != count || f.Points.Dim != kind.Dim {
					t.Fatalf("%s: %d points of dimension %d, %v", name, f.Points.Len(), f.Points.Dim, err)
				}
				for i := range count {
					for d, x := range f.Points.At(i) {
						if want := specimen.Point(i)[d]; math.Abs(x-want) > 1e-7*want { // STL has floats, and FIT semicircles
							t.Fatalf("%s: point %d is %v", name, i, f.Points.At(i))
						}
					}
				}
			}
		})
	}
}

// Tables, OBJ, PDB and mmCIF have no end by which to tell, if they are cut between two rows.
func TestAFileThatIsCutShortIsRefused(t *testing.T) {
	for _, kind := range specimen.Kinds() {
		content := specimenOf(t, kind, 50)
		for _, length := range []int{len(content) / 2, len(content) * 3 / 4, len(content) * 9 / 10} {
			f, err := formats.ReadBytes(t.Context(), kind.Name, "", []byte(content[:length]), formats.AsPoints)
			if err == nil && !slices.Contains(strings.Fields("wide.csv geometry.csv records.jsonl mesh.obj atoms.pdb atoms.cif"), kind.Name) {
				t.Errorf("%s, cut to %d of %d bytes, gave %d points", kind.Name, length, len(content), f.Points.Len())
			}
		}
	}
}

// claiming returns a zip file whose one member is said to have a size.
func claiming(size uint64) string {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	_, _ = w.CreateRaw(&zip.FileHeader{Name: "a.csv", Method: zip.Deflate, UncompressedSize64: size})
	_ = w.Close()
	return packed.String()
}

func flipped(content string, at int) string {
	return content[:at] + string([]byte{^content[at]}) + content[at+1:]
}

var packedCases = []reads{
	{"one.zip", archive("__MACOSX/._a.csv", "\x00", "README.txt", "words", "data/a.csv", "1,2\n"), "1 2", "-"},
	{"two.zip", archive("a.csv", "1,2\n", "b.wkt.gz", zipped("POINT (3 4)")), "!it has the files a.csv,b.wkt.gz; choose one", ""},
	{"two.zip#member=b.wkt.gz", archive("a.csv", "1,2\n", "b.wkt.gz", zipped("POINT (3 4)")), "3 4", ""},
	{"bad.zip", archive("a.csv", "1,2\n3,x\n"), `!bad.zip: a.csv:2: "x" in column 2`, ""},
	{"empty.zip", archive(), "!no data in it", ""},
	{"nested.zip", archive("a.zip", archive("a.zip", archive("a.zip", archive("a.csv", "1,2")))), "!packed more than 3 times over", ""},
	{"large.zip", claiming(1 << 40), "!more than the limit of 16 GiB", ""},
	{"dense.zip", claiming(1 << 30), "!100 times its size", ""},
	{"padded.csv.gz", zipped("1,2\n") + strings.Repeat("\x00", 512), "1 2", "-"},
	{"checksum.ply.gz", flipped(zipped(ply("ascii", "")+"1 2\n"+rowsOf(9000, "3 0 1 %d\n")), len(zipped(ply("ascii", "")+"1 2\n"+rowsOf(9000, "3 0 1 %d\n")))-6), "!it is damaged", ""},
	{"deep.json", strings.Repeat("[", 1000), "!nested more than the limit", ""},
	{"deep.svg", "<svg>" + strings.Repeat("<g>", 1000), "!nested more than the limit", ""},
	{"deep.wkt", strings.Repeat("GEOMETRYCOLLECTION (", 1000), "!nested more than the limit", ""},
	{"entities.gpx", `<!DOCTYPE gpx [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><gpx><wpt lon="&b;" lat="1"/></gpx>`, `!not "&b;"`, ""},
	{"a.e57", "ASTM-E57\x01\x00", "!it is E57, which tcpsm does not read; first run: pdal translate a.e57 a.las", ""},
	{"a.h5", "\x89HDF\r\n\x1a\n\x00", "!it is HDF5", ""},
	{"a.fits.gz", zipped("SIMPLE  =                    T"), "!it is FITS", ""},
	{"a.gpkg", "SQLite format 3\x00" + strings.Repeat("\x00", 52) + "GPKG", "!it is a GeoPackage, which tcpsm does not read; first run: ogr2ogr a.geojson a.gpkg", ""},
	{"grid.asc", "ncols 2\nnrows 2\ncellsize 1\n1 2\n3 4\n", "!it is a raster", ""},
	{"grid.asc#format=table,skip=3", "ncols 2\nnrows 2\ncellsize 1\n1 2\n3 4\n", "1 2; 3 4", "-"},
	{"a.ply", "version https://git-lfs.github.com/spec/v1\n", "!git lfs pull", ""},
}

func TestPackedFilesAndOtherFormats(t *testing.T) { checkAll(t, packedCases) }

func TestWhatUnpacksWithoutEndIsRefused(t *testing.T) {
	blanks := zipped(strings.Repeat(" ", 4<<20))
	checkAll(t, []reads{
		{"line.csv.gz", zipped("1,2\n") + strings.Repeat(blanks, 1000), "!line.csv.gz:2: a line or a value here is longer than the limit of 32 MiB", ""},
		{"blank.gpx.gz", zipped("<gpx>") + strings.Repeat(blanks, 1000), "!more than 256 MiB and 100 times its size", ""},
	})
}

func TestAShapefileIsReadFromItsZipFile(t *testing.T) {
	var files []string
	for _, extension := range []string{".prj", ".shp", ".dbf"} {
		content, err := os.ReadFile("testdata/written/gdal" + extension)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, "roads/A"+strings.ToUpper(extension), string(content))
	}
	checkAll(t, []reads{
		{"roads.zip#curve=down", archive(files...), "°9 47; 9.125 46.875", ""},
		{"alone.zip#curve=2", archive(files[2:4]...), "9 47 500; 9.125 46.875 510", "names no reference system"},
	})
}

func TestAReadShowsItsProgressAndEndsWithItsContext(t *testing.T) {
	path, err := specimen.Kinds()[0].Write(t.TempDir(), 5000)
	ctx, board := watch.With(t.Context())
	if err == nil {
		_, err = formats.ReadContext(ctx, path, formats.AsPoints)
	}
	if f := board.File(); err != nil || f.Name != path || f.Done != f.Size || !f.Closed || f.Size < 500_000 {
		t.Fatalf("%v, %+v", err, f)
	}
	ctx, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := formats.ReadContext(ctx, path, formats.AsPoints); !errors.Is(err, context.Canceled) || board.File().Done == board.File().Size {
		t.Errorf("%v, %+v", err, board.File())
	}
}

func TestANameMayHaveAHashOnEitherSide(t *testing.T) {
	path := t.TempDir() + "/run #1.gpx"
	if err := os.WriteFile(path, []byte(`<gpx><rte><name>LOG #2</name><rtept lon="1" lat="2"/></rte></gpx>`), 0o600); err != nil {
		t.Fatal(err)
	}
	if f, err := formats.Read(path+"#curve=LOG #2", formats.AsCurve); err != nil || f.CurveCount != 1 || f.Curves[0] != (formats.Curve{Name: "LOG #2", Points: 1}) {
		t.Errorf("%v, %+v", err, f)
	}
}
