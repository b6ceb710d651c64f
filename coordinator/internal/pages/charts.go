package pages

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/tabular"
)

// What a chart shows at most, and how many combinations its choice of series rests on.
const mostNumbers, mostNames, mostCombinations = 24, 100, 20_000

// Chart is a picture with its numbers.
type Chart struct {
	Name     string // for files; no other chart of the sweep has it
	Title    string
	SVG, CSV []byte
	Wide     bool
}

// Charts returns those of a whole sweep.
func (p Pages) Charts(ctx context.Context, sweep string) ([]Chart, error) {
	if _, err := p.Store.Status(ctx, sweep); err != nil {
		return nil, err
	}
	s, err := p.readStudy(ctx, sweep)
	if err != nil {
		return nil, err
	}
	return p.charts(ctx, s, store.Filter{Sweep: sweep})
}

func (p Pages) charts(ctx context.Context, s *study, f store.Filter) (charts []Chart, err error) {
	planner := newPlanner(s, f)
	if planner.combinations, err = p.Store.Combinations(ctx, f, planner.few, mostCombinations); err == nil && (s.Against || s.Varies("curve_name")) {
		charts, err = p.heatMaps(ctx, f, planner.axes)
		planner.heat = len(charts) > 0
	}
	if err != nil {
		return nil, err
	}
	for _, made := range planner.plans() {
		groups, err := p.Store.Groups(ctx, f, made.Measure, made.by, made.series, map[bool]int{true: mostNumbers, false: mostNames}[made.by.Numeric])
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(groups, func(g store.Group) bool {
			return g.Sure.Count+g.Bound.Count > 0 || made.isShare && g.Finished < g.Instances
		}) {
			continue
		}
		drawing := made.draw(groups)
		chart, err := newChart(drawing.Title, drawing.SVG, made.header(), made.numbers(groups))
		if charts = append(charts, chart); err != nil {
			return nil, err
		}
	}
	uses := map[string]int{}
	for i := range charts {
		if uses[charts[i].Name]++; uses[charts[i].Name] > 1 {
			charts[i].Name += fmt.Sprint("_", uses[charts[i].Name])
		}
	}
	return charts, nil
}

func newChart(title string, draw func(io.Writer) error, header []string, rows [][]tabular.Cell) (Chart, error) {
	var svg, csv bytes.Buffer
	out, err := tabular.New("csv", &csv)
	if err != nil {
		return Chart{}, err
	}
	err = errors.Join(draw(&svg), out.Header(header))
	for _, row := range rows {
		err = cmp.Or(err, out.Row(row))
	}
	err = cmp.Or(err, out.Close())
	words := strings.FieldsFunc(strings.ToLower(title), func(c rune) bool { return (c < 'a' || c > 'z') && (c < '0' || c > '9') })
	return Chart{Name: fmt.Sprintf("%.100s", strings.Join(words, "-")), Title: title, SVG: svg.Bytes(), CSV: csv.Bytes()}, err
}
