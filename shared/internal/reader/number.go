package reader

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// notation is how a table writes its numbers.
type notation struct {
	decimal byte // '.' or ',', or 0 while no number has shown which
	grouped bool // the other of the two marks thousands
}

var (
	// typography maps what word processors, spreadsheets and Fortran write to what ParseFloat reads.
	typography = strings.NewReplacer("\u2212", "-", "\u2013", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "\u2019", " ", "D", "e", "d", "e")
	// thousands matches a whole part in groups of three, once its mark has been made a space.
	thousands = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[-+]?[1-9]\d{0,2}( \d{3})+(\.\d*)?$`) })

	missingWords = []string{"", "NA", "N/A", "n/a", "#N/A", "null", "NULL", "None"}
)

// parse returns the value of a field. The first decimal mark that it meets settles the notation.
func (n *notation) parse(field string) (x float64, isNumber bool) {
	if n.decimal == 0 {
		if at := strings.IndexAny(field, ".,"); at >= 0 {
			n.decimal = field[at]
		}
	}
	if n.decimal != ',' {
		if x, isNumber = parseDecimal(field); isNumber {
			return x, true
		}
	}
	mark, other := ".", ","
	if n.decimal == ',' {
		mark, other = other, mark
	}
	if strings.Contains(field, other) {
		if !n.grouped {
			return 0, false
		}
		field = strings.ReplaceAll(field, other, " ")
	}
	field = strings.Replace(field, mark, ".", 1)
	if x, isNumber = parseDecimal(field); isNumber {
		return x, true
	}
	if field = typography.Replace(strings.TrimPrefix(field, "'")); strings.Contains(field, " ") && thousands().MatchString(field) {
		field = strings.ReplaceAll(field, " ", "")
	}
	return parseDecimal(field)
}

// parseDecimal takes an overflow as infinite, and refuses the hexadecimal that ParseFloat allows.
func parseDecimal(field string) (float64, bool) {
	x, err := strconv.ParseFloat(field, 64)
	hexadecimal := len(field) > 2 && (field[1]|0x20 == 'x' || field[2]|0x20 == 'x')
	return x, (err == nil || errors.Is(err, strconv.ErrRange)) && !hexadecimal
}

// value is parse, with NaN for a missing value.
func (n *notation) value(field string) (float64, bool) {
	x, isNumber := n.parse(field)
	if !isNumber && slices.Contains(missingWords, field) {
		return math.NaN(), true
	}
	return x, isNumber
}

// looksNumeric reports whether a field is a number in any notation.
func looksNumeric(field string) bool {
	if field == "" || unicode.IsLetter(rune(field[0])) && field[0] < 0x80 && !strings.ContainsRune("nNiI", rune(field[0])) {
		return false
	}
	_, point := (&notation{'.', true}).parse(field)
	if point {
		return true
	}
	_, comma := (&notation{',', true}).parse(field)
	return comma
}

// guessNotation finds the notation of some numbers. It returns a number that could be read in two
// ways if nothing else settles it. Semicolons are the separator of countries with decimal commas.
func guessNotation(numbers []string, separator byte) (n notation, unclear string) {
	var onlyPoint, onlyComma, commaEither, pointEither bool
	for _, field := range numbers {
		if strings.Count(field, ".")+strings.Count(field, ",") > 1 {
			if _, isNumber := (&notation{'.', true}).parse(field); isNumber {
				return notation{'.', true}, ""
			} else if _, isNumber := (&notation{',', true}).parse(field); isNumber {
				return notation{',', true}, ""
			}
		}
		_, asPoint := (&notation{'.', true}).parse(field)
		_, asComma := (&notation{',', true}).parse(field)
		onlyPoint, onlyComma = onlyPoint || asPoint && !asComma, onlyComma || asComma && !asPoint
		if asPoint && asComma && strings.Contains(field, ",") {
			commaEither, unclear = true, field
		}
		pointEither = pointEither || asPoint && asComma && strings.Contains(field, ".")
	}
	switch {
	case onlyPoint:
		return notation{decimal: '.'}, ""
	case onlyComma || commaEither && separator == ';' && !pointEither:
		return notation{decimal: ','}, ""
	}
	return notation{}, unclear
}
