package reader

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decode moves Data to Text. Digits are the same in every legacy code page, so a wrong guess at
// one can garble a column's name but never a coordinate.
func (r *Reading) decode() (err error) {
	data, from := r.Data, guessEncoding(r.Data)
	if name := r.Selector.Text("encoding"); name != "" {
		if from, err = htmlindex.Get(name); err != nil {
			return fmt.Errorf("unknown encoding %.40q; names are like windows-1251, shift_jis or utf-16le", name)
		}
	}
	if from != nil {
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return fmt.Errorf("decoding it: %w", err)
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return errors.New("it is binary, and of no format that tcpsm reads")
	}
	whole := unsafe.String(unsafe.SliceData(data), len(data)) // nothing writes to the bytes again
	text := strings.TrimSuffix(strings.TrimLeft(whole, "\uFEFF"), "\x1a")
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	if r.Text, r.Data = text, nil; strings.TrimSpace(text) == "" {
		return errors.New("the file is empty")
	}
	return nil
}

// guessEncoding returns nil for UTF-8.
func guessEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe") || len(data) >= 4 && data[0] != 0 && data[1] == 0 && data[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff") || len(data) >= 4 && data[1] != 0 && data[0] == 0 && data[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case !utf8.Valid(data):
		return charmap.Windows1252
	}
	return nil
}

// lines reads a text line by line. A copy reads on by itself.
type lines struct {
	rest   string
	number int // of the last line read
}

func (l *lines) next() (line string, found bool) {
	if l.rest == "" {
		return "", false
	}
	line, l.rest, _ = strings.Cut(l.rest, "\n")
	l.number++
	return line, true
}

// lineAt returns the line of a byte offset.
func lineAt(text string, offset int) int {
	return 1 + strings.Count(text[:max(0, min(offset, len(text)))], "\n")
}

// splitBlanks is strings.Fields for ASCII blanks, into a slice that is used again.
func splitBlanks(fields []string, line string) []string {
	fields, start := fields[:0], -1
	for i := 0; i <= len(line); i++ {
		if blank := i == len(line) || line[i] <= ' '; !blank && start < 0 {
			start = i
		} else if blank && start >= 0 {
			fields, start = append(fields, line[start:i]), -1
		}
	}
	return fields
}

// parseNumbers fills a point from plain decimal numbers.
func parseNumbers(point []float64, line int, fields ...string) (err error) {
	for d, field := range fields {
		if point[d], err = strconv.ParseFloat(strings.TrimSpace(field), 64); err != nil {
			return errorAt(line, "%.40q is not a number", field)
		}
	}
	return nil
}
