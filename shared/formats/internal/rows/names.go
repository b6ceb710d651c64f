package rows

import (
	"slices"
	"strings"
	"unicode"
)

// space is what some coordinates measure.
type space int

const (
	planar space = iota
	earth
	sky
)

// spelling is how the axes are named, alone or within a longer name that is otherwise the same for all.
type spelling struct {
	axes  [][]string
	space space
	alone int // the rank of the bare names
}

// How sure it is that some columns are the position.
const (
	noPosition = iota // vx and vy
	unknown           // nose_x and nose_y
	likely            // pos_x and pos_y
	usual             // ra and dec
	certain           // x and y
	asked             // angles, where the selector frame wants some
)

var longitudes, latitudes = []string{"lon", "long", "lng", "longitude"}, []string{"lat", "latitude"}

// spellings are in lower case. Those of no rank alone count only with a word that says position.
var spellings = []spelling{
	{[][]string{{"x"}, {"y"}, {"z"}, {"w"}}, planar, certain},
	{[][]string{{"east", "easting"}, {"north", "northing"}, {"z", "up"}}, planar, certain},
	{[][]string{{"glon"}, {"glat"}}, sky, likely},
	{[][]string{longitudes, latitudes}, earth, certain},
	{[][]string{{"ra", "right ascension", "right_ascension", "rightascension"}, {"dec", "de", "decl", "declination"}}, sky, usual},
	{[][]string{{"rechtswert"}, {"hochwert"}}, planar, usual},
	{[][]string{{"längengrad"}, {"breitengrad"}}, earth, usual},
	{[][]string{{"alpha"}, {"delta"}}, sky, noPosition},
	{[][]string{{"col", "column"}, {"row"}}, planar, likely},
	{[][]string{{"0"}, {"1"}, {"2"}}, planar, noPosition},
}

var (
	positionWords = strings.Fields(`pos position positions centroid center centre coord coords coordinate coordinates loc location
		point pt axis image win world map utm decimal gps gnss deg degrees dd wgs84 j2000 icrs sky pix pixel translation p t px m mm`)
	// otherWords name what is measured at a point, or about it.
	otherWords = strings.Fields(`time timestamp stamp date datetime epoch sec secs nsec nsecs frame seq step index id objectid number
		label class classification category cluster weight value score confidence likelihood probability quality pressure force
		intensity reflectance reflectivity amplitude flux mag magnitude snr sharpness roundness fwhm peak area mass size radius scale
		red green blue rgb rgba color colour opacity normal normals curvature quat quaternion orientation ori rot rotation roll pitch yaw
		heading bearing course speed vel velocity acc accel acceleration gyro angular twist pm err error sigma std stddev rms var
		accuracy hdop min max tid`)
	// otherStems say so only beside an axis, as in nx or qw.
	otherStems = strings.Fields("n v a q d e f g s w u r")
	// loudNames are so plainly no coordinates that a table which has one cannot be all coordinates.
	loudNames = strings.Fields("t time timestamp date frame speed label class weight intensity value tid")
	rowNames  = []string{"id", "index", "idx", "row", "no", "nr", "fid", "unnamed: 0"}
)

// plainName drops case, and a unit in brackets.
func plainName(name string) string {
	if at := strings.IndexAny(name, "(["); at > 0 {
		name = name[:at]
	}
	return strings.ToLower(strings.Trim(name, " /#\"'\u00a0"))
}

func words(name string) []string {
	return strings.FieldsFunc(name, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
}

func hasAny(words, list []string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		return slices.Contains(list, word) || slices.Contains(list, strings.TrimRight(word, "0123456789"))
	})
}

// axes are columns that may be the coordinates.
type axes struct {
	at    []int
	space space
	rank  int
}

// maxNamed bounds the columns whose names are compared.
const maxNamed = 10_000

