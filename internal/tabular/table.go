package tabular

import (
	"bufio"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

const (
	// tableBlock rows are held back to measure the columns. Later blocks can only widen them.
	tableBlock = 1000
	// longestArray is where a path or a matrix is cut, with an ellipsis.
	longestArray = 40
)

type table struct {
	out    *bufio.Writer
	widths []int
	right  []bool // the column has numbers
	held   [][]Cell
}

func (t *table) Header(names []string) error {
	t.widths, t.right = make([]int, len(names)), make([]bool, len(names))
	cells := make([]Cell, len(names))
	for i, name := range names {
		cells[i].Text = name
	}
	return t.Row(cells)
}

func (t *table) Row(cells []Cell) error {
	cells = slices.Clone(cells)
	for i := range cells {
		c := &cells[i]
		if c.Kind == JSON && len(c.Text) > longestArray && c.Text[0] == '[' {
			c.Text = strings.ToValidUTF8(c.Text[:longestArray-2], "") + "…]"
		}
		c.Text = Printable(c.Text)
		t.widths[i], t.right[i] = max(t.widths[i], uniseg.StringWidth(c.Text)), t.right[i] || c.Kind == Number
	}
	if t.held = append(t.held, cells); len(t.held) < tableBlock {
		return nil
	}
	return t.Close()
}

func (t *table) Close() error {
	for _, cells := range t.held {
		padded := make([]string, len(cells))
		for i, c := range cells {
			padding := strings.Repeat(" ", t.widths[i]-uniseg.StringWidth(c.Text))
			if padded[i] = c.Text + padding; t.right[i] {
				padded[i] = padding + c.Text
			}
		}
		if len(cells) > 0 {
			_, _ = t.out.WriteString(strings.TrimRight(strings.Join(padded, "  "), " ") + "\n") // Flush returns the error
		}
	}
	t.held = t.held[:0]
	return t.out.Flush()
}

// Printable escapes the control characters of a text, so that it cannot steer a terminal.
func Printable(text string) string {
	if !strings.ContainsFunc(text, unicode.IsControl) {
		return text
	}
	quoted := strconv.Quote(text)
	return quoted[1 : len(quoted)-1]
}
