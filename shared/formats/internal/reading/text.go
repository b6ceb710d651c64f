package reading

import (
	"cmp"
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/tcpsm/tcpsm/internal/text"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// Decode makes the source UTF-8, or a code page that scanners mend. It is for a reader of text, before it
// reads. The selector counts first, then a byte-order mark, then what XML declares.
func (r *Reading) Decode() error {
	head := r.Head(200)
	from := cmp.Or(text.Wide(head), declared(head))
	if name := r.Selector.Text("encoding"); name != "" {
		var err error
		if from, err = htmlindex.Get(name); err != nil {
			return fmt.Errorf("unknown encoding %.40q; names are like windows-1251, shift_jis or utf-16le", name)
		}
	}
	if from != nil {
		r.Source = r.Through(from.NewDecoder().Reader(r.Source))
	}
	return nil
}

// declared leaves out Unicode, since a file that is saved again keeps its declaration, and Windows-1252,
// which is the guess in any case.
func declared(head string) encoding.Encoding {
	declaration, _, _ := strings.Cut(head, "?>")
	_, name, found := strings.Cut(declaration, "encoding=")
	if words := strings.FieldsFunc(name, func(c rune) bool { return c == '"' || c == '\'' }); found && len(words) > 0 && strings.HasPrefix(head, "<?xml") {
		from, _ := htmlindex.Get(words[0])
		if name, _ = htmlindex.Name(from); !strings.HasPrefix(name, "utf-") && name != "windows-1252" {
			return from
		}
	}
	return nil
}

// Text returns a cursor at the start of the source.
func (r *Reading) Text() *scan.Cursor { return scan.New(r.Source, 1, r.Room) }
