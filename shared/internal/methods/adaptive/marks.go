package adaptive

import (
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

const (
	// renewAt is the share of their distance at which landmarks are replaced by smaller ones.
	renewAt = 0.95
	// workSeek is the work of finding landmarks and putting them in order.
	workSeek = 5000
)

// marks keeps the landmarks for the distance that is being proven.
type marks struct {
	thread *search.Thread
	eps    float64 // that they hold for
	placed *landmark.Placed
	check  cpsm.Check // of those, made when first needed
}

func (m *marks) at(eps float64) *landmark.Placed {
	in := m.thread.In
	if m.placed == nil || !in.Version.Discrete && (eps > m.eps || eps < renewAt*m.eps) {
		m.thread.Limits.Work += workSeek
		m.eps, m.placed = eps, landmark.Place(in.Space, landmarksOf(in, in.Version.Discrete, eps)...)
		m.check = nil
	}
	return m.placed
}

// landmarksOf returns landmarks of which a match under a metric lacks no more than it may have outliers.
func landmarksOf(in *search.Instance, discrete bool, eps float64) []landmark.Landmark {
	switch outliers := in.Version.Outliers; {
	case discrete:
		return landmark.Vertices(in.Space.Curve)
	case outliers > 0:
		return landmark.Tolerant(in.Space, eps, outliers)
	}
	return landmark.Find(in.Space, eps)
}

// drops reports that too many landmarks have no point near them anywhere in the cell of a pose. That takes
// a few queries for one point, where the continuous check lists tubes and tries edges.
func (m *marks) drops(pose *transform.Pose, eps float64) bool {
	if m.at(eps).Follow(pose); m.check == nil {
		m.check = cpsm.Variant{Discrete: true, Outliers: m.thread.In.Version.Outliers}.New(m.placed.Len(), m.thread.In.Tree(), &m.thread.Limits)
	}
	return m.check.Within(m.placed, eps) == cpsm.No
}
