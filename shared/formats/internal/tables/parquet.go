package tables

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/geo"
	"github.com/tcpsm/tcpsm/shared/formats/internal/parquet"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// Parquet is a table in Parquet, with GeoParquet's geometries in WKB.
var Parquet = reading.Format{
	Name: "parquet", Binary: true, Extensions: []string{".parquet", ".geoparquet", ".pq"}, Matches: reading.Begins(parquet.Magic+"\x15", "PARE"), Read: readParquet,
}

// mostSampled is the number of columns of text that are looked into.
const mostSampled = 100

// parquetRow has a cursor for each column that is needed.
type parquetRow struct {
	cursors  []*parquet.Cursor
	notation rows.Notation
}

func (p *parquetRow) Text(column int) string { return p.cursors[column].Text() }

func (p *parquetRow) Number(column int) (float64, bool) {
	if c := p.cursors[column]; c.IsNumber {
		return c.Number(), true
	}
	return p.notation.Value(p.Text(column))
}

func readParquet(r *reading.Reading) error {
	whole, err := r.Whole()
	if err != nil {
		return err
	}
	f, err := parquet.Open(whole, r)
	if err != nil {
		return err
	}
	columns, systems := describeParquet(f)
	t, err := rows.Begin(r, columns, rows.Extent{})
	if err != nil {
		return err
	}
	needs, row := t.Needs(), &parquetRow{cursors: make([]*parquet.Cursor, len(columns))}
	if len(needs) > maxFields {
		return reading.TooManyDimensions(len(t.Axes))
	}
	for _, at := range needs {
		row.cursors[at] = f.Cursor(at)
	}
	if system, isWKB := systems[t.Axes[0]]; isWKB && t.Geo != nil {
		t.Geometry = func(int, rows.Row) error {
			if value := row.cursors[t.Axes[0]].Value; value != nil {
				return t.Geo.WKB(0, value)
			}
			return nil
		}
		err = t.Geo.System(system)
	}
	err = cmp.Or(err, r.Expect(f.Rows, len(t.Axes), 0))
	for i := 0; i < f.Rows && err == nil; i++ {
		for _, at := range needs {
			if err := row.cursors[at].Next(); err != nil {
				return fmt.Errorf("at row %d of the column %.60s: %w", i, columns[at].Name, err)
			}
		}
		if err = t.Add(0, row); err != nil {
			return fmt.Errorf("row %d: %w", i, err)
		}
	}
	return err
}

// describeParquet returns the columns, and the reference system of each that holds WKB, or "" if it has none.
func describeParquet(f *parquet.File) (columns []rows.Column, systems map[int]string) {
	declared, sampled := scan.String(f.Metadata["geo"], 0).JSON().Outline().Get("columns"), 0
	systems = map[int]string{}
	for at, c := range f.Columns {
		column, about := rows.Column{Name: c.Name, Numeric: c.IsNumber}, declared.Get(c.Name)
		var sample []string
		if c.IsText && sampled < mostSampled {
			for cursor := f.Cursor(at); len(sample) < min(f.Rows, sampleRows) && cursor.Next() == nil; {
				sample = append(sample, cursor.Text())
			}
			column, sampled = rows.TextColumn(c.Name, sample), sampled+1
			column.Sample = nil
			if !column.Geometry && len(cmp.Or(sample...)) < 100 {
				column.Sample = sample
			}
		}
		switch first := cmp.Or(sample...); {
		case !c.IsText:
		case about.Has("encoding") && about.Has("crs"):
			systems[at] = systemOf(about.Get("crs"))
		case about.Has("encoding") || c.IsGeometry && c.CRS == "":
			systems[at] = "OGC:CRS84"
		case strings.HasPrefix(c.CRS, "{"):
			systems[at] = systemOf(scan.String(c.CRS, 0).JSON().Outline())
		case c.IsGeometry || geo.IsCell(hex.EncodeToString([]byte(first[:min(len(first), 32)]))):
			systems[at] = c.CRS
		}
		_, isWKB := systems[at]
		column.Geometry = column.Geometry || isWKB
		columns = append(columns, column)
	}
	return columns, systems
}

// systemOf names a reference system that is given in PROJJSON, or as a text.
func systemOf(crs *scan.Outline) string {
	switch id := crs.Get("id"); {
	case id.Has("code"):
		return id.Get("authority").Text + ":" + id.Get("code").Text
	case crs.Get("type").Text == "GeographicCRS":
		return `GEOGCRS["` + crs.Get("name").Text + `"]`
	}
	return cmp.Or(crs.Text, crs.Get("name").Text)
}
