package formats

import (
	"fmt"
	"path"
	"strings"

	"github.com/tcpsm/tcpsm/internal/shell"
	"github.com/tcpsm/tcpsm/shared/formats/internal/clouds"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
)

// foreign is a format that is recognised, but not read.
type foreign struct {
	name    string
	matches func(reading.Start) bool
	command string // that converts IN; OUT is its name without the extension
}

const ogr = "ogr2ogr OUT.geojson IN"

func foreigners() []foreign {
	begins := reading.Begins
	at := func(offset int, signature string) func(reading.Start) bool {
		return func(s reading.Start) bool { return strings.HasPrefix(s.Head[min(offset, len(s.Head)):], signature) }
	}
	both := func(a, b func(reading.Start) bool) func(reading.Start) bool {
		return func(s reading.Start) bool { return a(s) && b(s) }
	}
	python := func(statements string) string { return `python3 -c "import sys; ` + statements + `" IN ` }
	return []foreign{
		{"LAZ", clouds.IsLAZ, "laszip -i IN -o OUT.las"},
		{"E57", begins("ASTM-E57"), "pdal translate IN OUT.las"},
		{"a MATLAB file", begins("MATLAB 5.0 MAT"), python("import numpy, scipy.io; numpy.save(sys.argv[2], scipy.io.loadmat(sys.argv[1])['VARIABLE'])") + "OUT.npy"},
		{"HDF5", func(s reading.Start) bool { return begins("\x89HDF\r\n")(s) || at(512, "\x89HDF\r\n")(s) },
			python("import h5py, numpy; numpy.save(sys.argv[2], h5py.File(sys.argv[1])['DATASET'])") + "OUT.npy"},
		{"FITS", begins("SIMPLE  ="), python("from astropy.table import Table; Table.read(sys.argv[1]).write(sys.argv[2])") + "OUT.csv"},
		{"a GeoPackage", both(begins("SQLite format 3"), at(68, "GP")), ogr},
		{"an SQLite database", begins("SQLite format 3"), `sqlite3 -csv -header IN "select * from TABLE" > OUT.csv`},
		{"FlatGeobuf", begins("fgb\x03"), ogr},
		{"GML", reading.Rooted("FeatureCollection"), ogr},
		{"OpenStreetMap's XML", reading.Rooted("osm"), ogr + " lines"},
		{"DXF", func(s reading.Start) bool { return s.Ext == ".dxf" }, ogr},
		{"NMEA", begins("$GP", "$GN"), "gpsbabel -i nmea -f IN -o gpx -F OUT.gpx"},
		{"a raster", func(s reading.Start) bool {
			return begins("II*\x00", "MM\x00*")(s) || begins("ncols ", "NCOLS ")(s) && strings.Contains(strings.ToLower(s.Head), "cellsize")
		}, "gdal_translate -of XYZ IN OUT.xyz"},
		{"glTF", func(s reading.Start) bool { return begins("glTF")(s) || s.Ext == ".gltf" }, "assimp export IN OUT.ply"},
		{"VTK", func(s reading.Start) bool { return begins("# vtk DataFile")(s) || s.Root == "VTKFile" }, "meshio convert IN OUT.obj"},
		{"Arrow", begins("ARROW1"), python("import pandas; pandas.read_feather(sys.argv[1]).to_parquet(sys.argv[2])") + "OUT.parquet"},
		{"a workbook of Excel 97, or one with a password", begins("\xd0\xcf\x11\xe0"), "soffice --convert-to xlsx IN"},
		{"a workbook other than xlsx", func(s reading.Start) bool { return s.Archive.Has("content.xml") || s.Archive.Has("xl/workbook.bin") }, "soffice --convert-to xlsx IN"},
		{"packed with bzip2", both(begins("BZh"), at(4, "1AY&SY")), "bzip2 -dk IN"},
		{"packed with xz", begins("\xfd7zXZ"), "xz -dk IN"},
		{"packed with Zstandard", begins("\x28\xb5\x2f\xfd"), "zstd -d IN"},
		{"packed with 7-Zip", begins("7z\xbc\xaf"), "7z x IN"},
		{"a tar archive", at(257, "ustar"), "tar -xf IN"},
		{"a pointer of Git LFS", begins("version https://git-lfs"), "git lfs pull"},
	}
}

// refuseForeign names a format that is not read, with the command that converts the file.
func refuseForeign(start reading.Start, file string) error {
	for _, f := range foreigners() {
		if f.matches(start) {
			stem := strings.TrimSuffix(file, path.Ext(file))
			command := strings.NewReplacer(" IN", " "+shell.Quote(file), " OUT", " "+shell.Quote(stem)).Replace(f.command)
			return fmt.Errorf("it is %s, which tcpsm does not read; first run: %s", f.name, command)
		}
	}
	return nil
}
