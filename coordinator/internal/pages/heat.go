package pages

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/plot"
	"github.com/tcpsm/tcpsm/internal/tabular"
)

// The heat maps of a sweep have the first mostNames curves of either side.
const mostHeatMaps = 6

// heatMaps has one for each combination of the options that vary, and each unit. Files that are only
// paired off make no table.
func (p Pages) heatMaps(ctx context.Context, f store.Filter, axes []store.Parameter) (charts []Chart, err error) {
	options := slices.DeleteFunc(slices.Clone(axes), func(axis store.Parameter) bool { return !axis.Option || axis.Name == "time_limit" })
	sides, err := p.Store.Sides(ctx, f, mostNames)
	if err != nil {
		return nil, err
	}
	cells, err := p.Store.Cells(ctx, f, sides, options, mostHeatMaps)
	for len(cells) > 0 && err == nil {
		first := cells[0]
		end := slices.IndexFunc(cells, func(c store.Cell) bool { return c.Unit != first.Unit || !slices.Equal(c.Options, first.Options) })
		if end < 0 {
			end = len(cells)
		}
		t := newHeatTable(sides, cells[:end])
		drawing := t.draw(strings.TrimSuffix("Distances: "+named(options, first.Options), ": "), first.Unit)
		if cells = cells[end:]; len(drawing.Cells) > 0 && len(t.cells) > max(len(drawing.Rows), len(drawing.Columns)) {
			var chart Chart
			chart, err = newChart(drawing.Title, drawing.SVG, strings.Fields("curve_name points_name instance status proven distance lower_bound"), t.numbers())
			chart.Wide = len(drawing.Columns) > narrowColumns
			charts = append(charts, chart)
		}
	}
	return charts, err
}

// narrowColumns fit beside another chart.
const narrowColumns = 40

// heatTable has one cell for each pair, and only the rows and columns that have any.
type heatTable struct {
	sides [2]store.Side
	names [2][]string
	cells []store.Cell
}

// newHeatTable takes the latest instance of a pair, since a file that has changed leaves the earlier one.
func newHeatTable(sides [2]store.Side, cells []store.Cell) *heatTable {
	t, places, latest := &heatTable{sides: sides}, [2]map[int]int{{}, {}}, map[[2]int]int{}
	for _, c := range cells {
		for side, at := range [2]*int{&c.Row, &c.Column} {
			if _, known := places[side][*at]; !known {
				places[side][*at], t.names[side] = len(t.names[side]), append(t.names[side], sides[side].Names[*at])
			}
			*at = places[side][*at]
		}
		if at, known := latest[[2]int{c.Row, c.Column}]; known {
			t.cells[at] = c
		} else {
			latest[[2]int{c.Row, c.Column}], t.cells = len(t.cells), append(t.cells, c)
		}
	}
	return t
}

// isNearest reports whether a cell is proven, and no other of its row can be nearer.
func isNearest(c *store.Cell, row []*store.Cell) bool {
	return c.Proven && !slices.ContainsFunc(row, func(other *store.Cell) bool {
		return other.Distance == nil || *other.Distance < *c.Distance || !other.Proven && *other.LowerBound < *c.Distance
	})
}

func (t *heatTable) draw(title, unit string) plot.HeatMap {
	h := plot.HeatMap{Title: title, Quantity: "distance", Rows: t.names[0], Columns: t.names[1]}
	if unit != "" {
		h.Quantity += " (" + unit + ")"
	}
	rows, whole, proven := make([][]*store.Cell, len(h.Rows)), len(t.sides[1].Files) == t.sides[1].Count, 0
	for i := range t.cells {
		rows[t.cells[i].Row] = append(rows[t.cells[i].Row], &t.cells[i])
	}
	for _, c := range t.cells {
		if c.Distance != nil {
			h.Cells = append(h.Cells, plot.Heat{Row: c.Row, Column: c.Column, Value: *c.Distance, Sure: c.Proven, Marked: whole && isNearest(&c, rows[c.Row])})
		}
		if c.Proven {
			proven++
		}
	}
	h.Note = fmt.Sprintf("%s of %s distances are proven. Each row is a curve", count(proven), count(len(t.cells)))
	if whole {
		h.Note += ", and a frame marks its nearest"
	}
	for i, side := range t.sides {
		if len(side.Files) < side.Count {
			h.Note += fmt.Sprintf(". The first %d of %s %s", len(side.Files), count(side.Count), [2]string{"rows", "columns"}[i])
		}
	}
	h.Note += "."
	return h
}

func (t *heatTable) numbers() (rows [][]tabular.Cell) {
	for _, c := range t.cells {
		var distance, lower tabular.Cell
		if c.Distance != nil {
			distance, lower = numberCell(*c.Distance), numberCell(*c.LowerBound)
		}
		rows = append(rows, []tabular.Cell{
			{Text: t.names[0][c.Row]}, {Text: t.names[1][c.Column]}, countCell(c.Instance), {Text: c.Status}, {Text: strconv.FormatBool(c.Proven)}, distance, lower,
		})
	}
	return rows
}
