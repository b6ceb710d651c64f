package plot

import (
	"fmt"
	"slices"
)

const (
	// crossArm and crossWidth are in pixels.
	crossArm, crossWidth = 5, 2.2
	// A view widens for a dropped vertex that is within droppedReach times the match's size of it.
	droppedReach = 1
)

// showDropped widens the view of the match for the dropped vertices that would not make it a speck.
func (s *scene) showDropped() {
	if len(s.Result.Dropped) == 0 {
		return
	}
	s.entire = s.Result.Place(s.Problem.Curve)
	within, size := regionOf(s.Result.Distance+droppedReach*s.near.size(), s.placed), s.near.size()
	near := s.entire.Select(slices.DeleteFunc(slices.Clone(s.Result.Dropped), func(i int) bool { return !within.holds(s.entire.At(i)) }))
	if near.Len() > 0 {
		s.near = regionOf(s.Result.Distance+size/12, s.placed, near)
	}
}

func (s *scene) aboutDropped() string {
	count, outside := len(s.Result.Dropped), 0
	for _, i := range s.Result.Dropped {
		if !s.near.holds(s.entire.At(i)) {
			outside++
		}
	}
	switch {
	case outside > 0:
		return fmt.Sprintf("; dropped: %d, far off: %d", count, outside)
	case s.Result.Options.Outliers > 0:
		return fmt.Sprintf("; dropped: %d", count)
	}
	return ""
}

// markDropped draws a cross at each dropped vertex, and thin lines for the segments that went with it.
func (s *scene) markDropped(p panel, inside box) {
	var segments, crosses []line
	for _, i := range s.Result.Dropped[:min(len(s.Result.Dropped), maxDrawn)] {
		at := p.at(s.entire.At(i))
		for _, other := range [2]int{max(i-1, 0), min(i+1, s.entire.Len()-1)} {
			segments = append(segments, line{p.at(s.entire.At(other)), at})
		}
		crosses = append(crosses, cross(at)...)
	}
	if crosses != nil {
		s.stroke(segments, 0.8, purple, inside)
		s.stroke(crosses, crossWidth, purple, inside)
	}
}

func cross(at xy) []line {
	return []line{
		{xy{at.x - crossArm, at.y - crossArm}, xy{at.x + crossArm, at.y + crossArm}},
		{xy{at.x - crossArm, at.y + crossArm}, xy{at.x + crossArm, at.y - crossArm}},
	}
}
