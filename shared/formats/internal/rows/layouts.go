package rows

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// cloudExtensions are those of tables in which intensity, colour or normals follow x, y and z.
var cloudExtensions = []string{".xyz", ".pts", ".xyzrgb", ".xyzrgba", ".xyzn", ".xyzi", ".xyzirgb"}

// byLayout chooses among three or more columns of numbers that have no names.
func (t *Table) byLayout(numbers []int) []int {
	first, second, third := t.columns[numbers[0]].Sample, t.columns[numbers[1]].Sample, t.columns[numbers[2]].Sample
	switch r := t.reading; {
	case slices.Contains(cloudExtensions, r.Ext()):
		return numbers[:3]
	case len(numbers) == 8 && rises(first) && t.unit(numbers[4:]):
		r.Note("took it as a TUM trajectory, of a time, a position and a quaternion")
		return numbers[1:4]
	case len(numbers) == 12 && t.unit(numbers[:3]) && t.unit(numbers[4:7]) && t.unit(numbers[8:11]):
		r.Note("took it as KITTI poses, of a rotation and a position")
		return []int{numbers[3], numbers[7], numbers[11]}
	case len(first) > 3 && (rises(first) && (counts(first) || evenly(first) || isTime(first[0])) || isWhole(first) && !isWhole(second) && !isWhole(third)):
		r.Note("took column %d as a coordinate, though it may be an index, an id or a time; #columns=%s leaves it out", numbers[0]+1, t.listed(numbers[1:min(4, len(numbers))]))
	default:
		t.guessed = true
	}
	return numbers
}

func value(text string) float64 {
	x, isNumber := scan.Number(text)
	if !isNumber {
		x, _ = (&Notation{Decimal: ','}).parse(text)
	}
	return x
}

func counts(sample []string) bool { return CountsFrom(0, sample) || CountsFrom(1, sample) }

// CountsFrom reports whether some texts are the whole numbers from one on.
func CountsFrom(first int, texts []string) bool {
	for i, text := range texts {
		if text != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

func isWhole(sample []string) bool {
	return !slices.ContainsFunc(sample, func(text string) bool { return strings.ContainsAny(text, ".,eE") })
}

func rises(sample []string) bool {
	for i := 1; i < len(sample); i++ {
		if value(sample[i]) < value(sample[i-1]) {
			return false
		}
	}
	return len(sample) > 1 && value(sample[0]) < value(sample[len(sample)-1])
}

func evenly(sample []string) bool {
	step := value(sample[1]) - value(sample[0])
	for i := 2; i < len(sample); i++ {
		if math.Abs(value(sample[i])-value(sample[i-1])-step) > step/20 {
			return false
		}
	}
	return true
}

// isTime matches seconds since 1970, or a finer unit. No map of the Earth in metres gets that far.
func isTime(text string) bool { return value(text) > 1e8 }

// unit reports whether some columns are a vector of length 1 in every row of the sample.
func (t *Table) unit(columns []int) bool {
	squares := make([]float64, len(t.columns[columns[0]].Sample))
	for _, at := range columns {
		for i, text := range t.columns[at].Sample[:min(len(squares), len(t.columns[at].Sample))] {
			squares[i] += value(text) * value(text)
		}
	}
	return len(squares) > 1 && !slices.ContainsFunc(squares, func(s float64) bool { return !(math.Abs(s-1) < 0.01) })
}

// Extent is what is known of a table's rows before they are read.
type Extent struct {
	Rows   int  // 0 if unknown
	ByAxis bool // the file shows that each row is an axis, by its labels or its order in memory
}

// orient settles whether each row of some numbers is a point or an axis, if the selector does not.
func orient(r *reading.Reading, e Extent, columns int) (byAxis bool, err error) {
	choice, err := r.Selector.Choice("transpose", "yes", "no")
	switch rows, short := e.Rows, e.Rows > 0 && e.Rows <= 3 && columns > 3; {
	case choice != "" || err != nil:
		byAxis = choice == "yes"
	case e.ByAxis || short && columns > reading.MaxDimension:
		byAxis = true
		r.Note("took each of its %d rows as an axis; #transpose=no takes each as a point", rows)
	case short && columns > 10:
		err = fmt.Errorf("%d rows of %d numbers: add #transpose=yes if each row is an axis, or #transpose=no if it is a point", rows, columns)
	case short && rows > 1:
		r.Note("took %d rows of %d numbers as points; #transpose=yes takes each row as an axis", rows, columns)
	}
	return byAxis, err
}

// Turn is for a reader that can go down the columns. It reports whether each row is an axis, which is then
// that reader's concern alone.
func Turn(r *reading.Reading, e Extent, columns int) (bool, error) {
	byAxis, err := orient(r, e, columns)
	if byAxis {
		r.Selector.Spend("transpose")
	}
	return byAxis, err
}
