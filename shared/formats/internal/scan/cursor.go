// Package scan reads lines, JSON and XML from a stream, in bounded memory, and knows the line of each
// token. The standard decoders do neither, and refuse a file for a fault in a part that nobody needs.
//
// A scanner keeps its first error and then acts as if the text had ended. The strings that it returns
// stay valid, but each holds on to a block of the file: clone those that are kept.
package scan

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unsafe"

	"github.com/tcpsm/tcpsm/internal/text"
)

const (
	blockSize = 64 << 10
	maxDepth  = 200 // of nested values or elements
)

// LineError is an error at a line of the file, counted from 1.
type LineError struct {
	Line int
	Err  error
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *LineError) Unwrap() error { return e.Err }

// ErrorAt returns an error at a line, or for line 0 at none.
func ErrorAt(line int, format string, args ...any) error {
	if line == 0 {
		return fmt.Errorf(format, args...)
	}
	return &LineError{line, fmt.Errorf(format, args...)}
}

// Cursor is a place in a text.
type Cursor struct {
	stream io.Reader // nil at the end
	room   func() int
	buf    string
	pos    int
	base   int64 // the offset of buf in the stream
	err    error

	newline       string // "\r" in a text that has no "\n"
	line, counted int    // the line of buf[counted]
}

// New returns a cursor at the start of a stream, which is on the given line. No token may be longer
// than what room returns.
func New(stream io.Reader, line int, room func() int) *Cursor {
	c := &Cursor{stream: stream, room: room, line: line, newline: "\n"}
	c.more()
	c.start()
	return c
}

// String returns a cursor on a text that is in memory.
func String(s string, line int) *Cursor {
	c := &Cursor{buf: text.Ended(s), line: line, newline: "\n"}
	c.start()
	return c
}

func (c *Cursor) start() {
	c.pos = len(c.buf) - len(text.Unmarked(c.buf))
	if strings.Count(c.buf, "\r") > 2*strings.Count(c.buf, "\n")+2 {
		c.newline = "\r"
	}
}

// more drops what has been passed and adds a block. It reports whether there was one.
func (c *Cursor) more() bool {
	if c.stream == nil {
		return false
	}
	rest := c.buf[c.pos:]
	if len(rest) >= c.room() {
		c.pos = len(c.buf)
		c.Failf("a line or a value here is longer than the limit of %d MiB", c.room()>>20)
		return false
	}
	c.Line()
	block := make([]byte, len(rest)+max(blockSize, len(rest)))
	n, err := io.ReadFull(c.stream, block[copy(block, rest):])
	c.base, c.pos, c.counted = c.base+int64(c.pos), 0, 0
	c.buf = unsafe.String(unsafe.SliceData(block), len(rest)+n) // nothing writes to the block again
	if at := strings.IndexByte(c.buf[len(rest):], 0); at >= 0 {
		err = c.endAtPadding(len(rest) + at)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		c.stream, c.buf = nil, text.Ended(c.buf)
	} else if err != nil {
		c.Fail(err)
	}
	return len(c.buf) > len(rest)
}

// endAtPadding accepts zero bytes only after the last whole line, where loggers leave them.
func (c *Cursor) endAtPadding(at int) error {
	const padding = "\x00\x1a\r\n "
	tail, block := c.buf[at:], make([]byte, blockSize)
	c.buf = c.buf[:at]
	for at+int(c.base) > 0 && (at == 0 || c.buf[at-1] <= ' ') && strings.Trim(tail, padding) == "" {
		n, err := c.stream.Read(block)
		if n == 0 && err != nil {
			return err
		}
		tail = string(block[:n])
	}
	if c.pos = at; c.Line() > 1 && !strings.ContainsFunc(c.buf, func(r rune) bool { return r < '\t' }) {
		return ErrorAt(c.Line(), "it has a zero byte, which no text has: it is damaged, or binary")
	}
	return errors.New("it is binary, and of no format that tcpsm reads")
}

// Fail keeps an error unless there is one, and ends the text.
func (c *Cursor) Fail(err error) {
	if c.err == nil && err != nil {
		c.Line()
		c.err, c.stream, c.buf, c.pos, c.counted = err, nil, "", 0, 0
	}
}

// Failf fails at the current line.
func (c *Cursor) Failf(format string, args ...any) { c.Fail(ErrorAt(c.Line(), format, args...)) }

// Err returns the first error.
func (c *Cursor) Err() error { return c.err }

// Line returns the current line.
func (c *Cursor) Line() int {
	if c.pos > c.counted && c.line > 0 {
		c.line, c.counted = c.line+strings.Count(c.buf[c.counted:c.pos], c.newline), c.pos
	}
	return c.line
}

// Offset returns the number of bytes that have been passed.
func (c *Cursor) Offset() int64 { return c.base + int64(c.pos) }

// Ahead returns at least the next n bytes, or all that are left, without passing them.
func (c *Cursor) Ahead(n int) string {
	for len(c.buf)-c.pos < n {
		if !c.more() {
			break
		}
	}
	return c.buf[c.pos:]
}

// Pass moves over n bytes that Ahead or Peek has shown.
func (c *Cursor) Pass(n int) { c.pos = min(c.pos+n, len(c.buf)) }

// Peek passes blanks and control characters, and returns the next byte, or 0 at the end.
func (c *Cursor) Peek() byte {
	for {
		for ; c.pos < len(c.buf); c.pos++ {
			if b := c.buf[c.pos]; b > ' ' {
				return b
			}
		}
		if !c.more() {
			return 0
		}
	}
}

// Take passes the next byte that is no blank, if it is b.
func (c *Cursor) Take(b byte) bool {
	is := c.Peek() == b
	if is {
		c.pos++
	}
	return is
}

// Stops is the bytes that end a word.
type Stops [256]bool

// Blanks returns blanks and control characters, and some more bytes.
func Blanks(and string) *Stops {
	var s Stops
	for b := range s {
		s[b] = b <= ' ' || strings.IndexByte(and, byte(b)) >= 0
	}
	return &s
}

// Word passes and returns all before the next stop.
func (c *Cursor) Word(stops *Stops) string {
	for n := 0; ; {
		rest := c.buf[c.pos:]
		for n < len(rest) && !stops[rest[n]] {
			n++
		}
		if n < len(rest) || !c.more() {
			word := c.buf[c.pos:min(c.pos+n, len(c.buf))]
			c.pos += len(word)
			return word
		}
	}
}

// until passes and returns all before the next b, or else all that is left.
func (c *Cursor) until(b byte) (before string, found bool) {
	for n := 0; ; {
		rest := c.buf[c.pos:]
		if at := strings.IndexByte(rest[n:], b); at >= 0 {
			c.pos += n + at
			return rest[:n+at], true
		}
		if n = len(rest); !c.more() {
			before, c.pos = c.buf[c.pos:], len(c.buf)
			return before, false
		}
	}
}

// passOver passes all up to and with the next end, however far that is.
func (c *Cursor) passOver(end string) (found bool) {
	for {
		if at := strings.Index(c.buf[c.pos:], end); at >= 0 {
			c.pos += at + len(end)
			return true
		}
		if c.pos = max(c.pos, len(c.buf)-len(end)+1); !c.more() {
			c.pos = len(c.buf)
			return false
		}
	}
}

// Found describes what comes next, for an error.
func (c *Cursor) Found() string {
	if c.Peek() == 0 {
		return "the end"
	}
	next, _, _ := strings.Cut(strings.ReplaceAll(c.buf[c.pos:min(c.pos+80, len(c.buf))], "\r", "\n"), "\n")
	return fmt.Sprintf("%.20q", next)
}
