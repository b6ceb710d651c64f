package scan

import (
	"errors"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/internal/text"
)

// Lines reads a text line by line, with any line ends.
type Lines struct {
	Number int // of the last line read

	cursor *Cursor
	rest   string // further lines, after a lone \r
}

// Lines reads on by lines. The cursor must be at the start of one.
func (c *Cursor) Lines() *Lines { return &Lines{Number: c.Line() - 1, cursor: c} }

// Next returns the next line in UTF-8.
func (l *Lines) Next() (line string, found bool) {
	c := l.cursor
	if line, l.rest = l.rest, ""; line == "" {
		if line, found = c.until(c.newline[0]); !found && line == "" {
			return "", false
		}
		if c.Pass(1); c.newline == "\r" && strings.HasPrefix(c.Ahead(1), "\n") {
			c.Pass(1)
		}
		for strings.HasSuffix(line, "\r") {
			line = line[:len(line)-1]
		}
	}
	if at := strings.IndexByte(line, '\r'^'\n'^c.newline[0]); at >= 0 { // the other of the two
		line, l.rest = line[:at], line[at+1:]
	}
	l.Number++
	return text.Mend(line), true
}

// Ahead returns a copy that reads about the next n bytes, and reports whether those are all that are left.
func (l *Lines) Ahead(n int) (ahead *Lines, all bool) {
	c := l.cursor
	rest := c.Ahead(n)
	if all = c.stream == nil; !all {
		rest = rest[:strings.LastIndexAny(rest, "\r\n")+1]
	}
	return &Lines{Number: l.Number, cursor: &Cursor{buf: rest, newline: c.newline}, rest: l.rest}, all
}

// Words returns the words of the next line that has any, in a slice that is used again. They end where
// a comment begins, unless that is "".
func (l *Lines) Words(words []string, comment string) []string {
	for words = words[:0]; len(words) == 0; {
		line, found := l.Next()
		if !found {
			break
		}
		if comment != "" {
			line, _, _ = strings.Cut(line, comment)
		}
		words = SplitBlanks(words, line)
	}
	return words
}

// Err returns the error that ended the lines.
func (l *Lines) Err() error { return l.cursor.err }

// Errorf returns an error at the last line read, or else the one that ended the lines.
func (l *Lines) Errorf(format string, args ...any) error {
	if err := l.Err(); err != nil {
		return err
	}
	return ErrorAt(l.Number, format, args...)
}

// Numbers fills a point from some words of the last line read.
func (l *Lines) Numbers(point []float64, words ...string) error {
	for d, word := range words {
		var isNumber bool
		if point[d], isNumber = Number(word); !isNumber {
			return l.Errorf("%.40q is not a number", word)
		}
	}
	return nil
}

// SplitBlanks is strings.Fields for ASCII blanks, into a slice that is used again.
func SplitBlanks(words []string, line string) []string {
	words, start := words[:0], -1
	for i := 0; i <= len(line); i++ {
		if blank := i == len(line) || line[i] <= ' '; !blank && start < 0 {
			start = i
		} else if blank && start >= 0 {
			words, start = append(words, line[start:i]), -1
		}
	}
	return words
}

// Number parses a decimal number. It takes an overflow as infinite, and refuses the hexadecimal that
// ParseFloat allows.
func Number(word string) (x float64, isNumber bool) {
	x, err := strconv.ParseFloat(word, 64)
	hexadecimal := len(word) > 2 && (word[1]|0x20 == 'x' || word[2]|0x20 == 'x')
	return x, (err == nil || errors.Is(err, strconv.ErrRange)) && !hexadecimal
}
