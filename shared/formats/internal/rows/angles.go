package rows

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// angle is how the column of an angle is written.
type angle struct {
	letters int     // the column of its hemispheres, or -1
	unit    float64 // in degrees; negative if the name says west or south
	hours   bool    // a value like 05:34:32 is hours
	marked  bool    // its first values are no plain numbers
	nmea    bool    // degrees and minutes are one number, as in 4718.05
}

// hemispheres are the letters of each axis, the positive one first.
var hemispheres = [2]string{"EW", "NS"}

// hemisphere returns the letter of a word like S or West, or 0.
func hemisphere(word string) byte {
	for _, name := range [...]string{"East", "West", "North", "South"} {
		if strings.EqualFold(word, name) || strings.EqualFold(word, name[:1]) {
			return name[0]
		}
	}
	return 0
}

// splitAngle parses degrees with any minutes and seconds, and a hemisphere before or after: 47°18'05"S, W 8.5, -08:30.
func splitAngle(text string) (parts []float64, letter byte, isAngle bool) {
	if text == "" {
		return nil, 0, false
	}
	// A small s after minutes is seconds.
	if last := text[len(text)-1:]; hemisphere(last) != 0 && (last != "s" || !strings.ContainsAny(text, "dhm")) {
		text, letter = text[:len(text)-1], hemisphere(last)
	} else if letter = hemisphere(text[:1]); letter != 0 {
		text = text[1:]
	}
	for word := range strings.FieldsFuncSeq(text, partsAngle) {
		x, isNumber := scan.Number(strings.Replace(strings.Replace(word, ",", ".", 1), "\u2212", "-", 1))
		if !isNumber || len(parts) == 3 || len(parts) > 0 && !(x >= 0 && x <= 60 && parts[len(parts)-1] == math.Trunc(parts[len(parts)-1])) {
			return nil, 0, false
		}
		parts = append(parts, x)
	}
	return parts, letter, len(parts) > 0
}

func partsAngle(c rune) bool {
	return (c < '0' || c > '9') && (unicode.IsSpace(c) || strings.ContainsRune(":dhms'\"°º˚′’″”", c))
}

// LooksAngular reports whether a cell is an angle that its own marks tell from a time or a name like N12.
func LooksAngular(cell string) bool {
	if len(cell) > 40 || !strings.ContainsAny(strings.Trim(cell, ".,"), "°.,") {
		return false
	}
	parts, letter, isAngle := splitAngle(cell)
	return isAngle && (letter != 0 && len(parts) == 1 || strings.Contains(cell, "°"))
}

// fits reports whether a column can be an axis of a space.
func (c Column) fits(s space) bool {
	return c.Numeric || s != planar && slices.ContainsFunc(c.Sample, func(cell string) bool { _, _, is := splitAngle(cell); return is })
}

// lettersOf returns the axis whose hemispheres are all the values of a column, or end them, or else -1.
func lettersOf(c Column, letterOf func(string) byte) int {
	sample := slices.DeleteFunc(slices.Clone(c.Sample), func(cell string) bool { return cell == "" })
	return slices.IndexFunc(hemispheres[:], func(letters string) bool {
		return len(sample) > 0 && !slices.ContainsFunc(sample, func(cell string) bool { return strings.IndexByte(letters, letterOf(cell)) < 0 })
	})
}

// byHemisphere finds a longitude and a latitude by the letters in them, or right after them.
func (t *Table) byHemisphere() axes {
	at := []int{-1, -1}
	for k, c := range t.columns[:min(len(t.columns), maxNamed)] {
		d := lettersOf(c, func(cell string) byte { _, letter, _ := splitAngle(cell); return letter })
		if !slices.ContainsFunc(c.Sample, LooksAngular) {
			d = -1
		}
		if d < 0 && c.Numeric && k+1 < len(t.columns) {
			d = lettersOf(t.columns[k+1], hemisphere)
		}
		if d >= 0 && at[d] < 0 {
			at[d] = k
		}
	}
	if min(at[0], at[1]) < 0 {
		return axes{}
	}
	return axes{at: at, space: earth}
}

// angleOf describes the column of an axis.
func (t *Table) angleOf(d int, s space) angle {
	at, a := t.Axes[d], angle{letters: -1, unit: 1, hours: s == sky && d == 0, marked: !t.columns[t.Axes[d]].Numeric}
	name := words(strings.ToLower(parted(t.columns[at].Name)))
	// Its letters are beside it, or in a column whose name says so. Others may be a wind or a heading.
	paired := slices.Equal(t.byHemisphere().at, t.Axes)
	for k, c := range t.columns[:min(len(t.columns), maxNamed)] {
		letters, other := hemispheres[d], strings.ToLower(strings.Join(words(c.Name), ""))
		named := strings.Contains(other, [2]string{"lon", "lat"}[d]) || strings.Contains(other, "hemi") || strings.HasPrefix(other, strings.ToLower(letters))
		if (named || other == "" && (k == at+1 || k == at-1) || k == at+1 && (len(other) <= 3 || paired)) && s == earth && lettersOf(c, hemisphere) == d {
			a.letters = k
		}
	}
	a.nmea = s == earth && len(t.Axes) > 1 && slices.ContainsFunc(t.columns[t.Axes[1]].Sample, func(cell string) bool {
		whole, _, _ := strings.Cut(strings.Trim(cell, "NS "), ".")
		return len(whole) >= 3 && len(whole) <= 4 && strings.Trim(whole, "0123456789") == "" && (len(whole) == 4 || value(whole) > 90)
	})
	switch last := strings.Join(name[max(1, len(name))-1:], ""); {
	case t.reading.Frame == reading.Planar:
	case last == "e7":
		a.unit = 1e-7
	case last == "rad" || last == "radians":
		a.unit = 180 / math.Pi
	case a.hours && slices.Contains([]string{"h", "hr", "hrs", "hour", "hours"}, last):
		a.unit = 15
	case s == earth && hemisphere(last) == hemispheres[d][1] && !slices.ContainsFunc(name, func(w string) bool { return hemisphere(w) == hemispheres[d][0] }):
		a.unit = -1
	}
	return a
}

// degrees returns the angle of an axis in a row.
func (t *Table) degrees(d int, row Row) (x float64, isAngle bool) {
	a, letter := t.angles[d], byte(0)
	if !a.marked {
		x, isAngle = row.Number(t.Axes[d])
	}
	if !isAngle {
		var parts []float64
		text := row.Text(t.Axes[d])
		if parts, letter, isAngle = splitAngle(text); !isAngle {
			return row.Number(t.Axes[d]) // which may be missing
		}
		x = 0
		for _, part := range slices.Backward(parts) {
			x = x/60 + math.Abs(part)
		}
		if x = math.Copysign(x, parts[0]); a.hours && t.reading.Selector.Peek("ra") == "" && (len(parts) > 1 || strings.Contains(text, "h")) && !strings.ContainsAny(text, "°d") {
			a.unit = 15
		}
	}
	if a.letters >= 0 && letter == 0 {
		if letter = hemisphere(row.Text(a.letters)); letter == 0 && x != 0 {
			return math.NaN(), true
		}
	}
	if letter == 0 {
		return x * a.unit, true
	}
	if a.nmea {
		x = math.Trunc(x/100) + math.Mod(x, 100)/60
	}
	if letter == hemispheres[d][1] {
		x = 0 - math.Abs(x)
	}
	return x, strings.IndexByte(hemispheres[d], letter) >= 0
}
