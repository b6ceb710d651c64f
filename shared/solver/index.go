package solver

import "github.com/tcpsm/tcpsm/shared/internal/search"

// Index is what a search builds to find those of its points that lie in one region. That takes most of
// its memory, and for an easy curve most of its time, so searches among the same points can share it.
type Index struct{ in *search.Instance }

// Indexes returns those that the search needs. Most have one. They are built when a part is first run.
func (s *Search) Indexes() []Index {
	indexes := make([]Index, len(s.regions))
	for i, r := range s.regions {
		indexes[i] = Index{r.in}
	}
	return indexes
}

// Len returns the number of points in the index.
func (x Index) Len() int { return x.in.Region.Len() }

// Adopt makes the search of x use another search's index, if that is equal, and reports whether it is.
// The two problems must share their slice of points, and no part of x's search may have run yet.
func (x Index) Adopt(other Index) bool { return x.in.Adopt(other.in) }

// Build builds the index now.
func (x Index) Build() { x.in.Centred() }
