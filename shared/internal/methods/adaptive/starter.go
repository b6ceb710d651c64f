package adaptive

import (
	"github.com/tcpsm/tcpsm/shared/internal/correspond"
	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// mostPerPoint is the work, some 20 ms, after which a first point is left to the cells.
const mostPerPoint = 1 << 22

// starter gives a round its first cells, from the correspondences of landmarks and points.
type starter struct {
	thread  *search.Thread
	matcher *correspond.Matcher
	round   search.Round // what the matcher is set for
	eps     float64
}

func newStarter(t *search.Thread) *starter {
	return &starter{thread: t, matcher: correspond.NewMatcher(t.In.Tree())}
}

// sought returns the problem that a stage matches.
func (s *starter) sought(stage int, eps float64) *correspond.Search {
	s.thread.Limits.Work += workSeek
	space := s.thread.In.Space
	sought := &correspond.Search{Space: space, Family: space.Family, Eps: eps}
	if stage == stageProof {
		sought.Marks = landmarksOf(s.thread.In, eps)
	} else {
		sought.Marks = landmark.Vertices(space.Curve)
	}
	if stage == stageNarrow {
		scale := vec.Clamp(1, space.MinScale, space.MaxScale)
		sought.Family = transform.Family{Translates: true, Rotates: true, MinScale: scale, MaxScale: scale}
	}
	return sought
}

// choose gives a round its first landmark. That travels with its parts, whose ranges add up to a
// proof only if all of them mean the same one.
func (s *starter) choose(round search.Round) search.Round {
	eps := round.Epsilon + s.thread.In.Margin
	sought := s.sought(round.Stage, eps)
	first := sought.First()
	round.First = &first
	s.matcher.Seek(sought, first)
	s.round, s.eps = round, eps
	return round
}

// aim prepares for a round at a distance that is at most the one that it was chosen for.
func (s *starter) aim(round search.Round, eps float64) {
	if round.Stage != s.round.Stage || round.First != s.round.First || eps > s.eps || eps < renewAt*s.eps {
		s.matcher.Seek(s.sought(round.Stage, eps), *round.First)
		s.round, s.eps = round, eps
	}
}

// cells returns those that hold the matches with a point for the first landmark, until the next call.
func (s *starter) cells(point int, limit int64) []transform.Cell {
	cells, work := s.matcher.Cells(point, limit)
	s.thread.Limits.Work += work
	s.thread.Samples += s.matcher.Branches
	s.matcher.Branches = 0
	return cells
}
