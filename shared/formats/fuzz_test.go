package formats_test

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/specimen"
	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// seeds returns every small file of the tests.
func seeds(f *testing.F) []reads {
	all := slices.Concat(columnCases, rowCases, angleCases, choiceCases, jsonCases, numpyCases, workbookCases, featureCases, trackCases, drawingCases,
		cloudCases, structureCases, packedCases)
	samples := slices.Concat(planar, spatial, slices.Collect(maps.Values(refused)))
	for _, c := range chosen {
		samples = append(samples, c.sample)
	}
	for _, kind := range specimen.Kinds() {
		samples = append(samples, sample{kind.Name, specimenOf(f, kind, 3)})
	}
	paths, _ := filepath.Glob("testdata/written/*")
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		if samples = append(samples, sample{filepath.Base(path), string(content)}); strings.HasSuffix(path, ".parquet") {
			samples = append(samples, sample{"a.parquet#columns=k,d,where=ok:true,group=name", string(content)})
		}
	}
	for _, s := range samples {
		all = append(all, reads{name: s.name, content: s.content})
	}
	return slices.DeleteFunc(all, func(c reads) bool { return len(c.content) > 10_000 })
}

// Whatever the bytes, a reader gives valid points or an error about the input.
func checkAny(t *testing.T, name, selector string, data []byte, asCurve bool) {
	f, err := formats.ReadBytes(t.Context(), name, selector, data, map[bool]formats.Role{true: formats.AsCurve}[asCurve])
	if err == nil {
		err = f.Points.Validate()
	}
	if err != nil && !errors.Is(err, solver.ErrInvalid) {
		t.Error(err)
	}
}

// fuzzFiles starts from the files with some extensions, so that the others take none of the time.
func fuzzFiles(f *testing.F, extensions string) {
	for _, c := range seeds(f) {
		if name, selector, as := c.parts(); slices.Contains(strings.Fields(extensions), filepath.Ext(name)) {
			f.Add([]byte(c.content), filepath.Ext(name), selector, as == formats.AsCurve)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, extension, selector string, asCurve bool) {
		checkAny(t, "a"+extension, selector, data, asCurve)
	})
}

func FuzzTables(f *testing.F)     { fuzzFiles(f, ".csv .tsv .txt .dat .cat .xyz .pts") }
func FuzzJSON(f *testing.F)       { fuzzFiles(f, ".json .jsonl .ndjson .geojson .geojsonl .geojsons") }
func FuzzArrays(f *testing.F)     { fuzzFiles(f, ".npy .parquet") }
func FuzzClouds(f *testing.F)     { fuzzFiles(f, ".ply .pcd .obj .off .stl .las") }
func FuzzStructures(f *testing.F) { fuzzFiles(f, ".pdb .cif") }
func FuzzMaps(f *testing.F)       { fuzzFiles(f, ".gpx .kml .tcx .wkt .svg .shp .fit") }
func FuzzPacked(f *testing.F)     { fuzzFiles(f, ".gz .zip .kmz .npz .xlsx") }

// FuzzParts changes files before they are zipped, since a checksum would stop a change after that.
func FuzzParts(f *testing.F) {
	read := func(extension string) string {
		content, _ := os.ReadFile("testdata/written/gdal" + extension)
		return string(content)
	}
	shapes := read(".shp")
	f.Add(sheetTexts, sheetHeader+sheetRow, false)
	f.Add(read(".prj"), read(".dbf"), true)
	f.Fuzz(func(t *testing.T, first, second string, isShapefile bool) {
		content := workbook(first, second, second)
		if isShapefile {
			content = archive("a.shp", shapes, "a.prj", first, "a.cpg", first, "a.dbf", second)
		}
		checkAny(t, "a.zip", "", []byte(content), true)
	})
}
