package tables

import (
	"bytes"
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// The size of a sheet in Excel is 2^20 rows by 2^14 columns. Other programs write more rows.
const maxSheetRows, maxSheetColumns = 1 << 25, 1 << 14

// sheet is a stream of rows with tabs between their cells.
type sheet struct {
	book      *workbook
	part      string
	xml       *scan.XML
	cells     []string // as many as the widest row so far has
	row, line int      // that was read, and that was written
	text      bytes.Buffer
}

func (s *sheet) err() error {
	if s.xml.Err() != nil {
		return errDamagedPart(s.part)
	}
	return nil
}

func (s *sheet) Read(p []byte) (int, error) {
	for s.text.Len() < len(p) && (s.line < s.row || s.nextRow()) {
		if s.line++; s.line == s.row {
			s.writeRow()
		}
		s.text.WriteByte('\n')
	}
	if s.text.Len() == 0 {
		return 0, io.EOF
	}
	return s.text.Read(p)
}

func (s *sheet) writeRow() {
	size := s.text.Len()
	for i, cell := range s.cells {
		if i > 0 {
			s.text.WriteByte('\t')
		}
		if strings.ContainsAny(cell, "\"\t\r\n\x00") {
			cell = `"` + strings.NewReplacer(`"`, `""`, "\t", " ", "\r", " ", "\n", " ", "\x00", " ").Replace(cell) + `"`
		}
		if s.text.WriteString(cell); s.text.Len()-size > s.book.Room() {
			break // and the line is refused as too long
		}
	}
	s.xml.Fail(s.book.Unpacks(s.text.Len() - size))
}

func (s *sheet) nextRow() bool {
	x := s.xml
	for x.Name = ""; x.Name != "row"; {
		if !x.Next(0) {
			return false
		}
	}
	number, _ := strconv.Atoi(x.Attribute("r"))
	s.row = max(s.row+1, min(number, maxSheetRows))
	clear(s.cells)
	for depth, column := x.Depth(), -1; x.Next(depth); {
		if x.Name != "c" {
			continue
		}
		column = columnOf(x.Attribute("r"), column+1)
		if value := s.value(); value != "" && column < maxSheetColumns {
			s.cells = append(s.cells, make([]string, max(0, column+1-len(s.cells)))...)
			s.cells[column] = value
		}
	}
	return x.Err() == nil
}

// columnOf returns the column of a reference like AB12, from 0.
func columnOf(reference string, otherwise int) int {
	column := 0
	for i := 0; i < min(len(reference), 4) && reference[i] >= 'A' && reference[i] <= 'Z'; i++ {
		column = 26*column + int(reference[i]-'A') + 1
	}
	return cmp.Or(column, otherwise+1) - 1
}

// value returns the cell that was just entered. A formula has the value that was saved with it.
func (s *sheet) value() (value string) {
	x, kind := s.xml, s.xml.Attribute("t")
	for depth := x.Depth(); x.Next(depth); {
		switch x.Name {
		case "v":
			if saved := x.Text(); saved != "" || kind == "str" {
				value = saved
			}
		case "is":
			value = richText(x)
		case "f":
			value = "=" + x.Text() // unless a value follows
		}
	}
	if kind == "b" {
		return map[string]string{"0": "FALSE", "1": "TRUE"}[value]
	} else if kind != "s" || value == "" {
		return value
	}
	switch n, err := strconv.Atoi(value); {
	case err != nil || n < 0 || n >= len(s.book.ends):
		x.Fail(errDamagedPart(s.part))
		return ""
	case n == 0:
		return s.book.shared.String()[:s.book.ends[0]]
	default:
		return s.book.shared.String()[s.book.ends[n-1]:s.book.ends[n]]
	}
}
