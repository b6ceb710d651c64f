package tables

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
)

// summaryWords label a row that sums up others. Those that map to false may be names, and count only beside another.
var summaryWords = map[string]bool{
	"total": true, "totals": true, "subtotal": true, "sum": true, "sums": true, "mean": true, "average": true, "avg": true,
	"summe": true, "gesamt": true, "mittelwert": true, "totale": true, "totaal": true, "somme": true, "moyenne": true, "suma": true,
	"median": false, "min": false, "max": false, "minimum": false, "maximum": false, "count": false, "std": false, "stdev": false, "sd": false,
}

// mostLabels is the number of columns in which a label is looked for: the first, and the first ones of text.
const mostLabels = 3

// footer stands between a text and its table. It holds back rows that may turn out to be no points: the
// number of last rows that the selector gives, or else those that sum up others.
type footer struct {
	*textTable
	given  int   // -1 if the selector does not say
	labels []int // the columns that can have a label
	held   []heldRow
	names  map[string]bool // the words that have turned out to name points
	left   tally

	lastLine   int  // of the last row that was added
	unlabelled bool // it lacks a label that the first has

	sums           []float64 // of the points since the last summary
	summed, before int       // the points up to which they go, and from which
}

type heldRow struct {
	line   int
	fields []string
	word   string // of summaryWords
}

func newFooter(t *textTable, columns []rows.Column) (*footer, error) {
	given, err := t.reading.Selector.Count("footer")
	f := &footer{textTable: t, given: given, names: map[string]bool{}, labels: []int{0}, sums: make([]float64, len(t.table.Axes))}
	for at := 1; at < len(columns) && len(f.labels) < mostLabels; at++ {
		if c := columns[at]; !c.Numeric && !c.Geometry && cmp.Or(c.Sample...) != "" || !columns[0].Numeric && cmp.Or(columns[at-1].Sample...) == "" {
			f.labels = append(f.labels, at)
		}
	}
	return f, err
}

// summary returns the word of a cell that labels a summary, like "Total:" or "Grand total", or else "".
func summary(cell string) string {
	if cell == "" || len(cell) > 40 || cell[0] < 'A' {
		return ""
	}
	word := strings.ToLower(strings.TrimRight(cell[strings.LastIndexByte(cell, ' ')+1:], ":"))
	if _, is := summaryWords[word]; is && (len(word) >= len(cell)-1 || word == "total") {
		return word
	}
	return ""
}

// pass takes the next row.
func (f *footer) pass(line int, fields []string) error {
	if f.given > 0 {
		f.held = append(f.held, heldRow{line, slices.Clone(fields), ""})
		return f.release(len(f.held) - f.given)
	}
	word := ""
	for i := 0; i < len(f.labels) && f.given < 0 && word == "" && f.labels[i] < len(fields); i++ {
		word = summary(fields[f.labels[i]])
	}
	if again := slices.IndexFunc(f.held, func(r heldRow) bool { return r.word == word }); again >= 0 {
		if err := f.release(again + 1); err != nil {
			return err
		}
	}
	if word != "" && !f.names[word] {
		f.held = append(f.held, heldRow{line, slices.Clone(fields), word})
		return nil
	}
	if err := f.release(len(f.held)); err != nil {
		return err
	}
	f.lastLine, f.unlabelled = line, false
	for _, at := range f.labels {
		f.unlabelled = f.unlabelled || at < min(len(fields), len(f.cells[0])) && fields[at] == "" && f.cells[0][at] != ""
	}
	return f.add(line, fields)
}

// release adds the first n rows that are held, but for subtotals.
func (f *footer) release(n int) error {
	for ; n > 0; n, f.held = n-1, f.held[1:] {
		r := f.held[0]
		if point, _ := f.point(r.fields); summaryWords[r.word] && f.sumsUp(point, f.reading.Len()) {
			f.left.add(r.line)
			clear(f.sums)
			f.before = f.summed
			continue
		}
		if err := f.add(r.line, r.fields); err != nil {
			return err
		}
		f.names[r.word] = true
	}
	return nil
}

// sumsUp reports whether a point is the sum of those before the nth, to the digits that a sheet may show.
func (f *footer) sumsUp(point []float64, n int) bool {
	if point == nil || f.reading.Selects() || n-f.before < 2 {
		return false
	}
	for ; f.summed < n; f.summed++ {
		for d, x := range f.reading.At(f.summed) {
			f.sums[d] += x
		}
	}
	return slices.EqualFunc(point, f.sums, func(x, sum float64) bool { return math.Abs(x-sum) <= 1e-3*math.Abs(sum) })
}

// end leaves out what is still held, if it is a footer.
func (f *footer) end() error {
	r := f.reading
	switch isFooter := len(f.held) > 1 || len(f.held) == 1 && summaryWords[f.held[0].word]; {
	case f.given >= 0:
		return nil
	case isFooter && f.rows > 0:
		for _, held := range f.held {
			f.left.add(held.line)
		}
	case len(f.held) > 0:
		if err := f.release(len(f.held)); err != nil {
			return err
		}
	case !f.endsInSum():
	case f.unlabelled:
		r.Keep(r.Len() - 1)
		f.left.add(f.lastLine)
	case r.Len() > 6: // among fewer whole numbers it is often chance
		r.Note("took line %d as a point, though it is the sum of all above; #footer=1 passes over it", f.lastLine)
	}
	if f.left.count > 0 {
		r.Note("left out %s of totals, from line %d on; #footer=0 keeps such", reading.Count(f.left.count, "row"), f.left.first)
	}
	return nil
}

// endsInSum reports whether the last point is the sum of several others, and is not one of them as where a ring closes.
func (f *footer) endsInSum() bool {
	r, n := f.reading, f.reading.Len()-1
	if n < 3 || f.table.Geo != nil || n+1 != f.rows || !f.sumsUp(r.At(n), n) {
		return false
	}
	for d, x := range r.At(n) {
		beyond := true
		for i := 0; i < n && beyond; i++ {
			beyond = math.Abs(r.At(i)[d]) < math.Abs(x)
		}
		if beyond {
			return true
		}
	}
	return false
}
