package rows

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/geo"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// Row gives the cells of one row.
type Row interface {
	Text(column int) string
	// Number returns NaN for a missing value.
	Number(column int) (x float64, isNumber bool)
}

// Texts is a row of text.
type Texts struct {
	Cells    []string
	Notation Notation
}

// Text implements Row.
func (t *Texts) Text(column int) string { return t.Cells[column] }

// Number implements Row.
func (t *Texts) Number(column int) (float64, bool) { return t.Notation.Value(t.Cells[column]) }

// TextColumn describes a column by its first values.
func TextColumn(name string, sample []string) Column {
	return Column{
		Name: name, Sample: sample, Geometry: slices.ContainsFunc(sample, geo.IsCell),
		Numeric: slices.ContainsFunc(sample, func(cell string) bool { return LooksNumeric(cell) && !geo.IsCell(cell) }),
	}
}

// Table adds the rows of one table.
type Table struct {
	Axes []int       // the columns of the coordinates, or that of the geometries
	Geo  *geo.Parser // nil unless those are geometries
	// Geometry adds the one of a row. Its default reads the cell's text.
	Geometry func(line int, row Row) error

	reading *reading.Reading
	columns []Column
	angles  []angle         // nil unless the coordinates are angles
	shapes  *reading.Shapes // nil while every row is one point that is kept
	asked   []int           // the columns that the selector asks about
	names   []int           // those that name a geometry
	point   []float64
	guessed bool // nothing but their being numbers says that the columns are coordinates

	track      int // a column that seems to tell curves apart, or -1
	firstTrack *string
}

// trackNames are those of columns that tell the curves of a table apart.
var trackNames = []string{
	"tid", "track", "track_id", "trackid", "track_fid", "traj_id", "trajectory", "trajectory_id", "trip_id", "shape_id", "particle", "stroke",
	"stroke_id", "mmsi", "individual-local-identifier", "tag-local-identifier",
}

// Begin chooses the coordinates, and says what it leaves out.
func Begin(r *reading.Reading, columns []Column, e Extent) (*Table, error) {
	t, err := begin(r, columns, (*Table).choose)
	if err != nil {
		return nil, err
	}
	if !t.guessed && len(t.Axes) <= 10 && !e.ByAxis {
		e.Rows = 0
	}
	if r.Transposed, err = orient(r, e, len(t.Axes)); err != nil {
		return nil, err
	}
	if t.guessed && len(t.Axes) > 3 && !r.Transposed {
		r.Note("took %d columns as coordinates; if some are times, colours or the like, choose with #columns=%s", len(t.Axes), t.listed(t.Axes[:3]))
	}
	if columns[t.Axes[0]].Name != "" {
		r.Columns = t.labels(t.Axes)
	}
	taken := make([]bool, len(columns))
	for _, at := range t.Needs() {
		taken[at] = !t.guessed || !slices.Contains(t.asked, at) // or it might have been meant as a coordinate too
	}
	var left []int
	for at, c := range columns {
		if (c.Numeric || c.Geometry) && !taken[at] {
			left = append(left, at)
		}
	}
	if len(left) > 0 && r.Selector.Peek("columns") == "" {
		r.Note("took the columns %s and left out %s; #columns= chooses others", t.listed(t.Axes), t.listed(left))
	}
	if r.AsCurve && t.shapes == nil {
		t.track = slices.IndexFunc(columns, func(c Column) bool { return slices.Contains(trackNames, plainName(c.Name)) })
	}
	return t, nil
}

// BeginCloud is Begin for the properties of a cloud, where others than x, y and z are no news.
func BeginCloud(r *reading.Reading, names []string) (*Table, error) {
	if r.Selector.Peek("columns") != "" {
		return Begin(r, Named(names), Extent{})
	}
	return begin(r, Named(names), func(t *Table) (axes, error) {
		chosen, err := t.byName()
		if chosen.at == nil && err == nil {
			err = fmt.Errorf("it has no x and y among %s; choose with #columns=", reading.Listed(names))
		}
		if chosen.at = chosen.at[:min(3, len(chosen.at))]; r.Geographic && len(chosen.at) == 3 {
			chosen.at = chosen.at[:2]
			r.Note("left out the heights")
		}
		return chosen, err
	})
}

