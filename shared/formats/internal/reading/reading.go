// Package reading is what the readers of all formats share: the selector, the points as they are
// gathered, the choice among curves, and the last checks.
package reading

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
	"github.com/tcpsm/tcpsm/shared/formats/internal/source"
)

// The limits of one file.
const (
	MaxPoints      = 20_000_000
	MaxCoordinates = 100_000_000
	MaxDimension   = 1000 // after any transposing
)

// TooManyDimensions is the error of points beyond MaxDimension.
func TooManyDimensions(dim int) error {
	return fmt.Errorf("it has %d dimensions; the limit is %d", dim, MaxDimension)
}

// The values of the selector frame.
const (
	Planar     = "planar"
	Geographic = "geographic"
	Sphere     = "sphere"
	Globe      = "globe"
	Sky        = "sky"
	Local      = "local"
)

// Reading is one file on its way in.
type Reading struct {
	*source.Source
	Archive  *source.Archive // if it is a zip file
	AsCurve  bool
	Selector *Selector
	Frame    string // as the selector gives it

	Within     string   // the file of an archive that is being read
	Format     string   // a reader may make it more exact
	Geographic bool     // the coordinates are two angles, in degrees
	Celestial  bool     // and those are right ascension and declination
	Columns    []string // the names of the coordinates, if the file has any
	Notes      []string // the choices made
	Curves     []Curve  // the first MostListed
	CurveCount int
	Title      string // the name that all features that were kept have, if there is one
	Unlocated  bool   // it is of a format for maps, but names no reference system
	Transposed bool   // each point that was added is an axis

	points      store
	shapes      *Shapes
	pieces      pieces
	skipMissing bool
	skipped     int
}

// New returns a reading of a source.
func New(s *source.Source, selector *Selector, asCurve bool) (*Reading, error) {
	missing, errMissing := selector.Choice("missing", "skip")
	frame, errFrame := selector.Choice("frame", Planar, Geographic, Sphere, Globe, Sky, Local)
	r := &Reading{Source: s, AsCurve: asCurve, Selector: selector, Frame: frame, skipMissing: missing != ""}
	r.SetGeographic(false)
	return r, cmp.Or(errMissing, errFrame)
}

// Enter goes on with a file of the archive.
func (r *Reading) Enter(name string) error {
	s, err := r.Archive.Open(name)
	if r.Within = name; err == nil {
		r.Source = s
	}
	return err
}

// Note records a choice, once.
func (r *Reading) Note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(r.Notes, note) {
		r.Notes = append(r.Notes, note)
	}
}

// SetGeographic says whether the file gives angles, unless the selector overrides it.
func (r *Reading) SetGeographic(is bool) {
	r.Geographic = r.Frame != Planar && (is || r.Frame != "")
	r.Celestial = r.Frame == Sky
}

// Expect announces the points, each of which takes some bytes of the file. It checks a header's count
// against the limits and the file's size, before anything is allocated for it.
func (r *Reading) Expect(count, dim, bytesEach int) error {
	switch room := r.Size / int64(max(1, bytesEach)); {
	case r.Size >= 0 && bytesEach > 0 && int64(count) > room:
		return fmt.Errorf("the header announces %d points, but the file has room for only %d: it is cut short or damaged", count, room)
	case r.Selects():
	case count > MaxPoints:
		return fmt.Errorf("the header announces %d points; the limit is %d", count, MaxPoints)
	case count*dim > MaxCoordinates:
		return fmt.Errorf("the header announces %d coordinates; the limit is %d", count*dim, MaxCoordinates)
	case r.Plain() && bytesEach > 0 && !r.skipMissing:
		r.points.reserve(count, dim)
	}
	return nil
}

// Add appends a point from a line, or for line 0 from a file without lines. Past a limit it fails the
// source, which ends every loop that reads.
func (r *Reading) Add(line int, point ...float64) {
	switch p := &r.points; {
	case len(point) == 0 || p.count > 0 && len(point) != p.dim:
		r.Fail(scan.ErrorAt(line, "%s has %d coordinates, but the first has %d", pointAt(line, p.count+r.skipped), len(point), p.dim))
	case r.skipMissing && slices.ContainsFunc(point, math.IsNaN):
		r.skipped++
	case p.count >= MaxPoints || p.count*len(point) >= MaxCoordinates:
		r.Fail(scan.ErrorAt(line, "more than the limit of %d points or %d coordinates", MaxPoints, MaxCoordinates))
	default:
		p.add(line, point)
	}
}

// Len returns the number of points so far.
func (r *Reading) Len() int { return r.points.count }

// At returns one of the points so far.
func (r *Reading) At(i int) []float64 { return r.points.at(i) }

// Keep drops all points from the nth on.
func (r *Reading) Keep(n int) { r.points.count = n }

// TakePoints takes all points so far away, for a format that then refers to them by number. It reports
// whether some were left out, which shifts those numbers.
func (r *Reading) TakePoints() (at func(i int) (line int, point []float64), lost bool) {
	taken := r.points
	r.points = store{}
	return func(i int) (int, []float64) { return taken.line(i), taken.at(i) }, r.skipped > 0
}

func pointAt(line, row int) string {
	if line > 0 {
		return "the point"
	}
	return fmt.Sprintf("point %d", row)
}

// Listed joins names for a message.
func Listed(names []string) string {
	const most, longest = 12, 60
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, fmt.Sprintf("%.*s", longest, name))
	}
	if len(names) > most {
		shown = append(shown, "…")
	}
	return strings.Join(shown, ",")
}

// Count words a number of things: "1 row", "2 rows".
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}
