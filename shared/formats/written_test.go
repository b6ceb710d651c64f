package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/formats"
)

func TestFilesThatOtherProgramsWrote(t *testing.T) {
	const zurich, down = "8.5 47.25; 8.625 47.375; 8.75 47.25", "9 47; 9.125 46.875"
	const cloud = "1.5 -2 0.25; 3 4.25 1; 5 6 -7; 0.5 8 9; 2 2 2.5"
	cases := []reads{
		{name: "gdal.csv#frame=geographic", want: "°" + zurich + "; " + down},
		{name: "gdal.xlsx", want: "°" + zurich + "; " + down},
		{name: "gdal.dbf", want: "!name the .shp"},
		{name: "gdal.shp#where=lanes:1,frame=planar", want: "9 47 500; 9.125 46.875 510"},
		{name: "curve babel.fit#curve=Zürich", want: "°8.5 47.25; 8.62499999 47.375; 8.74999998 47.25; 8.99999997 47; 9.12499996 46.875"}, // in units of 8.4e-8°
		{name: "curve geo.parquet#curve=down", want: "°9.5 47.25; 9.75 47.5"},
	}
	for name := range strings.FieldsSeq("gdal.shp gdal.kml gdal.kmz gdal.geojsons babel.tcx babel.kml") {
		cases = append(cases, reads{name: "curve " + name, want: "°" + zurich, note: `took curve 1 ("Zürich") of 2`}, reads{name: name + "#curve=down", want: "°" + down})
	}
	for name := range strings.FieldsSeq("named.npz xyz.npz rec.npy pandas.xlsx writer.xlsx meshio.stl admesh.stl meshio.off") {
		cases = append(cases, reads{name: name, want: cloud})
	}
	// Row i has a name that changes every 50 rows; x, which is null in every seventh; y, z, k and the decimal d; and ok.
	var all, some []string
	for i := range 200 {
		if i%7 != 3 {
			all = append(all, fmt.Sprint(float64(i)/4, float64(i%13)-0.5, i*i*(1-2*(i%2))))
		}
		if i/50 == 3 && i%3 == 0 {
			some = append(some, fmt.Sprint(100-i, float64(i)/8-5))
		}
	}
	for name := range strings.FieldsSeq("snappy zstd-v2 gzip lz4-delta plain") {
		cases = append(cases, reads{name: name + ".parquet#missing=skip", want: strings.Join(all, "; ")},
			reads{name: name + ".parquet#columns=k,d,where=ok:true,where=name:track 3", want: strings.Join(some, "; ")})
	}
	for _, c := range cases {
		_, _, as := c.parts()
		f, err := formats.Read("testdata/written/"+strings.TrimPrefix(c.name, "curve "), as)
		c.check(t, f, err)
	}
}
