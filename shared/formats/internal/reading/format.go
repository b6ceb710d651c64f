package reading

import (
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/source"
)

// Format is a kind of file.
type Format struct {
	Name       string // as the selector format takes it
	Extensions []string
	// Binary formats are recognised first, by their bytes. The others get their start and their source decoded.
	Binary bool
	// Either says of a binary format that it has a form in text too, so that its extension counts for a text.
	Either  bool
	Matches func(Start) bool // nil for the format that any other text is taken for
	Read    func(*Reading) error
}

// Start is what a format is recognised by.
type Start struct {
	Head    string // the first bytes, or the first text without the blanks before it
	Ext     string
	Size    int64           // -1 if unknown
	Root    string          // the first element, if it is XML
	Archive *source.Archive // if it is a zip file
}

// Lines returns the first lines. The last may be cut.
func (s Start) Lines() []string {
	const sniffed = 4096
	return strings.FieldsFunc(s.Head[:min(len(s.Head), sniffed)], func(c rune) bool { return c == '\n' || c == '\r' })
}

// Begins matches a file that begins with one of some signatures.
func Begins(signatures ...string) func(Start) bool {
	return func(s Start) bool {
		return slices.ContainsFunc(signatures, func(signature string) bool { return strings.HasPrefix(s.Head, signature) })
	}
}

// Rooted matches XML by its first element.
func Rooted(names ...string) func(Start) bool {
	return func(s Start) bool { return slices.Contains(names, s.Root) }
}
