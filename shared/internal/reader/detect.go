package reader

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"sync"
)

// format is an entry of the list that Read chooses from. Content counts before the extension.
type format struct {
	name       string
	binary     bool
	content    *regexp.Regexp // of the start of the file
	extensions []string
	read       func(*Reading) error
}

// allFormats is made on first use, so that a process that reads no file compiles no pattern.
var allFormats = sync.OnceValue(func() []format {
	pattern := regexp.MustCompile
	return []format{
		{"npy", true, pattern(`^.NUMPY`), []string{".npy"}, readNPY},
		{"ply", true, pattern(`^\x{feff}?ply\r?\n`), []string{".ply"}, readPLY},
		{"pcd", true, pattern(`(?m)^FIELDS .*\n(#.*\n)*SIZE `), []string{".pcd"}, readPCD},
		{"gpx", false, pattern(`^\s*<`), []string{".gpx"}, readGPX},
		{"geojson", false, pattern(`(?s)^\s*\{.*"(coordinates|features|geometry|geometries)"\s*:`), []string{".geojson"}, readGeoJSON},
		{"json", false, pattern(`^\s*(\[\s*[-\d\[\]{]|\{\s*")`), []string{".json"}, readJSON},
		{"wkt", false, pattern(`(?i)^\s*(SRID=\d+;)?((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*(Z|M|ZM)?\s*(\(|EMPTY)`), []string{".wkt"}, readWKT},
		{"mmcif", false, pattern(`^(\s*#.*\n)*\s*data_\S*\s+[#_l]`), []string{".cif", ".mmcif"}, readCIF},
		{"pdb", false, pattern(`(?m)^(HEADER    |CRYST1 |REMARK +\d+ |ATOM  [ \d]{5} )`), []string{".pdb", ".ent"}, readPDB},
		{"obj", false, pattern(`(?m)^v[ \t]+[-+.\d]`), []string{".obj"}, readOBJ},
		{"table", false, nil, nil, readTable},
	}
})

const sniffed = 4096

// Read reads r.Data in the format that the selector, the content or the extension gives.
func Read(r *Reading) error {
	formats := allFormats()
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	name, errFormat := r.Selector.Choice("format", names...)
	missing, errMissing := r.Selector.Choice("missing", "skip")
	_, errFrame := r.Selector.Choice("frame", "planar", "geographic", "sphere")
	if err := cmp.Or(errFormat, errMissing, errFrame); err != nil {
		return err
	}
	r.skipMissing = missing != ""
	r.geographic(false)
	f, err := r.choose(formats, name)
	if err != nil {
		return err
	}
	r.Format = f.name
	if err := f.read(r); err != nil {
		return err
	}
	return r.finish()
}

func (r *Reading) choose(formats []format, name string) (format, error) {
	find := func(is func(format) bool) int { return slices.IndexFunc(formats, is) }
	head := r.Data[:min(len(r.Data), sniffed)]
	at := find(func(f format) bool { return f.name == name || name == "" && f.binary && f.content.Match(head) })
	if at >= 0 && formats[at].binary {
		return formats[at], nil
	}
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")) {
		return format{}, errors.New("it is a workbook or a zip archive; save the sheet as CSV, or unpack the file")
	}
	if err := r.decode(); err != nil {
		return format{}, err
	}
	if text := r.Text[:min(len(r.Text), sniffed)]; at < 0 {
		at = find(func(f format) bool { return f.content != nil && f.content.MatchString(text) })
	}
	if at < 0 {
		at = find(func(f format) bool { return f.content == nil || slices.Contains(f.extensions, r.Ext) })
	}
	if formats[at].binary { // the text form, in another encoding
		r.Data = []byte(r.Text)
	}
	return formats[at], nil
}

func (r *Reading) finish() error {
	switch key := r.Selector.unused(); {
	case key != "":
		return fmt.Errorf("the selector %s does not apply to a file of the format %s", key, r.Format)
	case r.Points.Len() == 0:
		return errors.New("it has no points")
	case r.Points.Dim > MaxDimension:
		return fmt.Errorf("it has %d dimensions; the limit is %d", r.Points.Dim, MaxDimension)
	case r.Geographic && r.Points.Dim != 2:
		return fmt.Errorf("geographic input is a longitude and a latitude, but this has %d coordinates; choose two with #columns=", r.Points.Dim)
	case r.skipped > 0:
		r.note("left out %d points with missing coordinates; rows are counted without them", r.skipped)
	}
	return nil
}
