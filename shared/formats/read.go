// Package formats reads curves and point sets from the files that researchers have, and writes matches.
package formats

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/reader"
)

// Role says what a file is read as. It matters where a file holds more than one thing: a protein
// as a curve is its C-alpha trace, and as points all its atoms.
type Role int

// The roles.
const (
	AsPoints Role = iota
	AsCurve
)

// File is what was read from a file.
type File struct {
	Name       string // as given, with any selector
	Format     string
	Points     geometry.Points
	Geographic bool     // the coordinates are longitude and latitude, in degrees
	Columns    []string // the names of the coordinates, if the file has any
	Notes      []string // the choices made, each with the selector that changes it; and then Far
	Far        string   // the note that names a few points very far from all the rest, or ""

	sphere bool
}

// Read reads a file, or for "-" the standard input. A selector may follow the name after #.
// Errors that are due to the file match solver.ErrInvalid, and name it and where possible the line.
func Read(name string, as Role) (File, error) {
	path, selector := name, ""
	if at := strings.LastIndex(name, "#"); at >= 0 {
		if _, err := os.Stat(name); err != nil && (strings.Contains(name[at:], "=") || exists(name[:at])) {
			path, selector = name[:at], name[at+1:]
		}
	}
	r := &reader.Reading{AsCurve: as == AsCurve, Ext: filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))}
	var err error
	if r.Selector, err = reader.ParseSelector(selector); err == nil {
		r.Data, err = load(path)
	}
	if err == nil {
		err = reader.Read(r)
	}
	if path == "-" {
		path = "standard input"
	}
	if at, is := errors.AsType[*reader.LineError](err); is {
		return File{}, invalid.Errorf("%s:%d: %w", path, at.Line, at.Err)
	} else if opening, is := errors.AsType[*fs.PathError](err); is {
		return File{}, invalid.Errorf("%s: %w", path, opening.Err)
	} else if err != nil {
		return File{}, invalid.Errorf("%s: %w", path, err)
	}
	far := farNote(r)
	if far != "" {
		r.Notes = append(r.Notes, far)
	}
	return File{name, r.Format, r.Points, r.Geographic, r.Columns, r.Notes, far, r.Selector.Peek("frame") == "sphere"}, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
