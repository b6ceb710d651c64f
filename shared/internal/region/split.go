package region

import (
	"slices"

	"github.com/tcpsm/tcpsm/internal/stray"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

const (
	// room widens every length that is compared, by far more than its rounding.
	room = 1 + 0x1p-10
	// Groups get frames of their own if those are at most 1/groupGain the size of the one they have.
	groupGain = 2
	// The scales below 1/bandGain of the largest get regions of their own, if that makes their frames
	// bandGain times smaller.
	bandGain = 16
)

// Problem is what decides the regions.
type Problem struct {
	Curve, Points geometry.Points
	Family        transform.Family
	Pivot         []float64 // for a family that does not translate
	Whole         bool      // a path visits every point
	Outliers      int       // how many vertices a match may drop
}

func (p *Problem) fillScales() {
	if !p.Family.Scales {
		p.Family.MinScale, p.Family.MaxScale = 1, 1
	}
}

// Split returns the limit, and regions that together hold a best match. The first holds a match within
// the limit. The group is that of all points.
func Split(p Problem, all Group) (regions []Region, limit float64) {
	if p.fillScales(); p.Family.Shears {
		// An affine map takes a straight curve nowhere that a similarity does not. Only one that is exactly
		// straight counts here, since its scales are then cut off and no margin covers the larger ones.
		dimensions, _ := thickness(p.Curve)
		p.Family.Shears = dimensions > 1
	}
	s := splitter{Problem: p, reach: newReach(&p, &all), typical: -1}
	return s.bands([]Group{all}, p.Family.MinScale, p.Family.MaxScale), s.reach.limit
}

type splitter struct {
	Problem
	reach   reach
	typical int // a row in the midst of the points, once it is needed
}

// bands returns the regions for a range of scales. A point that only a much enlarged curve can get to
// must not widen the frame of the smaller ones, so the range is divided where that happens.
func (s *splitter) bands(groups []Group, least, most float64) []Region {
	groups, most = s.usable(groups, least, most)
	if len(groups) == 0 {
		return nil
	}
	whole := s.regions(groups, least, most)
	// An affine map has several scales at once, which may lie on both sides of a division.
	for middle := most / bandGain; middle > least && !s.Whole && !s.Family.Shears; middle /= bandGain {
		if small, top := s.usable(groups, least, middle); bandGain*widest(s.regions(small, least, top)) < widest(whole) {
			lower := s.bands(small, least, top)
			if groups, most = s.usable(groups, middle, most); len(groups) == 0 {
				return lower
			}
			return append(lower, s.regions(groups, middle, most)...)
		}
	}
	return whole
}

// usable returns the points and the largest scale that a match within the limit can have, in a range
// of scales. Fewer points allow a smaller scale, and that fewer points.
func (s *splitter) usable(groups []Group, least, most float64) ([]Group, float64) {
	for again := true; again; {
		switch {
		case s.Whole:
		case s.Family.Translates:
			groups = s.parted(groups, s.reach.span(most))
		default:
			groups = s.reach.about(s.Points, &groups[0], least, most)
		}
		fitting := max(least, min(most, s.reach.largestScale(groups)))
		most, again = fitting, len(groups) > 0 && groupGain*fitting < most
	}
	return groups, most
}

// parted parts groups that are more than a gap apart, if that makes their frames much smaller.
//
// The path of a match within the limit stays in one group. If that has only one place, the match can be
// moved to any other point and is as good. So such groups are left out, but for that of a typical row.
func (s *splitter) parted(groups []Group, gap float64) []Group {
	if !slices.ContainsFunc(groups, func(g Group) bool { return g.diagonal() > gap }) {
		return groups
	}
	if s.typical < 0 {
		s.typical = stray.Typical(s.Points)
	}
	p := parter{points: s.Points, gap: gap, keep: s.typical}
	for _, g := range groups {
		p.part(g)
	}
	home := slices.IndexFunc(p.groups, func(g Group) bool { return p.holdsKept(&g) })
	p.groups[0], p.groups[home] = p.groups[home], p.groups[0]
	if groupGain*widest(layOut(p.groups, gap, s.Family)) > widest(layOut(groups, gap, s.Family)) {
		return groups
	}
	return p.groups
}

func (s *splitter) regions(groups []Group, least, most float64) []Region {
	family := s.Family
	family.MinScale, family.MaxScale = least, most
	return layOut(groups, s.reach.span(most), family)
}

// layOut gives the first group a region to itself, where it is searched as if there were no others.
// Those share one, since they may be many.
func layOut(groups []Group, gap float64, family transform.Family) []Region {
	regions := []Region{NewRegion(groups[:1], gap, family)}
	if len(groups) > 1 {
		regions = append(regions, NewRegion(groups[1:], gap, family))
	}
	return regions
}

func widest(regions []Region) (diagonal float64) {
	for i := range regions {
		diagonal = max(diagonal, regions[i].Diagonal())
	}
	return diagonal
}
