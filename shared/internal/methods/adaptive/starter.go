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
	// The matcher is set for one set of a round, and for what that seeks.
	round  search.Round
	sought *correspond.Search
	set    int
}

func newStarter(t *search.Thread) *starter {
	return &starter{thread: t, matcher: correspond.NewMatcher(t.In.Tree())}
}

func (s *starter) matchesVertices(stage int) bool {
	return s.thread.In.Version.Discrete || stage != stageProof
}

// seek returns the problem that a stage matches.
func (s *starter) seek(stage int, eps float64) *correspond.Search {
	s.thread.Limits.Work += workSeek
	space := s.thread.In.Space
	sought := &correspond.Search{Space: space, Family: space.Family, Eps: eps, Outliers: s.thread.In.Version.Outliers}
	sought.Marks, sought.Corners = landmarksOf(s.thread.In, s.matchesVertices(stage), eps), !s.matchesVertices(stage)
	if stage == stageNarrow {
		scale := vec.Clamp(1, space.MinScale, space.MaxScale)
		sought.Family = transform.Family{Translates: true, Rotates: true, MinScale: scale, MaxScale: scale}
	}
	return sought
}

// choose gives a round its sets of landmarks, of which it has none if there are too few. They travel with its
// parts, whose ranges add up to a proof only if all of them mean the same ones.
func (s *starter) choose(round search.Round) search.Round {
	s.sought, s.set = s.seek(round.Stage, round.Epsilon+s.thread.In.Margin), -1
	switch sought := s.sought; {
	case sought.Outliers == 0:
		round.Sets = new(sought.Beginning())
	case s.matchesVertices(round.Stage):
		round.Sets = new(sought.Ordered(landmark.VertexSets(sought.Space.Curve, sought.Family.Shears, sought.Outliers)))
	default:
		round.Sets = new(sought.Ordered(landmark.CornerSets(sought.Space, sought.Eps, sought.Outliers)))
	}
	s.round = round
	return round
}

// aim prepares for a round at a distance that is at most the one that it was chosen for.
func (s *starter) aim(round search.Round, eps float64) {
	if round.Stage != s.round.Stage || round.Sets != s.round.Sets || eps > s.sought.Eps || eps < renewAt*s.sought.Eps {
		s.round, s.sought, s.set = round, s.seek(round.Stage, eps), -1
	}
}

// cells returns those that hold the matches of one number of the round, until the next call.
func (s *starter) cells(number int, limit int64) []transform.Cell {
	points := s.thread.In.Centred().Len()
	if set := number / points; set != s.set {
		if s.set >= 0 {
			s.thread.Limits.Work += workSeek
		}
		s.set = set
		s.matcher.Seek(s.sought, (*s.round.Sets)[set])
	}
	cells, work := s.matcher.Cells(number%points, limit)
	s.thread.Limits.Work += work
	s.thread.Samples += s.matcher.Branches()
	return cells
}
