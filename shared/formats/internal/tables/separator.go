package tables

import (
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/geo"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
)

var separators = map[string]byte{"tab": '\t', "semicolon": ';', "pipe": '|', "comma": ',', "space": blanks}

// countValues counts the fields that can be coordinates.
func countValues(fields []string) (count int) {
	for _, field := range fields {
		if rows.LooksNumeric(field) || rows.LooksAngular(field) || geo.IsCell(field) {
			count++
		}
	}
	return count
}

// startsAsNumbers reports whether a row has several words that each begin like a number, whatever
// separates them. Such a row is never taken for a title or a header.
func startsAsNumbers(text string) bool {
	text, _, _ = strings.Cut(text, " # ")
	words := 0
	for word := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(" \t,;|\"", c) }) {
		if word, words = strings.TrimLeft(word, "+-.\u2212"), words+1; word == "" || word[0] < '0' || word[0] > '9' {
			return false
		}
	}
	return words > 1
}

// trial is how some rows fall apart under a separator.
type trial struct {
	rows, cut, even    int // all rows, those that it cuts, and those as wide as the last
	values, fields     int
	width              int // of the last row
	geometries, listed bool
}

func try(sample []row, first int, separator byte) (t trial) {
	var fields []string
	for i, r := range slices.Backward(sample) {
		if fields = split(fields, r.text, separator); t.rows == 0 {
			t.width = len(fields)
		}
		values := countValues(fields)
		// A header that names the coordinates shows the separator, whatever the cells hold.
		t.listed = t.listed || values == 0 && len(fields) == t.width && i < len(sample)-1 && !startsAsNumbers(r.text) && rows.NameAxes(fields)
		if i < first {
			continue
		}
		t.rows, t.values, t.fields, t.cut = t.rows+1, t.values+values, t.fields+filled(fields), t.cut+min(1, max(0, len(fields)-1))
		if len(fields) == t.width {
			t.even++
		}
		t.geometries = t.geometries || slices.ContainsFunc(fields, geo.IsCell)
	}
	return t
}

// guessSeparator takes the separator under which the largest share of the fields are numbers. Texts with
// blanks and digits in them would win that for blanks, so a separator that cuts all rows evenly comes first.
func guessSeparator(sample []row) byte {
	best, bestShare, first := byte(blanks), 0.0, slices.IndexFunc(sample, func(r row) bool { return startsAsNumbers(r.text) })
	if first < 0 || first > len(sample)/2 {
		first = len(sample) / 2 // past any preamble
	}
	sure, alone := false, byte(0)
	for _, separator := range [...]byte{'\t', ';', '|', ',', blanks} {
		t := try(sample, first, separator)
		share, cuts := float64(t.values)/float64(t.fields), 2*t.cut >= t.rows
		switch {
		case cuts && (t.listed || t.geometries):
			return separator
		case t.geometries && alone == 0:
			alone = separator
		case cuts && share > bestShare && (separator != blanks || !sure || share == 1 && t.even == t.rows):
			best, bestShare = separator, share
			sure = t.even == t.rows && t.values >= 2*t.rows && (separator != ',' || t.fields-t.values <= t.rows || strings.ContainsAny(sample[first].text, "."))
		}
	}
	switch {
	case alone != 0:
		return alone
	case bestShare == 0 && strings.Contains(sample[0].text, ",") && !rows.LooksNumeric(sample[0].text):
		return ','
	}
	return best
}
