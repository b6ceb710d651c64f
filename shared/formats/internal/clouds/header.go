// Package clouds reads scans and meshes.
package clouds

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/tcpsm/tcpsm/internal/text"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

const maxHeaderLines = 10_000

// body is what follows a header of text: more text, or binary numbers.
type body struct {
	*bufio.Reader
	line   int // the last of the header
	offset int64
}

// readHeader calls each for the words of every line of a header, until that reports the last.
func readHeader(r *reading.Reading, each func(words []string) (last bool, err error)) (body, error) {
	if text.Wide(r.Head(4)) != nil { // the form in text, saved again
		if err := r.Decode(); err != nil {
			return body{}, err
		}
	}
	head, end := r.Head(200), byte('\n')
	if strings.Count(head, "\r") > 2 && !strings.Contains(head[:len(head)/4], "\n") && strings.Contains(r.Head(4096), "ascii") {
		end = '\r'
	}
	b := body{Reader: rows.Buffered(r.Source)}
	for b.line < maxHeaderLines {
		line, err := b.ReadSlice(end)
		if b.line++; len(line) == 0 || err != nil && !errors.Is(err, io.EOF) {
			break
		}
		b.offset += int64(len(line))
		words := scan.SplitBlanks(nil, text.Unmarked(string(line)))
		if len(words) == 0 {
			continue
		}
		if last, err := each(words); err != nil {
			return b, scan.ErrorAt(b.line, "%w", err)
		} else if last {
			return b, nil
		}
	}
	return b, errors.New("its header does not end")
}

func (b body) lines(r *reading.Reading) *scan.Lines { return scan.New(b, b.line+1, r.Room).Lines() }

// addTextRows adds count rows of a body in text. Blank lines do not count. Cells finds the columns among
// the words of a row. Without a table, the rows are passed over.
func addTextRows(l *scan.Lines, t *rows.Table, count int, cells func(words []string) ([]string, error)) (err error) {
	var words []string
	row := &rows.Texts{Notation: rows.Notation{Decimal: '.'}}
	for read := 0; read < count && err == nil; read++ {
		if words = l.Words(words, "#"); len(words) == 0 {
			return l.Errorf("%w", rows.CutShort(read, count))
		}
		if row.Cells, err = cells(words); err != nil {
			return l.Errorf("%w", err)
		}
		if t != nil {
			err = t.Add(l.Number, row)
		}
	}
	return cmp.Or(err, l.Err())
}
