package freespace

import "math"

// Bracket holds a distance. Lower is proven, and a coupling is within Upper.
type Bracket struct{ Lower, Upper float64 }

// Finest is the least relative width that a bracket can be asked to have.
const Finest = 4 * widening

// Exactly is the gap of a measurement to the last digits.
func Exactly(distance float64) float64 { return Finest * distance }

const (
	// unbounded exceeds every distance, and its square is finite.
	unbounded = 1e100
	// After idleScans that have not halved the gap, the next is in its middle.
	idleScans = 2
	// After a refinement that leaves more than manyCells, a scan goes only boldShare of the way from the last path's own
	// distance to the upper bound. That is mostly enough, and the band that it enters is far narrower.
	manyCells, boldShare = 2048, 0.1
)

// measurement is a diagram, and what is known of its distance.
type measurement struct {
	diagram
	lower    float64
	tight    float64 // the distance at which the last path fits its outlines
	refined  bool    // since then
	open     float64 // what that exceeded the lower bound by when it was last halved
	idle     int     // the scans since then
	rounding float64 // a gap that scans cannot close
}

func (s *measurement) reset(lower float64) {
	s.lower, s.tight, s.refined, s.open, s.idle, s.rounding = lower, math.Inf(1), false, 0, 0, 0
}

// step scans once, and returns the new upper bound. If that is lower, best gets its path, unless it is nil.
func (s *measurement) step(upper, gap float64, best *traversal) float64 {
	s.eps, s.floor = s.choose(smaller(upper-larger(gap, s.rounding)/2, unbounded)), s.lower
	bound, found := s.find()
	if s.refined = false; !found {
		if !s.meter.stopped {
			s.lower, s.tight = s.eps, math.Inf(1)
		}
		return upper
	}
	s.lower = larger(s.lower, bound)
	s.tight = s.place(s.lower)
	if s.refined = s.review(s.tight * (1 + s.slop())); s.width < upper && best != nil {
		best.keep(&s.diagram)
	}
	if s.refined {
		s.refine()
	} else if s.width > s.eps {
		s.rounding = larger(2*s.rounding, 4*(s.width-s.eps))
	}
	return smaller(upper, s.width)
}

// choose returns the distance of the next scan, which is at most eps.
func (s *measurement) choose(eps float64) float64 {
	if open := smaller(s.tight, eps) - s.lower; open < s.open/2 || s.open == 0 {
		s.open, s.idle = open, 0
	} else if s.idle++; s.idle >= idleScans && open > (eps-s.lower)/4 {
		return s.lower + open/2
	}
	if s.refined && s.tight < eps && s.p.count()*s.q.count() > manyCells {
		return s.tight + boldShare*(eps-s.tight)
	}
	return eps
}

// slop is the share by which a path's leashes may exceed the distance that it fits at.
func (s *measurement) slop() float64 {
	if s.rule.Discrete {
		return 0
	}
	return widening
}