func begin(r *reading.Reading, columns []Column, choose func(*Table) (axes, error)) (*Table, error) {
	t := &Table{reading: r, columns: columns, track: -1}
	if r.Selects() {
		t.shapes = r.Shapes()
		for at := range columns {
			if t.shapes.Asks(t.label(at)) {
				t.asked = append(t.asked, at)
			}
		}
	}
	chosen, err := choose(t)
	if err != nil {
		return nil, err
	}
	t.Axes, t.point = chosen.at, make([]float64, len(chosen.at))
	r.SetGeographic(r.Geographic || chosen.space != planar)
	if r.Celestial = r.Celestial || r.Geographic && chosen.space == sky && (r.Frame == "" || r.Frame == reading.Local); r.Geographic || chosen.space != planar {
		for d := range min(2, len(t.Axes)) {
			t.angles = append(t.angles, t.angleOf(d, cmp.Or(chosen.space, map[bool]space{false: earth, true: sky}[r.Celestial])))
		}
	}
	if len(t.Axes) == 1 && columns[t.Axes[0]].Geometry {
		t.beginGeometries()
	}
	return t, r.Err()
}

func (t *Table) beginGeometries() {
	t.shapes, t.Geo = t.reading.Shapes(), geo.New(t.reading)
	t.Geometry = func(line int, row Row) error { return t.Geo.Cell(line, row.Text(t.Axes[0])) }
	for at := range t.columns {
		if t.shapes.Wants(t.label(at)) && !slices.Contains(t.asked, at) {
			t.names = append(t.names, at)
		}
	}
}

// Needs returns the columns whose cells Add asks for.
func (t *Table) Needs() []int {
	needs := slices.Concat(t.Axes, t.asked, t.names)
	for _, a := range t.angles {
		needs = append(needs, a.letters)
	}
	needs = slices.DeleteFunc(append(needs, t.track), func(at int) bool { return at < 0 })
	slices.Sort(needs)
	return slices.Compact(needs)
}

// NotANumber is the error of a cell.
type NotANumber struct{ Cell, Column string }

func (e *NotANumber) Error() string {
	return fmt.Sprintf("%.40q in column %.60s is not a number", e.Cell, e.Column)
}

// Point returns the coordinates of a row, in a slice that is used again.
func (t *Table) Point(row Row) ([]float64, error) {
	for d, at := range t.Axes {
		var isNumber bool
		if d < len(t.angles) {
			t.point[d], isNumber = t.degrees(d, row)
		} else {
			t.point[d], isNumber = row.Number(at)
		}
		if !isNumber {
			return nil, &NotANumber{row.Text(at), t.label(at)}
		}
	}
	return t.point, nil
}

// Add adds a row from a line, or for line 0 from a file without lines.
func (t *Table) Add(line int, row Row) error {
	if t.shapes != nil {
		return t.addFeature(line, row)
	}
	point, err := t.Point(row)
	if err != nil {
		return scan.ErrorAt(line, "%w", err)
	}
	if t.reading.Add(line, point...); t.track >= 0 {
		t.watchTrack(row.Text(t.track))
	}
	return t.reading.Err()
}

func (t *Table) addFeature(line int, row Row) error {
	defer t.shapes.End()
	for _, columns := range [...][]int{t.asked, t.names} {
		for _, at := range columns {
			t.shapes.Property(t.label(at), row.Text(at))
		}
	}
	if !t.shapes.Passes() {
		return nil
	}
	if t.Geo != nil {
		return cmp.Or(t.Geometry(line, row), t.reading.Err())
	}
	point, err := t.Point(row)
	if err != nil {
		return scan.ErrorAt(line, "%w", err)
	}
	t.shapes.Begin(false)
	t.shapes.Add(line, point...)
	return t.reading.Err()
}

func (t *Table) watchTrack(track string) {
	if t.firstTrack == nil {
		t.firstTrack = new(strings.Clone(track))
	} else if name := t.label(t.track); track != *t.firstTrack {
		t.reading.Note("took all rows as one curve, though %s has several values; #group=%s makes a curve of each", name, name)
		t.track = -1
	}
}
