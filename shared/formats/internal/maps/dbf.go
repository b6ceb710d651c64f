package maps

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/tcpsm/tcpsm/internal/text"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
)

// dbf is the dBASE table that has a record for each shape.
type dbf struct {
	body    *bufio.Reader
	record  []byte
	fields  []dbfField // those that can matter
	decoder *encoding.Decoder
}

type dbfField struct {
	name     string
	from, to int
}

var errDBF = errors.New("the .dbf beside it is damaged, or has fewer records than there are shapes")

// openDBF returns nil if there is none.
func openDBF(r *reading.Reading) (*dbf, error) {
	const entry = 32 // the size of the header, and of each field's description
	s, err := r.Sibling(".dbf")
	if s == nil {
		return nil, err
	}
	start := []byte(s.Head(entry))
	if len(start) < entry {
		return nil, errDBF
	}
	size := int(binary.LittleEndian.Uint16(start[8:]))
	head, t := s.Head(size), &dbf{record: make([]byte, binary.LittleEndian.Uint16(start[10:])), body: rows.Buffered(s)}
	if _, err := t.body.Discard(size); err != nil || len(t.record) == 0 {
		return nil, errDBF
	}
	if err := t.findEncoding(r); err != nil {
		return nil, err
	}
	for at, from := entry, 1; at+entry <= len(head) && head[at] != '\r'; at += entry {
		name, _, _ := strings.Cut(head[at:at+11], "\x00")
		f := dbfField{t.decode(name), from, from + int(head[at+16])}
		if from = f.to; f.to > len(t.record) {
			return nil, errDBF
		} else if r.Shapes().Wants(f.name) {
			t.fields = append(t.fields, f)
		}
	}
	return t, nil
}

// findEncoding follows the selector, or else the .cpg, which may have just the number of a code page.
func (t *dbf) findEncoding(r *reading.Reading) error {
	page, err := sidecar(r, ".cpg")
	given := r.Selector.Text("encoding")
	for _, name := range []string{cmp.Or(given, page), "windows-" + strings.TrimPrefix(page, "ANSI ")} {
		if from, unknown := htmlindex.Get(name); unknown == nil {
			t.decoder = from.NewDecoder()
			return err
		} else if given != "" {
			return fmt.Errorf("unknown encoding %.40q; names are like windows-1251 or shift_jis", given)
		}
	}
	return err
}

func (t *dbf) decode(s string) string {
	if s = strings.Trim(s, " \x00"); t.decoder != nil {
		s, _ = t.decoder.String(s) // what is wrong becomes U+FFFD
	}
	return text.Mend(s)
}

// next gives the current feature its properties.
func (t *dbf) next(shapes *reading.Shapes) (deleted bool, err error) {
	if t == nil {
		return false, nil
	}
	if _, err := io.ReadFull(t.body, t.record); err != nil {
		return false, errDBF
	}
	for _, f := range t.fields {
		shapes.Property(f.name, t.decode(string(t.record[f.from:f.to])))
	}
	return t.record[0] == '*', nil
}
