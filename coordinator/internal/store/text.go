package store

import (
	"strings"
	"unicode/utf8"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

// checkText refuses what Postgres cannot hold as text.
func checkText(text string) error {
	if !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		return invalid.Errorf("%.100q is not valid text", text)
	}
	return nil
}

// storable makes text from a worker fit for a column, so that it cannot fail a transaction.
func storable(text string) string {
	const longest = 2000
	return strings.ReplaceAll(strings.ToValidUTF8(text[:min(len(text), longest)], "?"), "\x00", "?")
}
