package tables

import (
	"strings"
)

// The first rows of a table decide its layout, and all others must then fit it.
const (
	sampleRows  = 64
	sampleBytes = 1 << 20
	// mostComments is the number of those above the data that are kept, since one may be the header.
	mostComments = 1000
)

// sample is the first rows of a text.
type sample struct {
	plain    []row
	marked   []row // those, and the comments that may be rows whose name begins with #
	comments []row
	all      bool // the text has no more
}

func takeSample(l rowReader) (s sample) {
	for size := sampleBytes / 8; ; size *= 4 {
		ahead, all := l.Ahead(size)
		s = sample{}
		if s.fill(rowReader{ahead, l.noComments}) || all || l.Err() != nil {
			s.all = all && len(s.plain) < sampleRows
			return s
		}
	}
}

func (s *sample) fill(l rowReader) (enough bool) {
	for size := 0; len(s.plain) < sampleRows && (size < sampleBytes || len(s.marked) <= 3); {
		r, found := l.next()
		switch {
		case !found:
			return false
		case r.isComment && len(s.plain) < 3 && len(s.comments) < mostComments:
			s.comments = append(s.comments, r)
		}
		if !r.isComment && (len(s.plain) > 0 || !strings.HasPrefix(strings.Trim(r.text, `"`), "sep=")) { // Excel's hint
			s.plain = append(s.plain, r)
		} else if !r.isComment || !mayBeNamed(r.text) {
			continue
		}
		s.marked, size = append(s.marked, r), size+len(r.text)
	}
	return true
}

// mayBeNamed matches a comment that has a name right at its mark, and then numbers: #3,1.5,2 but not #1.5,2.
func mayBeNamed(comment string) bool {
	text, apart := uncommented(comment)
	words := strings.FieldsFunc(text[:min(len(text), 200)], isFiller)
	return !apart && len(words) > 2 && countValues(words[1:]) > 1 && (!strings.Contains(words[0], ".") || countValues(words[:1]) == 0)
}
