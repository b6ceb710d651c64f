package pages

import (
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/plot"
)

// mostCharts bounds those against a parameter.
const mostCharts = 12

// measure is what a chart shows, in words.
type measure struct {
	store.Measure
	title, quantity string
	sure, bound     string // the instances that have a value, and those that have a bound
	legend          string // of the bounds
	isShare         bool
}

var (
	recovery    = &measure{store.Recovered, "Recovery", "recovered", "finished", "", "", true}
	feasibility = &measure{store.Feasible, "Feasibility", "feasible", "decided", "", "", true}
	runningTime = &measure{store.Seconds, "Running time", "seconds", "finished", "timed_out", "timed out: when it was stopped", false}
	distance    = &measure{store.Distance, "Distance", "distance", "proven", "unproven", "not proven: the best that was found", false}
)

// plan is one chart: a measure against a parameter, with a series for each combination of some others.
type plan struct {
	*measure
	by             store.Parameter
	axis           string // the name of that
	series, pooled []store.Parameter
}

// planner chooses the charts that a study asks for.
type planner struct {
	*study
	axes []store.Parameter // a seed is a repeat, and so no axis
	// The combinations that the instances have of the axes with few values.
	few          []store.Parameter
	combinations [][]string
	heat         bool // heat maps show the inputs
	planned      []plan
}

// weights put first the axes that make the best series, and last the limit, which a retry changes for the hardest instances.
var weights = map[string]int{"input": -6, "requested_method": -5, "metric": -4, "transform": -3, "cover": -2, "outliers": -1, "noise": 1, "time_limit": 2}

func newPlanner(s *study, f store.Filter) *planner {
	p := &planner{study: s}
	for _, axis := range s.Varied {
		if _, chosen := f.Equal[axis]; !chosen && axis.Name != "seed" && !strings.HasSuffix(axis.Name, "_name") {
			p.axes = append(p.axes, axis)
		}
	}
	slices.SortStableFunc(p.axes, func(a, b store.Parameter) int { return weights[a.Name] - weights[b.Name] })
	p.few = slices.DeleteFunc(slices.Clone(p.axes), func(axis store.Parameter) bool { return s.values[axis] == nil })
	return p
}

// count returns the number of combinations of some axes, as far as those have few values.
func (p *planner) count(axes ...store.Parameter) int {
	seen := map[string]bool{}
	for _, values := range p.combinations {
		var key strings.Builder
		for _, axis := range axes {
			if at := slices.Index(p.few, axis); at >= 0 {
				key.WriteString(values[at] + "\x00")
			}
		}
		seen[key.String()] = true
	}
	return len(seen)
}

// ofFile reports a size that only follows from the choice of a file.
func (p *planner) ofFile(axis store.Parameter) bool {
	return !p.Generated && slices.Contains([]string{"n", "k", "dimension"}, axis.Name)
}

// against gives a chart as many series as there are colours. An axis that follows from the others needs none, but inputs are always told apart.
func (p *planner) against(m *measure, by store.Parameter) plan {
	made := plan{measure: m, by: by, axis: by.Title()}
	if by.Name == "k" && p.Against {
		made.axis = "vertices of the second curve"
	}
	for _, axis := range p.axes {
		shown := append([]store.Parameter{by}, made.series...)
		switch few := slices.Contains(p.few, axis); {
		case axis == by || p.ofFile(axis) || few && axis != input && p.count(append(shown, axis)...) == p.count(shown...):
		case few && axis.Name != "time_limit" && p.count(append(shown[1:], axis)...) <= plot.MostSeries:
			made.series = append(made.series, axis)
		default:
			made.pooled = append(made.pooled, axis)
		}
	}
	return made
}

// first returns the first of some axes that the study has, as a list of one or none.
func (p *planner) first(names ...string) []store.Parameter {
	for _, name := range names {
		if at := slices.IndexFunc(p.axes, func(axis store.Parameter) bool { return axis.Name == name }); at >= 0 {
			return p.axes[at : at+1]
		}
	}
	return nil
}

var input, _ = store.ParameterNamed("input")

// add plans a chart against each of some axes. The distances of unrelated inputs have no common scale, so they are never pooled.
func (p *planner) add(m *measure, axes ...store.Parameter) {
	for _, by := range axes {
		if made := p.against(m, by); m != distance || !slices.Contains(made.pooled, input) {
			p.planned = append(p.planned, made)
		}
	}
}

// shows reports whether a chart of a measure has an axis already, even if only in its series.
func (p *planner) shows(m *measure, axis store.Parameter) bool {
	return slices.ContainsFunc(p.planned, func(made plan) bool {
		return made.measure == m && (made.by == axis || slices.Contains(made.series, axis))
	})
}

// skips reports a chart that would say nothing new, or mislead.
func (p *planner) skips(m *measure, by store.Parameter) bool {
	switch {
	case by == input:
		return p.heat
	case by.Name == "time_limit": // unless it is crossed with all else, it only tells what was retried
		others := slices.DeleteFunc(slices.Clone(p.few), func(axis store.Parameter) bool { return axis == by })
		return m == runningTime || p.count(p.few...) < p.count(others...)*len(p.values[by])
	}
	ofInput := slices.Contains(p.few, input) && slices.Contains(p.few, by) && p.count(input, by) == p.count(input)
	return p.ofFile(by) || ofInput && (m == distance || len(p.values[by]) == 1)
}

// plans begins with what studies ask most: recovery against noise, and time against size. Then each axis is shown once
// for the distance and once for the time, the numbers first.
func (p *planner) plans() []plan {
	if p.Generated {
		p.add(recovery, slices.Concat(p.first("noise", "spikes", "outliers", "k", "n"), p.axes, []store.Parameter{input})[0])
	}
	p.add(feasibility, p.first("epsilon")...)
	p.add(runningTime, slices.Concat(p.first("k"), p.first("n"))...)
	numbers := slices.DeleteFunc(slices.Clone(p.axes), func(axis store.Parameter) bool { return !axis.Numeric })
	for _, by := range slices.Concat(p.first("noise"), numbers, p.axes) {
		for _, m := range []*measure{distance, runningTime} {
			if !p.shows(m, by) && !p.skips(m, by) {
				p.add(m, by)
			}
		}
	}
	if len(p.axes) == 0 {
		p.add(distance, input)
	}
	return p.planned[:min(len(p.planned), mostCharts)]
}
