package clouds

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// OFF is Geomview's object file format, in text.
var OFF = reading.Format{Name: "off", Extensions: []string{".off", ".coff", ".noff"}, Read: readOFF, Matches: func(s reading.Start) bool {
	words := scan.String(s.Head, 1).Lines().Words(nil, "#")
	if len(words) == 0 {
		return false
	}
	_, rest, found := offKeyword(words[0])
	return found && strings.Trim(rest+strings.Join(words[1:], ""), "0123456789BINARY") == ""
}}

// offKeyword cuts [ST][C][N][4][n]OFF off a word. ModelNet has the first count right behind it.
func offKeyword(word string) (flags, rest string, found bool) {
	flags, rest, found = strings.Cut(word, "OFF")
	return flags, rest, found && strings.Trim(flags, "STCN4n") == ""
}

func readOFF(r *reading.Reading) error {
	l := r.Text().Lines()
	words, flags := l.Words(nil, "#"), ""
	if len(words) > 0 {
		if keyword, rest, found := offKeyword(words[0]); found { // it is optional
			flags, words = keyword, strings.Fields(rest+" "+strings.Join(words[1:], " "))
		}
	}
	number := func() (int, error) {
		if len(words) == 0 {
			words = l.Words(nil, "#")
		}
		n, err := strconv.ParseUint(strings.Join(words[:min(1, len(words))], ""), 10, 40)
		if err != nil {
			return 0, l.Errorf("expected the numbers of vertices and faces, not %.40q; only OFF in text is read", strings.Join(words, " "))
		}
		words = words[1:]
		return int(n), nil
	}
	dim, err := 3, error(nil)
	if strings.Contains(flags, "n") {
		if dim, err = number(); err == nil && (dim < 1 || dim > reading.MaxDimension) {
			err = l.Errorf("%w", reading.TooManyDimensions(dim))
		}
	}
	count, errCount := number()
	if err = cmp.Or(err, errCount); err != nil {
		return err
	}
	return readOFFVertices(r, l, count, dim, strings.Contains(flags, "4"))
}

// readOFFVertices passes over normals and colours. A homogeneous vertex ends in its divisor.
func readOFFVertices(r *reading.Reading, l *scan.Lines, count, dim int, homogeneous bool) error {
	var words []string
	point := make([]float64, dim, dim+1)
	if homogeneous {
		point = point[:dim+1]
	}
	err := r.Expect(count, dim, dim)
	for i := 0; i < count && err == nil; i++ {
		if words = l.Words(words, "#"); len(words) == 0 {
			return l.Errorf("%w", rows.CutShort(i, count))
		} else if len(words) < len(point) {
			return l.Errorf("a vertex needs %d coordinates, not %d", len(point), len(words))
		}
		err = l.Numbers(point, words[:len(point)]...)
		for d := 0; homogeneous && d < dim; d++ {
			point[d] /= point[dim]
		}
		r.Add(l.Number, point[:dim]...)
	}
	return err
}
