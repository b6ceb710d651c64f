package formats

import (
	"github.com/tcpsm/tcpsm/shared/formats/internal/clouds"
	"github.com/tcpsm/tcpsm/shared/formats/internal/drawings"
	"github.com/tcpsm/tcpsm/shared/formats/internal/maps"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/structures"
	"github.com/tcpsm/tcpsm/shared/formats/internal/tables"
)

// registry is all formats that are read. Where two match a file, the first counts.
var registry = []*reading.Format{
	&tables.NPY,
	&tables.NPZ,
	&tables.XLSX,
	&tables.Parquet,
	&clouds.LAS,
	&clouds.PLY,
	&clouds.PCD,
	&maps.FIT,
	&maps.KMZ,
	&maps.Shapefile,
	&clouds.STL,
	&maps.GPX,
	&maps.KML,
	&maps.TCX,
	&drawings.SVG,
	&maps.GeoJSON,
	&tables.JSON,
	&maps.WKT,
	&structures.CIF,
	&structures.PDB,
	&clouds.OFF,
	&clouds.OBJ,
	&tables.Text,
}
