package adaptive

import (
	"github.com/tcpsm/tcpsm/shared/internal/corner"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
)

// fate is what a branch assumes of a vertex, and which assumption that is.
type fate struct {
	kept, dropped bool
	owner         blame
}

// fates is the choice of outliers in a branch of a refutation.
type fates struct {
	of    []fate
	spare int   // how many more may be dropped
	drops blame // the owners of those that are
}

// reset leaves only what the cell demands, for which no assumption is to blame.
func (s *fates) reset(outliers int, d cpsm.Demand) {
	clear(s.of)
	for i := d.First; i < d.End; i++ {
		s.of[i].kept = true
	}
	for _, i := range d.Lost {
		s.of[i] = fate{dropped: true}
	}
	s.spare, s.drops = outliers-len(d.Lost), 0
}

// around returns a vertex and the nearest two beside it that are not dropped, and the owners of those between.
func (s *fates) around(i int) (vertices [3]int, between blame) {
	vertices = [3]int{corner.None, i, corner.None}
	for _, step := range [2]int{-1, 1} {
		next := i + step
		for ; next >= 0 && next < len(s.of) && s.of[next].dropped; next += step {
			between |= s.of[next].owner
		}
		if next >= 0 && next < len(s.of) {
			vertices[1+step] = next
		}
	}
	return vertices, between
}

// open reports whether a vertex that is not dropped may yet be, and if not, what is to blame.
func (s *fates) open(i int) (_ bool, why blame) {
	switch {
	case i == corner.None:
		return false, 0
	case s.of[i].kept:
		return false, s.of[i].owner
	case s.spare == 0:
		return false, s.drops
	}
	return true, 0
}

func (s *fates) drop(i int, owner blame) {
	s.of[i], s.spare, s.drops = fate{dropped: true, owner: owner}, s.spare-1, s.drops|owner
}

// release takes back what was assumed of a vertex.
func (s *fates) release(i int) {
	if s.of[i].dropped {
		s.spare, s.drops = s.spare+1, s.drops&^s.of[i].owner
	}
	s.of[i] = fate{}
}
