// Package tabular writes rows as an aligned table, CSV, JSON or Parquet, in bounded memory.
package tabular

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

// Kind says what a cell's text is.
type Kind int

// The kinds.
const (
	Text Kind = iota
	Number
	JSON // any other JSON value
	Null
)

// Cell is one value.
type Cell struct {
	Kind Kind
	Text string
}

// Writer takes a header, then rows, and must be closed.
type Writer interface {
	Header(names []string) error
	Row(cells []Cell) error
	Close() error
}

// Formats are the names that New takes.
var Formats = []string{"table", "csv", "json", "parquet"}

// New returns a writer of the named format.
func New(format string, w io.Writer) (Writer, error) {
	switch format {
	case "table":
		return &table{out: bufio.NewWriter(w)}, nil
	case "csv":
		return &spreadsheet{out: csv.NewWriter(w)}, nil
	case "json":
		return &objects{out: bufio.NewWriter(w)}, nil
	case "parquet":
		return &columnar{out: w}, nil
	}
	return nil, invalid.Choice("format", format, Formats)
}

type spreadsheet struct {
	out    *csv.Writer
	record []string
}

func (s *spreadsheet) Header(names []string) error {
	s.record = make([]string, len(names))
	for i, name := range names {
		s.record[i] = defuse(name)
	}
	return s.out.Write(s.record)
}

func (s *spreadsheet) Row(cells []Cell) error {
	for i, c := range cells {
		if s.record[i] = c.Text; c.Kind != Number {
			s.record[i] = defuse(c.Text)
		}
	}
	return s.out.Write(s.record)
}

func (s *spreadsheet) Close() error {
	s.out.Flush()
	return s.out.Error()
}

// defuse puts an apostrophe before text that a spreadsheet would run as a formula.
func defuse(text string) string {
	if rest := strings.TrimLeft(text, " "); rest != "" && strings.ContainsRune("=+-@\t\r\n", rune(rest[0])) {
		return "'" + text
	}
	return text
}

// objects writes an array with an object on each line. Its writer keeps the first error.
type objects struct {
	out  *bufio.Writer
	keys []string
	line []byte
	rows int
}

func (o *objects) Header(names []string) error {
	for _, name := range distinct(names) {
		o.keys = append(o.keys, string(quote(nil, name))+":")
	}
	return o.out.WriteByte('[')
}

func (o *objects) Row(cells []Cell) error {
	line := o.line[:0]
	if o.rows++; o.rows > 1 {
		line = append(line, ',')
	}
	line = append(line, "\n{"...)
	for i, c := range cells {
		if i > 0 {
			line = append(line, ',')
		}
		switch line = append(line, o.keys[i]...); c.Kind {
		case Null:
			line = append(line, "null"...)
		case Text:
			line = quote(line, c.Text)
		case Number, JSON:
			line = append(line, c.Text...)
		}
	}
	line = append(line, '}')
	o.line = line
	_, err := o.out.Write(line)
	return err
}

func (o *objects) Close() error {
	_, _ = o.out.WriteString("\n]\n") // Flush returns the error
	return o.out.Flush()
}

// distinct numbers the repeats of a name, since a reader would keep only one. It passes over a number
// that would give the name of another column.
func distinct(names []string) []string {
	unique, seen := slices.Clone(names), map[string]int{}
	for i, name := range names {
		seen[name]++
		for n := seen[name]; n > 1 && unique[i] == name; n++ {
			if numbered := name + "_" + strconv.Itoa(n); !slices.Contains(unique, numbered) {
				unique[i] = numbered
			}
		}
	}
	return unique
}

func quote(out []byte, text string) []byte {
	encoded, _ := json.Marshal(text) // a string always encodes
	return append(out, encoded...)
}
