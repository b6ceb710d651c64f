// Package formats reads curves and point sets from the files that researchers have, and writes matches.
package formats

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
	"github.com/tcpsm/tcpsm/shared/formats/internal/source"
	"github.com/tcpsm/tcpsm/shared/geometry"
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
	Title      string // the name of the feature or the group that was taken, or else the file's stem
	Format     string
	Points     geometry.Points
	Geographic bool     // the coordinates are longitude and latitude, or their like on the sky, in degrees
	Celestial  bool     // they are those of the sky
	Columns    []string // the names of the coordinates, if the file has any
	Notes      []string // the choices made, each with the selector that changes it; and then Far
	Far        string   // the note that names a few points very far from all the rest, or ""
	Curves     []Curve  // the first 10,000 among which the selector curve chooses
	CurveCount int

	role    Role
	frame   string // as the selector gives it
	unfixed bool   // it has points at 0,0 that stand for none
}

// Curve is one of the curves of a file.
type Curve struct {
	Name   string `json:"name"` // "" if it has none
	Points int    `json:"points"`
}

// Read reads a file, or for "-" the standard input. A selector may follow the name after #.
// Errors that are due to the file match solver.ErrInvalid, and name it and where possible the line.
func Read(name string, as Role) (File, error) { return ReadContext(context.Background(), name, as) }

// ReadContext is Read, which ends when the context does.
func ReadContext(ctx context.Context, name string, as Role) (File, error) {
	files, err := readFile(ctx, name, as, false)
	if err != nil {
		return File{}, err
	}
	return files[0], nil
}

// ReadEach is ReadContext, which also takes the selector curve=*. That gives a file for each curve: for each group, for
// each feature that has a name, and for each other line. Only the first has the notes and the list of curves.
func ReadEach(ctx context.Context, name string, as Role) ([]File, error) {
	return readFile(ctx, name, as, true)
}

func readFile(ctx context.Context, name string, as Role, several bool) ([]File, error) {
	path, text := cutSelector(name)
	selector, err := reading.ParseSelector(text)
	if err == nil && !several && selector.Peek("curve") == reading.Each {
		err = errors.New("#curve=* gives many inputs, so it is for a sweep; #curve=N or #curve=NAME takes one, and #curve=all joins them")
	}
	var s *source.Source
	if err == nil {
		s, err = source.Open(ctx, path)
	}
	if err != nil {
		return nil, located(err, path, "")
	}
	defer s.Close()
	f, pieces, err := read(s, path, selector, as)
	if f.Name = name; err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	} else if pieces != nil {
		return f.apart(pieces, path, text), nil
	}
	return []File{f}, nil
}

// cutSelector parts a name where the file that exists ends. Both that and a selector may have # in them.
func cutSelector(name string) (path, selector string) {
	if exists(name) {
		return name, ""
	}
	for at := strings.LastIndex(name, "#"); at >= 0; at = strings.LastIndex(name[:at], "#") {
		if exists(name[:at]) || name[:at] == "-" {
			return name[:at], name[at+1:]
		}
	}
	if at := strings.LastIndex(name, "#"); at >= 0 && strings.Contains(name[at:], "=") {
		return name[:at], name[at+1:]
	}
	return name, ""
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func read(s *source.Source, path string, selector *reading.Selector, as Role) (_ File, pieces []reading.Piece, _ error) {
	r, err := reading.New(s, selector, as == AsCurve)
	var format *reading.Format
	if err == nil {
		format, err = detect(r, path)
	}
	if err == nil {
		r.Format = format.Name
		err = format.Read(r)
	}
	var points geometry.Points
	if err == nil && s.Check() == nil {
		points, err = r.Finish()
	}
	if err = cmp.Or(s.Err(), err); err == nil && selector.Peek("curve") == reading.Each {
		pieces, err = r.Pieces(points)
	}
	if err != nil {
		return File{}, nil, located(err, path, r.Within)
	}
	f := File{
		Title: cmp.Or(r.Title, stem(path)), Format: r.Format, Points: points, Geographic: r.Geographic, Celestial: r.Celestial, Columns: r.Columns, Notes: r.Notes,
		CurveCount: r.CurveCount, role: as, frame: r.Frame,
	}
	for _, c := range r.Curves {
		f.Curves = append(f.Curves, Curve(c))
	}
	if f.Far, f.unfixed = farNote(r, points); f.Far != "" {
		f.Notes = slices.Concat(f.Notes, []string{f.Far})
	}
	return f, pieces, nil
}

// located puts the file, any file within it, and any line before an error.
func located(err error, path, within string) error {
	if path == "-" {
		path = "standard input"
	}
	if within != "" {
		path += ": " + within
	}
	if at, is := errors.AsType[*scan.LineError](err); is {
		return invalid.Errorf("%s:%d: %w", path, at.Line, at.Err)
	} else if opening, is := errors.AsType[*fs.PathError](err); is {
		return invalid.Errorf("%s: %w", cmp.Or(opening.Path, path), opening.Err)
	}
	return invalid.Errorf("%s: %w", path, err)
}
