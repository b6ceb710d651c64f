package pages

import (
	"cmp"
	"context"
	"html/template"
	"io"
	"slices"
	"time"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/plot"
)

// What a report shows at most.
const (
	chartValues  = 24
	bestRows     = 10
	bestPictures = 3
	troubleRows  = 50
)

type report struct {
	Status         store.Status
	Made           time.Time
	Counts         []store.Count
	Charts         []chart
	Best, TimedOut table
	Failed         []store.Row
	Pictures       []*instance
}

type chart struct {
	Title   string
	Picture template.URL
}

// Report writes one self-contained page about a sweep, finished or not.
func (p Pages) Report(ctx context.Context, w io.Writer, name string) (err error) {
	r := report{Made: time.Now()}
	if r.Status, err = p.Store.Status(ctx, name); err != nil {
		return err
	}
	if r.Counts, err = p.Store.Counts(ctx, name); err != nil {
		return err
	}
	if r.Charts, err = p.charts(ctx, name); err != nil {
		return err
	}
	for rows, f := range map[*[]store.Row]store.Filter{
		&r.Best.Rows:     {Sweep: name, Sort: "distance", Limit: bestRows},
		&r.Failed:        {Sweep: name, Status: "failed", Limit: troubleRows},
		&r.TimedOut.Rows: {Sweep: name, Status: "time_limit", Limit: troubleRows},
	} {
		if *rows, _, err = p.Store.Rows(ctx, f); err != nil {
			return err
		}
	}
	r.Best.Rows = slices.DeleteFunc(r.Best.Rows, func(row store.Row) bool { return row.Distance == nil })
	for _, row := range r.Best.Rows[:min(bestPictures, len(r.Best.Rows))] {
		in, err := p.instance(ctx, name, row.Instance)
		if err != nil {
			return err
		}
		r.Pictures = append(r.Pictures, in)
	}
	return render(w, "report.html", r)
}

var parameterNames = map[string]string{"requested_method": "method", "n": "vertices", "k": "points", "time_limit": "time limit"}

// charts has a pair for each swept parameter. The first swept option with few values gives the colours.
func (p Pages) charts(ctx context.Context, name string) (charts []chart, err error) {
	swept, err := p.Store.Swept(ctx, name)
	for _, by := range swept {
		var series *store.Parameter
		if at := slices.IndexFunc(swept, func(other store.Parameter) bool {
			return other != by && slices.Contains([]string{"requested_method", "metric", "transform", "cover"}, other.Column)
		}); at >= 0 {
			series = &swept[at]
		}
		groups, err := p.Store.Groups(ctx, name, by, series, chartValues)
		if err != nil {
			return nil, err
		}
		for i := 0; i < 2 && len(groups) > 0; i++ {
			c := newChart(groups, by, i == 1)
			image, err := picture(c.SVG)
			if err != nil {
				return nil, err
			}
			charts = append(charts, chart{c.Title, image})
		}
	}
	return charts, err
}

func newChart(groups []store.Group, by store.Parameter, seconds bool) plot.Chart {
	values := 1 + slices.MaxFunc(groups, func(a, b store.Group) int { return a.Rank - b.Rank }).Rank
	c := plot.Chart{Title: "Distance", Labels: make([]string, values)}
	if seconds {
		c.Title = "Seconds"
	}
	if c.Title += " against " + cmp.Or(parameterNames[by.Column], by.Column); by.Numeric {
		c.Positions = make([]float64, values)
	}
	for i, g := range groups {
		if c.Labels[g.Rank] = g.Label; by.Numeric {
			c.Positions[g.Rank] = g.Position
		}
		if i == 0 || g.Series != groups[i-1].Series {
			c.Series = append(c.Series, plot.Series{Name: g.Series})
		}
		q, last := g.Distance, &c.Series[len(c.Series)-1]
		if seconds {
			q = g.Seconds
		}
		last.Values = append(last.Values, plot.Quartiles{At: g.Rank, Low: q[0], Median: q[1], High: q[2]})
	}
	return c
}
