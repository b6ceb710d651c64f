package reading

import (
	"errors"
	"fmt"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// Each is the value of the selector curve that takes a file apart.
const Each = "*"

// Piece is one of the curves that Each gives: a group, all the lines of a feature that has a name, or else one line.
type Piece struct {
	Number int // of its first line, or of its group
	Name   string
	Lines  int
	Points geometry.Points
}

// pieces says which of the points that are kept belong together.
type pieces struct {
	list      []Piece
	owners    []int32 // for each point, its place in the list
	inFeature bool    // the last piece is of the current feature
}

// assign gives the last points that were kept to a piece.
func (s *Shapes) assign(p part, continues bool) {
	r, e := s.r, &s.r.pieces
	number, name, at := r.CurveCount, s.name(), len(e.list)-1
	if s.group != "" {
		number, at = s.lastGroup, s.lastGroup-1
	} else if !continues && (!e.inFeature || name == "") {
		at++
	}
	if at == maxGroups {
		r.Fail(fmt.Errorf("it has more than the limit of %d curves for #curve=*", maxGroups))
		return
	} else if at == len(e.list) {
		e.list = append(e.list, Piece{Number: number, Name: shortName(name)})
	}
	if e.inFeature = true; s.group == "" && !continues {
		e.list[at].Lines++
	}
	for range p.stored {
		e.owners = append(e.owners, int32(at))
	}
}

// Pieces takes apart what Finish returned for Each. A curve whose points are all missing is left out.
func (r *Reading) Pieces(all geometry.Points) (pieces []Piece, err error) {
	e := &r.pieces
	if len(e.owners) != all.Len() || r.Transposed {
		return nil, errors.New("its points are in columns, so #curve=* cannot take it apart")
	}
	sizes, joined := make([]int, len(e.list)), 0
	for _, at := range e.owners {
		sizes[at] += all.Dim
	}
	for row, at := range e.owners {
		p := &e.list[at].Points
		if p.Coords == nil {
			*p = geometry.Points{Dim: all.Dim, Coords: make([]float64, 0, sizes[at])}
		}
		p.Coords = append(p.Coords, all.At(row)...)
	}
	for _, p := range e.list {
		if p.Points.Coords != nil {
			pieces = append(pieces, p)
		}
		if p.Lines > 1 {
			joined++
		}
	}
	if joined > 0 && r.AsCurve {
		r.Note("took %s, and joined the lines of %s in their order, as #curve=NAME does", Count(len(pieces), "curve"), Count(joined, "named feature"))
	}
	return pieces, nil
}
