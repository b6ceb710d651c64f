package reader

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

// column is what is known of a column of a table.
type column struct {
	name    string // "" without a header
	numeric bool
	counts  bool // its values are 0, 1, 2... or 1, 2, 3...
}

// The names of coordinates, as plainName spells them.
var (
	longitudes = []string{"lon", "long", "lng", "longitude"}
	latitudes  = []string{"lat", "latitude"}
	eastings   = []string{"east", "easting"}
	northings  = []string{"north", "northing"}
	rowNames   = []string{"id", "index", "idx", "row", "no", "nr", "fid", "unnamed: 0"}
	// otherNames are no coordinates, so a table that has one cannot simply be all coordinates.
	otherNames = []string{"t", "time", "timestamp", "date", "frame", "speed", "label", "class", "weight", "intensity", "value", "tid"}
)

// plainName drops case, and a unit in brackets.
func plainName(name string) string {
	if at := strings.IndexAny(name, "(["); at > 0 {
		name = name[:at]
	}
	return strings.ToLower(strings.Trim(name, " /#\"'\u00a0"))
}

// chooseColumns returns the columns that hold the coordinates, in order.
func (r *Reading) chooseColumns(columns []column) (chosen []int, err error) {
	if given := r.Selector.Text("columns"); given != "" {
		chosen, err = namedColumns(columns, strings.Split(given, ","))
	} else if chosen, err = knownColumns(columns); err == nil && chosen == nil {
		chosen, err = r.numericColumns(columns)
	}
	if err != nil {
		return nil, err
	}
	is := func(d int, names []string) bool { return slices.Contains(names, plainName(columns[chosen[d]].name)) }
	if len(chosen) == 2 && is(0, latitudes) && is(1, longitudes) && r.Selector.Peek("frame") != "planar" {
		slices.Reverse(chosen)
	}
	r.geographic(len(chosen) >= 2 && is(0, longitudes) && is(1, latitudes))
	var taken, left []string
	for _, at := range chosen {
		taken = append(taken, strings.Clone(label(columns, at))) // or it would keep the whole file alive
	}
	for at, c := range columns {
		if c.numeric && !slices.Contains(chosen, at) {
			left = append(left, label(columns, at))
		}
	}
	if columns[chosen[0]].name != "" {
		r.Columns = taken
	}
	if len(left) > 0 && r.Selector.Peek("columns") == "" {
		r.note("took the columns %s and left out %s; #columns= chooses others", listed(taken), listed(left))
	}
	return chosen, nil
}

func label(columns []column, at int) string {
	if columns[at].name != "" {
		return columns[at].name
	}
	return strconv.Itoa(at + 1)
}

func listed(names []string) string {
	if len(names) > 12 {
		return strings.Join(names[:12], ",") + ",…"
	}
	return strings.Join(names, ",")
}

// namedColumns finds columns by name, or by number from 1.
func namedColumns(columns []column, wanted []string) (chosen []int, err error) {
	for _, name := range wanted {
		name = strings.TrimSpace(name)
		at := slices.IndexFunc(columns, func(c column) bool { return c.name == name })
		if at < 0 {
			at = slices.IndexFunc(columns, func(c column) bool { return plainName(c.name) == plainName(name) })
		}
		if number, err := strconv.Atoi(name); at < 0 && err == nil && number >= 1 && number <= len(columns) {
			at = number - 1
		}
		if at < 0 || name == "" {
			var labels []string
			for at := range columns[:min(len(columns), 50)] {
				labels = append(labels, label(columns, at))
			}
			return nil, invalid.Choice("column", name, labels)
		}
		chosen = append(chosen, at)
	}
	return chosen, nil
}

// knownColumns finds coordinates by their usual names. It returns nil if there are none.
func knownColumns(columns []column) (chosen []int, err error) {
	find := func(axes ...[]string) (found []int) {
		for _, names := range axes {
			is := func(c column) bool { return slices.Contains(names, plainName(c.name)) }
			at := slices.IndexFunc(columns, is)
			if at < 0 {
				break
			}
			if slices.ContainsFunc(columns[at+1:], is) {
				err = fmt.Errorf("two columns are named %s; choose by number, like #columns=1,2", names[0])
			}
			found = append(found, at)
		}
		return found
	}
	for _, found := range [][]int{
		find([]string{"x"}, []string{"y"}, []string{"z"}, []string{"w"}), find(longitudes, latitudes), find(eastings, northings, []string{"z", "up"}),
	} {
		if len(found) >= 2 && chosen != nil {
			return nil, fmt.Errorf("it has two sets of coordinates; add #columns=%s,%s or #columns=%s,%s",
				columns[chosen[0]].name, columns[chosen[1]].name, columns[found[0]].name, columns[found[1]].name)
		} else if len(found) >= 2 {
			chosen = found
		}
	}
	return chosen, err
}

// numericColumns takes every column of numbers but those that number the rows.
func (r *Reading) numericColumns(columns []column) (chosen []int, err error) {
	var names []string
	named := slices.ContainsFunc(columns, func(c column) bool { return c.name != "" })
	doubtful := false
	for at, c := range columns {
		name := plainName(c.name)
		if !c.numeric || named && (at == 0 && name == "" || slices.Contains(rowNames, name)) {
			continue
		}
		chosen, names = append(chosen, at), append(names, label(columns, at))
		doubtful = doubtful || slices.Contains(otherNames, name)
	}
	switch {
	case len(chosen) == 0:
		return nil, fmt.Errorf("it has no column of numbers")
	case r.Ext == ".xyz" && !named:
		return chosen[:min(3, len(chosen))], nil // normals or colours follow
	case len(chosen) > 2 && doubtful:
		return nil, fmt.Errorf("it is unclear which of the columns %s are coordinates; name them, like #columns=%s", listed(names), listed(names[len(names)-2:]))
	case len(chosen) > 2 && columns[chosen[0]].counts:
		return nil, fmt.Errorf("column %s may just number the rows; add #columns=%s or #columns=%s", names[0], listed(names[1:]), listed(names))
	}
	return chosen, nil
}
