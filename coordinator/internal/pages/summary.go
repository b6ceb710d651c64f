package pages

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/plot"
	"github.com/tcpsm/tcpsm/internal/tabular"
)

// named words some values of parameters.
func named(of []store.Parameter, values []string) string {
	words := make([]string, len(of))
	for i, p := range of {
		if words[i] = p.Title() + " " + cmp.Or(values[i], "none"); p.Choice && values[i] != "none" {
			words[i] = values[i]
		}
	}
	return strings.Join(words, ", ")
}

// wilson returns a share in its interval of 95% confidence.
func wilson(some, all int) *plot.Spread {
	const z = 1.959964
	n, share := float64(all), float64(some)/float64(all)
	middle, half := share+z*z/(2*n), z*math.Sqrt(share*(1-share)/n+z*z/(4*n*n))
	return &plot.Spread{Low: max(0, min(share, (middle-half)/(1+z*z/n))), Middle: share, High: min(1, max(share, (middle+half)/(1+z*z/n)))}
}

func spread(s store.Sample) *plot.Spread {
	if s.Count == 0 {
		return nil
	}
	return &plot.Spread{Low: s.Quartiles[0], Middle: s.Quartiles[1], High: s.Quartiles[2]}
}

func (p plan) point(g *store.Group) plot.Point {
	point := plot.Point{At: g.Rank, Sure: spread(g.Sure), Bound: spread(g.Bound), Finished: float64(g.Finished) / float64(g.Instances)}
	if p.isShare && point.Sure != nil {
		point.Sure = wilson(g.Positive, g.Sure.Count)
	}
	return point
}

func (p plan) draw(groups []store.Group) plot.Chart {
	values := 1 + slices.MaxFunc(groups, func(a, b store.Group) int { return a.Rank - b.Rank }).Rank
	c := plot.Chart{
		Title: p.title + map[bool]string{true: " against ", false: " by "}[p.by.Numeric] + p.axis, Note: p.note(groups, values),
		Parameter: p.axis, Quantity: p.quantity, IsShare: p.isShare, Bounds: p.legend, Labels: make([]string, values),
	}
	if unit := groups[0].Unit; p.measure == distance && unit != "" && !slices.ContainsFunc(groups, func(g store.Group) bool { return g.Unit != unit }) {
		c.Quantity += " (" + unit + ")"
	}
	if p.by.Numeric {
		c.Positions = make([]float64, values)
	}
	for i, g := range groups {
		if c.Labels[g.Rank] = g.Label; p.by.Numeric {
			c.Positions[g.Rank] = g.Position
		}
		if i == 0 || !slices.Equal(g.Series, groups[i-1].Series) {
			c.Series = append(c.Series, plot.Series{Name: named(p.series, g.Series)})
		}
		last := &c.Series[len(c.Series)-1]
		last.Points = append(last.Points, p.point(&g))
	}
	return c
}

// note says all that a reader needs who sees only the picture.
func (p plan) note(groups []store.Group, shown int) string {
	all, finished := 0, 0
	for _, g := range groups {
		all, finished = all+g.Instances, finished+g.Finished
	}
	note := fmt.Sprintf("%s of %s instances finished. Median and middle half of the %s ones", count(finished), count(all), p.sure)
	if p.isShare {
		note = fmt.Sprintf("%s of %s instances finished. Share of the %s ones, with its 95%% interval", count(finished), count(all), p.sure)
	}
	var pooled []string
	for _, axis := range p.pooled {
		pooled = append(pooled, axis.Title())
	}
	if pooled != nil {
		note += ", over every " + strings.Join(pooled, ", ")
	}
	if values := groups[0].Values; values > shown && p.by.Numeric {
		note += fmt.Sprintf(". Neighbours among the %s values are merged", count(values))
	} else if values > shown {
		note += fmt.Sprintf(". The first %d of %s", shown, count(values))
	}
	return note + "."
}

func (p plan) header() []string {
	header := []string{p.axis}
	for _, axis := range p.series {
		header = append(header, axis.Title())
	}
	if header = append(header, "instances", "share_finished", p.sure); p.isShare {
		return append(header, "share_"+p.quantity, "interval_low", "interval_high")
	}
	return append(header, "median_"+p.quantity, "lower_quartile", "upper_quartile", p.bound, p.bound+"_median_"+p.quantity)
}

func numberCell(x float64) tabular.Cell {
	return tabular.Cell{Kind: tabular.Number, Text: strconv.FormatFloat(x, 'g', -1, 64)}
}

func countCell(n int) tabular.Cell { return tabular.Cell{Kind: tabular.Number, Text: strconv.Itoa(n)} }

func (p plan) numbers(groups []store.Group) (rows [][]tabular.Cell) {
	for _, g := range groups {
		row, point := []tabular.Cell{{Text: g.Label}}, p.point(&g)
		if p.by.Numeric {
			row[0] = numberCell(g.Position)
		}
		for _, value := range g.Series {
			row = append(row, tabular.Cell{Text: value})
		}
		var sure [3]tabular.Cell
		var bound tabular.Cell
		if s := point.Sure; s != nil {
			sure = [3]tabular.Cell{numberCell(s.Middle), numberCell(s.Low), numberCell(s.High)}
		}
		if point.Bound != nil {
			bound = numberCell(point.Bound.Middle)
		}
		if row = append(row, countCell(g.Instances), numberCell(point.Finished), countCell(g.Sure.Count), sure[0], sure[1], sure[2]); !p.isShare {
			row = append(row, countCell(g.Bound.Count), bound)
		}
		rows = append(rows, row)
	}
	return rows
}