// findAxes returns all sets of columns whose names differ only in the axis, the surest first.
func findAxes(columns []Column) (found []axes) {
	columns = columns[:min(len(columns), maxNamed)]
	index := map[string]int{}
	for at, c := range slices.Backward(columns) {
		index[plainName(c.Name)] = at
	}
	for at, c := range columns {
		name := plainName(c.Name)
		for i := 0; i < len(spellings) && index[name] == at && len(name) <= 100; i++ {
			if set := spellings[i].complete(name, at, index); set.at != nil {
				found = append(found, set)
				break
			}
		}
	}
	if lon, lat := onlyWith(columns, longitudes), onlyWith(columns, latitudes); found == nil && min(lon, lat) >= 0 && lon != lat {
		found = []axes{{[]int{lon, lat}, earth, unknown}} // as in x_lon and y_lat
	}
	slices.SortStableFunc(found, func(a, b axes) int { return b.rank - a.rank })
	return found
}

// onlyWith returns the one column whose name has one of some words, or else -1.
func onlyWith(columns []Column, wanted []string) int {
	has := func(c Column) bool {
		name := words(plainName(parted(c.Name)))
		return hasAny(name, wanted) && !hasAny(name, otherWords)
	}
	if at := slices.IndexFunc(columns, has); at >= 0 && !slices.ContainsFunc(columns[at+1:], has) {
		return at
	}
	return -1
}

// complete finds the other axes, if a name is that of the first.
func (s spelling) complete(name string, at int, index map[string]int) (best axes) {
	for _, first := range s.axes[0] {
		for i := range len(name) {
			if !strings.HasPrefix(name[i:], first) {
				continue
			}
			before, after := name[:i], name[i+len(first):]
			set := axes{[]int{at}, s.space, s.rank(words(before + " " + after))}
			for _, axis := range s.axes[1:] {
				k := slices.IndexFunc(axis, func(word string) bool { _, has := index[before+word+after]; return has })
				if k < 0 || axis[k] == "w" && set.rank != certain && set.rank != noPosition {
					break
				}
				set.at = append(set.at, index[before+axis[k]+after])
			}
			if len(set.at) > 1 && (s.alone == certain || s.alone == usual || set.rank == likely) && (best.at == nil || set.rank > best.rank) {
				best = set
			}
		}
	}
	return best
}

func (s spelling) rank(stem []string) int {
	switch {
	case len(stem) == 0:
		return s.alone
	case hasAny(stem, otherWords) || len(stem) == 1 && hasAny(stem, otherStems):
		return noPosition
	case hasAny(stem, positionWords):
		return likely
	}
	return unknown
}

// noAxes marks the columns whose names say that they are no coordinates.
func noAxes(columns []Column) []bool {
	other, has := make([]bool, len(columns)), map[string]bool{}
	for _, c := range columns {
		has[plainName(c.Name)] = true
	}
	for at, c := range columns {
		name := plainName(c.Name)
		colour := has["r"] && has["g"] && has["b"] && len(columns) < 12 && slices.Contains([]string{"r", "g", "b"}, name)
		other[at] = colour || name == "t" || hasAny(words(plainName(parted(c.Name))), otherWords)
	}
	for _, set := range findAxes(columns) {
		for _, at := range set.at {
			other[at] = other[at] || set.rank == noPosition
		}
	}
	return other
}

// parted puts a blank between the words of camelCase.
func parted(name string) string {
	var out []rune
	for _, c := range name {
		if len(out) > 0 && unicode.IsUpper(c) && unicode.IsLower(out[len(out)-1]) {
			out = append(out, ' ')
		}
		out = append(out, c)
	}
	return string(out)
}

// Named returns columns of which only the names are known.
func Named(names []string) []Column {
	columns := make([]Column, len(names))
	for i, name := range names {
		columns[i] = Column{Name: name, Numeric: true}
	}
	return columns
}

// NameAxes reports whether some of the names are those of coordinates.
func NameAxes(names []string) bool {
	found := findAxes(Named(names))
	return len(found) > 0 && found[0].rank > noPosition
}

// NameOthers reports whether some of the names are known, and not as coordinates.
func NameOthers(names []string) bool { return slices.Contains(noAxes(Named(names)), true) }
