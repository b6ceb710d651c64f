// Package text turns what editors and spreadsheets save into UTF-8.
package text

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// fence is what Markdown puts around a text, and what is often copied with it.
const fence = "```"

// Unmarked returns the start of a text in UTF-8 without byte-order marks, and with a fence's line empty.
func Unmarked(s string) string {
	s = strings.TrimLeft(s, "\uFEFF")
	if end := strings.IndexAny(s[:min(len(s), 40)], "\r\n"); end > 0 && strings.HasPrefix(s, fence) {
		return s[end:]
	}
	return s
}

// Ended returns the end of a text without the Ctrl-Z of DOS, or a fence.
func Ended(s string) string {
	s = strings.TrimSuffix(s, "\x1a")
	if before, is := strings.CutSuffix(strings.TrimRight(s, "\r\n"), fence); is && (before == "" || before[len(before)-1] < ' ') {
		return before
	}
	return s
}

// Wide returns the UTF-16 or UTF-32 that a file's start shows, or nil for any other encoding.
func Wide(head string) encoding.Encoding {
	switch {
	case strings.HasPrefix(head, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(head, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(head, "\xff\xfe") || len(head) >= 4 && head[0] != 0 && head[1] == 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(head, "\xfe\xff") || len(head) >= 4 && head[1] != 0 && head[0] == 0 && head[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// Mend takes a text that is not UTF-8 as Windows-1252. Digits are the same in every legacy code page,
// so a wrong guess can garble a name but never a number.
func Mend(s string) string {
	if !utf8.ValidString(s) {
		s, _ = charmap.Windows1252.NewDecoder().String(s) // every byte has a meaning
	}
	return s
}

// Decode returns a whole small file as UTF-8, with \n between its lines and without the marks at its ends.
func Decode(data []byte) string {
	s := string(data)
	if wide := Wide(s); wide != nil {
		s, _ = wide.NewDecoder().String(s) // what is wrong becomes U+FFFD
	}
	s = Mend(Ended(Unmarked(s)))
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(s)
}
