// Package rows finds the coordinates among the columns of a table, in any format, and adds its rows.
package rows

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
)

// Column is what is known of a column.
type Column struct {
	Name     string // "" without a header
	Numeric  bool
	Geometry bool
	Sample   []string // its first values, if they are text
}

// choose finds the columns that hold the coordinates, or else the one that holds geometries.
func (t *Table) choose() (chosen axes, err error) {
	if given := t.reading.Selector.Text("columns"); given != "" {
		return t.given(strings.Split(given, ","))
	}
	if chosen, err = t.byName(); err != nil || chosen.rank >= certain {
		return chosen, err
	}
	if at := slices.IndexFunc(t.columns, func(c Column) bool { return c.Geometry }); at >= 0 {
		return axes{at: []int{at}}, nil
	}
	if chosen.at == nil {
		chosen = t.byHemisphere()
	}
	if chosen.at == nil {
		chosen.at, err = t.byNumbers()
	}
	return chosen, err
}

func (t *Table) label(at int) string {
	if t.columns[at].Name != "" {
		return t.columns[at].Name
	}
	return strconv.Itoa(at + 1)
}

func (t *Table) labels(columns []int) (labels []string) {
	for _, at := range columns {
		labels = append(labels, strings.Clone(t.label(at)))
	}
	return labels
}

func (t *Table) listed(columns []int) string {
	return reading.Listed(t.labels(columns[:min(len(columns), 20)]))
}

// given finds columns by name, or by number from 1. Their names still tell whether they are angles.
func (t *Table) given(wanted []string) (chosen axes, err error) {
	var picked []Column
	for _, name := range wanted {
		name = strings.TrimSpace(name)
		at := slices.IndexFunc(t.columns, func(c Column) bool { return c.Name == name })
		if at < 0 {
			at = slices.IndexFunc(t.columns, func(c Column) bool { return plainName(c.Name) == plainName(name) })
		}
		if number, err := strconv.Atoi(name); at < 0 && err == nil && number >= 1 && number <= len(t.columns) {
			at = number - 1
		}
		if at < 0 || name == "" {
			var labels []string
			for at := range t.columns[:min(len(t.columns), 50)] {
				labels = append(labels, t.label(at))
			}
			return chosen, invalid.Choice("column", name, labels)
		}
		chosen.at, picked = append(chosen.at, at), append(picked, t.columns[at])
	}
	found := findAxes(picked[:min(2, len(picked))])
	if byLetters := t.byHemisphere(); found == nil && len(picked) == 2 && slices.Equal(slices.Sorted(slices.Values(byLetters.at)), slices.Sorted(slices.Values(chosen.at))) {
		return byLetters, nil
	}
	switch {
	case found == nil || found[0].space == planar || found[0].rank == noPosition:
	case len(picked) > 2 && found[0].rank < certain: // as in ra,dec,redshift, which is a space of its own
	case found[0].at[0] == 0:
		chosen.space = found[0].space
	case len(picked) == 2 && t.reading.Frame != reading.Planar:
		chosen.space = found[0].space
		slices.Reverse(chosen.at)
	}
	return chosen, nil
}

// byName returns the surest set of coordinates, if there is one.
func (t *Table) byName() (axes, error) {
	wantsAngles := slices.Contains([]string{reading.Globe, reading.Sky, reading.Local}, t.reading.Frame)
	found := slices.DeleteFunc(findAxes(t.columns), func(set axes) bool {
		return set.rank == noPosition || set.rank < usual && slices.ContainsFunc(set.at, func(at int) bool { return !t.columns[at].fits(set.space) })
	})
	for i, set := range found {
		if wantsAngles && set.space != planar && (set.space == sky) == (t.reading.Frame == reading.Sky) {
			found[i].rank += asked
		}
	}
	slices.SortStableFunc(found, func(a, b axes) int { return b.rank - a.rank })
	switch {
	case len(found) == 0:
		return axes{}, nil
	case len(found) == 1 || found[1].rank < found[0].rank:
	case found[0].rank == unknown && found[0].space == planar && found[1].space == planar:
		return axes{}, nil // as in x1,y1,x2,y2, which may be one point
	default:
		return axes{}, fmt.Errorf("it has two sets of coordinates; add #columns=%s or #columns=%s", t.listed(found[0].at), t.listed(found[1].at))
	}
	for _, at := range found[0].at {
		name := plainName(t.columns[at].Name)
		if slices.ContainsFunc(t.columns[at+1:], func(c Column) bool { return plainName(c.Name) == name }) {
			return axes{}, fmt.Errorf("two columns are named %.60s; choose by number, like #columns=1,2", name)
		}
	}
	return found[0], nil
}

// byNumbers takes every column of numbers but those that are known to be something else.
func (t *Table) byNumbers() (chosen []int, err error) {
	named := slices.ContainsFunc(t.columns, func(c Column) bool { return c.Name != "" })
	for at, c := range t.columns {
		name := plainName(c.Name)
		if c.Numeric && (!named || (at > 0 || name != "") && !slices.Contains(rowNames, name)) && !slices.Contains(t.asked, at) {
			chosen = append(chosen, at)
		}
	}
	switch {
	case len(chosen) == 0:
		return nil, errors.New("it has no column of numbers")
	case len(chosen) <= 2:
		t.guessed = true
		return chosen, nil
	case !named:
		return t.byLayout(chosen), nil
	}
	other := noAxes(t.columns)
	switch rest := slices.DeleteFunc(slices.Clone(chosen), func(at int) bool { return other[at] }); {
	case len(rest) >= 2:
		chosen = rest
	case slices.ContainsFunc(chosen, func(at int) bool { return slices.Contains(loudNames, plainName(t.columns[at].Name)) }):
		return nil, fmt.Errorf("it is unclear which of the columns %s are coordinates; name them, like #columns=%s", t.listed(chosen), t.listed(chosen[len(chosen)-2:]))
	case len(rest) == 1 || len(chosen) > 3: // and not just a space of velocities or of colours
		t.reading.Note("took all of %s as coordinates, though the names of some say otherwise; #columns= chooses", t.listed(chosen))
	}
	if len(chosen) > 2 && len(t.columns[chosen[0]].Sample) >= 10 && counts(t.columns[chosen[0]].Sample) {
		return nil, fmt.Errorf("column %s may be an index that just numbers the rows; add #columns=%s or #columns=%s", t.label(chosen[0]), t.listed(chosen[1:]), t.listed(chosen))
	}
	t.guessed = t.label(chosen[0])+t.label(chosen[len(chosen)-1]) != fmt.Sprint("x1x", len(chosen))
	return chosen, nil
}
