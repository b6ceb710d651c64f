package rows

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// Notation is how a table writes its numbers.
type Notation struct {
	Decimal byte // '.' or ',', or 0 while no number has shown which
	Grouped bool // the other of the two marks thousands
}

var (
	// typography maps what word processors, spreadsheets, East Asian keyboards and Fortran write to what ParseFloat reads.
	typography = strings.NewReplacer("\u2212", "-", "\u2013", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "\u2019", " ", "D", "e", "d", "e",
		"０", "0", "１", "1", "２", "2", "３", "3", "４", "4", "５", "5", "６", "6", "７", "7", "８", "8", "９", "9", "．", ".", "－", "-")
	// thousands matches a whole part in groups of three, once its mark has been made a space.
	thousands = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[-+]?[1-9]\d{0,2}( \d{3})+(\.\d*)?$`) })

	missingWords = []string{"", "NA", "N/A", "n/a", "#N/A", "null", "NULL", "None", "<NA>", `\N`}
)

// parse returns the value of a field. The first decimal mark that it meets settles the notation.
func (n *Notation) parse(field string) (x float64, isNumber bool) {
	if n.Decimal == 0 {
		if at := strings.IndexAny(field, ".,"); at >= 0 {
			n.Decimal = field[at]
		}
	}
	if n.Decimal != ',' {
		if x, isNumber = scan.Number(field); isNumber {
			return x, true
		}
	}
	mark, other := ".", ","
	if n.Decimal == ',' {
		mark, other = other, mark
	}
	if strings.Contains(field, other) {
		if !n.Grouped {
			return 0, false
		}
		field = strings.ReplaceAll(field, other, " ")
	}
	field = strings.Replace(field, mark, ".", 1)
	if x, isNumber = scan.Number(field); isNumber {
		return x, true
	}
	if field = typography.Replace(strings.TrimPrefix(field, "'")); strings.Contains(field, " ") && thousands().MatchString(field) {
		field = strings.ReplaceAll(field, " ", "")
	}
	return scan.Number(field)
}

// Value returns a number, or NaN for a missing value.
func (n *Notation) Value(field string) (float64, bool) {
	x, isNumber := n.parse(field)
	if !isNumber && slices.Contains(missingWords, field) {
		return math.NaN(), true
	}
	return x, isNumber
}

// LooksNumeric reports whether a field is a number in any notation.
func LooksNumeric(field string) bool {
	if field == "" || unicode.IsLetter(rune(field[0])) && field[0] < 0x80 && !strings.ContainsRune("nNiI", rune(field[0])) {
		return false
	}
	_, point := (&Notation{'.', true}).parse(field)
	if point {
		return true
	}
	_, comma := (&Notation{',', true}).parse(field)
	return comma
}

// GuessNotation finds the notation of some numbers. It returns a number that could be read in two
// ways if nothing else settles it. Semicolons are the separator of countries with decimal commas.
func GuessNotation(numbers []string, separator byte) (n Notation, unclear string) {
	var onlyPoint, onlyComma, commaEither, pointEither bool
	for _, field := range numbers {
		if strings.Count(field, ".")+strings.Count(field, ",") > 1 {
			if _, isNumber := (&Notation{'.', true}).parse(field); isNumber {
				return Notation{'.', true}, ""
			} else if _, isNumber := (&Notation{',', true}).parse(field); isNumber {
				return Notation{',', true}, ""
			}
		}
		_, asPoint := (&Notation{'.', true}).parse(field)
		_, asComma := (&Notation{',', true}).parse(field)
		onlyPoint, onlyComma = onlyPoint || asPoint && !asComma, onlyComma || asComma && !asPoint
		if asPoint && asComma && strings.Contains(field, ",") {
			commaEither, unclear = true, field
		}
		pointEither = pointEither || asPoint && asComma && strings.Contains(field, ".")
	}
	switch {
	case onlyPoint:
		return Notation{Decimal: '.'}, ""
	case onlyComma || commaEither && separator == ';' && !pointEither:
		return Notation{Decimal: ','}, ""
	}
	return Notation{}, unclear
}
