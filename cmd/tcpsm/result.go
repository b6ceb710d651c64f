package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/tabular"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// framedResult is the JSON of a result.
type framedResult struct {
	solver.Result
	Frame string `json:"frame,omitempty"`
}

func (a *app) printResults(ctx context.Context, results []solver.Result, in input, asJSON, several bool) error {
	framed := make([]framedResult, len(results))
	for i, r := range results {
		r.Notes = slices.Concat(r.Notes, globe.Remarks(context.WithoutCancel(ctx), in.Frame.String(), in.Problem, r))
		for _, note := range r.Notes {
			if several {
				note = fmt.Sprintf("match %d: %s", i+1, note)
			}
			a.say("note: %s", note)
		}
		r.Notes = slices.Concat(in.far, r.Notes) // those were said when the files were read
		framed[i] = framedResult{in.renumbered(r, globe.Numbering.OnCurve), in.Frame.String()}
	}
	if asJSON && several {
		return a.printJSON(framed)
	} else if asJSON {
		return a.printJSON(framed[0])
	}
	var text fieldList
	for i, r := range framed {
		if i > 0 {
			text.WriteString("\n")
		}
		if several {
			text.add("match", "%d", i+1)
		}
		r.describe(&text, in.molecule)
	}
	_, err := fmt.Fprint(a.out, text.String())
	return err
}

// fieldList is text with a name before each line.
type fieldList struct{ strings.Builder }

func (f *fieldList) add(name, format string, args ...any) {
	fmt.Fprintf(&f.Builder, "%-12s %s\n", name, tabular.Printable(fmt.Sprintf(format, args...)))
}

// longest is the most numbers in a line of text.
const longest = 30

// list adds the first of some numbers, if there are any.
func (f *fieldList) list(name string, numbers []int, where string) {
	if numbers != nil {
		f.add(name, "%v%s", numbers[:min(len(numbers), longest)], more(len(numbers)-longest, where))
	}
}

// more says how many entries a list leaves out, if any, and where all are to be had.
func more(count int, where string) string {
	if count <= 0 {
		return ""
	}
	return fmt.Sprintf(" and %d more; %s has all", count, where)
}

// unitNames are by what follows a length.
var unitNames = map[string]string{"": "those of the input", " m": "metres", "°": "degrees", " Å": "ångströms"}

// describeMotion puts the matrix in words, as far as the family lets it vary.
func (r framedResult) describeMotion(text *fieldList) {
	m, family := r.Motion(), r.Options.Transform
	if family == solver.None || family == solver.Translation {
		return
	}
	if family != solver.Scaling {
		text.add("angle", "%.9g°%s", m.Angle, map[bool]string{true: " anticlockwise"}[len(r.Matrix) == 2])
	}
	if m.Axis != nil {
		text.add("axis", "%.9g", m.Axis)
	}
	if m.Mirrored {
		text.add("mirrored", "yes, %c changes its sign before the turn", "xyz"[len(r.Matrix)-1])
	}
	if m.Least < m.Most {
		text.add("scale", "%.9g, from %.9g to %.9g by direction", m.Scale, m.Least, m.Most)
	} else {
		text.add("scale", "%.9g", m.Scale)
	}
}

func (r framedResult) describe(text *fieldList, molecule bool) {
	unit := cmp.Or(globe.Unit(r.Frame), map[bool]string{true: " Å"}[molecule])
	text.add("status", "%s", r.Status)
	text.add("distance", "%.9g%s", r.Distance, unit)
	text.add("lower bound", "%.9g%s", r.LowerBound, unit)
	text.add("units", "%s", unitNames[unit])
	r.describeMotion(text)
	text.add("matrix", "%.9g", r.Matrix)
	text.add("translation", "%.12g", r.Translation)
	text.list("path", r.Path, "--json or --path-out")
	text.list("dropped", r.Dropped, "--json")
	if r.From != nil {
		text.add("from", "%.9g", *r.From)
		text.add("to", "%.9g", *r.To)
		text.add("reversed", "%t", *r.Reversed)
	}
	if r.Coupling != nil {
		text.add("coupling", "%.6g%s", r.Coupling[:min(len(r.Coupling), longest/3)], more(len(r.Coupling)-longest/3, "--json"))
	}
	if r.Frame != "" {
		text.add("frame", "%s", r.Frame)
	}
	text.add("method", "%s, %d samples, %.3f s", r.Method, r.Samples, r.Seconds)
}
