package formats_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// reads is a file with its right reading.
type reads struct {
	name    string // with any selector; it begins with "curve " if it is read as one
	content string
	want    string // the points, like "1 2; 3 4", with ° before angles; or "!" and a part of the error
	note    string // a part of the notes, or "-" if there must be none
}

func (c reads) parts() (name, selector string, as formats.Role) {
	name, isCurve := strings.CutPrefix(c.name, "curve ")
	name, selector, _ = strings.Cut(name, "#")
	return name, selector, map[bool]formats.Role{true: formats.AsCurve}[isCurve]
}

func describe(f formats.File) string {
	var points []string
	for point := range slices.Chunk(f.Points.Coords, f.Points.Dim) {
		points = append(points, strings.Trim(fmt.Sprintf("%.9g", point), "[]"))
	}
	return map[bool]string{true: "°"}[f.Geographic] + strings.Join(points, "; ")
}

func checkAll(t *testing.T, cases []reads) {
	t.Helper()
	for _, c := range cases {
		name, selector, as := c.parts()
		f, err := formats.ReadBytes(t.Context(), name, selector, []byte(c.content), as)
		c.check(t, f, err)
	}
}

func (c reads) check(t *testing.T, f formats.File, err error) {
	t.Helper()
	notes := strings.Join(f.Notes, "\n")
	switch want, refused := strings.CutPrefix(c.want, "!"); {
	case refused && errors.Is(err, solver.ErrInvalid) && strings.Contains(err.Error(), want):
	case err != nil:
		t.Errorf("%s: %v; want %s", c.name, err, c.want)
	case describe(f) != c.want || c.note == "-" && notes != "" || c.note != "-" && !strings.Contains(notes, c.note):
		t.Errorf("%s: got %.200s with %q; want %s with %q", c.name, describe(f), notes, c.want, c.note)
	}
}

// archive returns a zip file of names and contents, in turn.
func archive(files ...string) string {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for file := range slices.Chunk(files, 2) {
		to, _ := w.Create(file[0])
		_, _ = to.Write([]byte(file[1]))
	}
	_ = w.Close()
	return packed.String()
}

// rowsOf repeats a line, in which %[1]d counts from 0.
func rowsOf(n int, line string) (text string) {
	for i := range n {
		text += fmt.Sprintf(line, i)
	}
	return strings.TrimSuffix(text, "; ")
}
