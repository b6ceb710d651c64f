// Package correspond gives landmarks their points one by one, and keeps the ways that agree with
// the distances between them. Those pin the transformation before any rotation is tried.
//
// A match has a point within its radius of each placed landmark. So the distance of two such points
// differs from that of the placed landmarks by at most the sum of the radii, and that distance is
// the one on the curve times a scale of the family. Landmarks may share a point.
//
// With outliers a chain begins with a set that is intact, and may then skip as many landmarks as may fail.
// Where the curve has corners, it grows along those instead.
package correspond

import (
	"math/bits"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// Near a true match each landmark may have several points, and their combinations are too many to
// list. So with more survivors from one first point, fewer of their pairs are kept: all, then those
// that pin a transformation (and two more with outliers, whose first pairs lie too close), then the first alone.
// A shorter list of pairs stands for all that begin with it, which are then skipped.
const (
	fullSurvivors = 16
	baseSurvivors = 256
)

// With outliers, the points near a match have far more branches. In the plane their cells are cheaper after
// this much more work.
const mostInPlane = 1 << 16

// Work, in the unit of cpsm.Limits.
const (
	workBranch = 3
	workPin    = 150
)

// level is what is known about one landmark of the chain before any has a point.
type level struct {
	length, slack [maxDepth]float64 // to each earlier landmark, and the sum of the two radii
	// shares blend the earlier points into a position that is within reach of this one's. The reach
	// is 0 where that adds nothing to the distances.
	shares [maxDepth]float64
	reach  float64
}

// scales is the range of scales that the pairs so far allow.
type scales struct{ lo, hi float64 }

// effort is what one first point has taken, and may.
type effort struct{ work, until, branches int64 }

// branch counts one, and reports whether the limit allows it.
func (e *effort) branch(work int64) bool {
	e.work, e.branches = e.work+work, e.branches+1
	return e.work <= e.until
}

// Matcher finds the cells that hold the matches with a given point for the first landmark.
// It belongs to one goroutine.
type Matcher struct {
	space  *transform.Space
	family transform.Family
	pairs  []transform.Pair
	levels [maxDepth]level
	// The first certain landmarks hold. Of the rest, up to outliers may not; skipped has a bit for each of those.
	certain, outliers int
	skipped           uint32
	held              []transform.Pair
	neighbours        neighbours
	growth            growth
	grows             bool // from the certain landmarks

	effort
	survivors int
	cells     []transform.Cell
	pinned    []transform.Cell
	likely    transform.Sample
}

// NewMatcher returns a matcher that Seek has yet to set.
func NewMatcher(tree *spatial.Tree) *Matcher {
	m := &Matcher{neighbours: neighbours{tree: tree}}
	m.growth = growth{tree: tree, effort: &m.effort}
	return m
}

// Seek sets what is sought: the matches that have all landmarks of a set, which must hold for the search's distance.
func (m *Matcher) Seek(s *Search, set landmark.Set) {
	m.space, m.family, m.certain, m.outliers = s.Space, s.Family, len(set.Marks), s.Outliers
	m.pairs, _ = s.chain(set.Marks, maxDepth)
	m.grows = m.growth.seek(s, set)
	if m.outliers == 0 {
		m.certain = len(m.pairs)
	}
	m.neighbours.forget()
	for l := 1; l < len(m.pairs); l++ {
		at, p := &m.levels[l], m.pairs[l]
		for j, earlier := range m.pairs[:l] {
			at.length[j], at.slack[j] = earlier.From.Sub(p.From).Norm(), earlier.Radius+p.Radius
		}
		ring := at.shell(0, scales{s.Family.MinScale, s.Family.MaxScale})
		m.neighbours.rings[l].bounds = ring
		if at.reach = 0; s.Family.Shears && min(l, m.certain) > 1 {
			at.reach = p.Radius + s.Space.Blend(m.pairs[:min(l, m.certain)], p.From, 1, at.shares[:])
		}
	}
}

// shell returns the range of the distance to the point of landmark j.
func (at *level) shell(j int, s scales) (bounds [2]float64) {
	return [2]float64{s.lo*at.length[j] - at.slack[j], s.hi*at.length[j] + at.slack[j]}
}

// Cells returns cells that hold every match in which the given point serves the first landmark,
// and the work that it took. When that passes limit, it gives up and the cells are wide.
// They are valid until the next call.
func (m *Matcher) Cells(point int, limit int64) (cells []transform.Cell, work int64) {
	m.effort, m.survivors, m.cells = effort{until: limit}, 0, m.cells[:0]
	if !m.grows {
		m.hurry()
	}
	m.pairs[0].To = m.neighbours.begin(point)
	m.extend(1, scales{m.family.MinScale, m.family.MaxScale})
	return m.cells, m.work
}

// hurry lowers the limit, once a chain has a survivor or goes on to landmarks that may fail.
func (m *Matcher) hurry() {
	if m.outliers > 0 && m.space.Curve.Dim == 2 && !m.space.Shears {
		m.until = min(m.until, m.work+mostInPlane)
	}
}

// Branches returns the number of partial assignments behind the last cells.
func (m *Matcher) Branches() int64 { return m.branches }

// Likely returns the fit of the first survivor behind the last cells, of which there must be some.
func (m *Matcher) Likely() transform.Sample { return m.likely }

// extend tries each point for landmark l. It returns the number of pairs whose other extensions
// need no visit, or more than l if there are none.
func (m *Matcher) extend(l int, s scales) (settled int) {
	if !m.branch(workBranch) {
		return m.survive(1)
	}
	if m.grows && l == m.certain {
		end := m.growth.from(m.pairs[:l])
		if end == dies {
			return maxDepth + 1
		}
		if m.hurry(); end == survives {
			return m.survive(l)
		}
	}
	// Before there are two pairs to spare, too many fit for that test to pay.
	if m.grows && l < m.certain && l >= m.space.Curve.Dim+2 && !m.growth.fits(m.pairs[:l]) {
		return maxDepth + 1
	}
	if l == len(m.pairs) {
		return m.survive(l)
	}
	skips := bits.OnesCount32(m.skipped)
	if l >= m.certain && skips < m.outliers && l-skips > m.space.Curve.Dim && m.outvoted(l, s) {
		return maxDepth + 1
	}
	ring := m.neighbours.ring(l, &m.work)
	if ring == nil {
		return m.survive(l)
	}
	for from := 0; from < ring.Len(); from += spatial.Group {
		for mask := m.candidates(l, s, ring, from); mask != 0; mask &= mask - 1 {
			m.pairs[l].To = ring.At(from + bits.TrailingZeros64(mask))
			if narrow := m.narrow(l, s); narrow.lo <= narrow.hi {
				if settled = m.extend(l+1, narrow); settled <= l {
					return settled
				}
			}
		}
	}
	if l < m.certain || skips == m.outliers {
		return maxDepth + 1
	}
	m.skipped |= 1 << l
	settled = m.extend(l+1, s)
	m.skipped &^= 1 << l
	return settled
}

// candidates returns those of a group of the ring that suit the points of all earlier landmarks.
func (m *Matcher) candidates(l int, s scales, ring *spatial.List, from int) uint64 {
	at, count := &m.levels[l], min(spatial.Group, ring.Len()-from)
	mask, cost := uint64(1)<<count-1, int64(1+count/16)
	if at.reach > 0 {
		ball := spatial.NewShell(transform.Blended(m.pairs[:min(l, m.certain)], at.shares[:]), 0, at.reach)
		mask, m.work = ring.In(from, &ball), m.work+cost
	}
	// The ring has dealt with the first landmark, unless the scale has narrowed since.
	last := 1
	if l > 1 && m.family.Scales && !m.family.Shears {
		last = 0
	}
	for j := l - 1; j >= last && mask != 0; j-- {
		if m.skipped>>j&1 == 1 {
			continue
		}
		bounds := at.shell(j, s)
		shell := spatial.NewShell(m.pairs[j].To, bounds[0], bounds[1])
		mask, m.work = mask&ring.In(from, &shell), m.work+cost
	}
	return mask
}

// narrow returns the scales that are left once landmark l has its point. A similarity has one scale
// for all distances. The landmarks of a chain are apart, so no length is 0.
func (m *Matcher) narrow(l int, s scales) scales {
	if !m.family.Scales || m.family.Shears {
		return s
	}
	at := &m.levels[l]
	for j := range l {
		if m.skipped>>j&1 == 1 {
			continue
		}
		dist, inverse := m.pairs[l].To.Sub(m.pairs[j].To).Norm(), 1/at.length[j]
		s = scales{max(s.lo, (dist-at.slack[j])*inverse), min(s.hi, (dist+at.slack[j])*inverse)}
	}
	return s
}

// survive adds the cells of the first count pairs, or of fewer, and returns how many it took.
func (m *Matcher) survive(count int) int {
	most := count
	if m.survivors++; m.survivors > baseSurvivors*(m.outliers+1) {
		most = 1
	} else if m.survivors > fullSurvivors {
		most = m.space.Curve.Dim + 1 + min(m.outliers, 2)
	}
	m.work += workPin
	m.held = m.held[:0]
	for l := 0; l < count; l++ {
		if m.skipped>>l&1 == 1 {
			continue
		}
		if m.held = append(m.held, m.pairs[l]); len(m.held) == most {
			count = l + 1
		}
	}
	m.pinned = m.space.Pin(m.held, m.pinned[:0])
	for _, cell := range m.pinned {
		if len(m.cells) == 0 {
			m.likely = transform.Sample{Chart: cell.Chart, X: append(m.likely.X[:0], cell.X...)}
		}
		// Survivors about one match give nearly the same cell, which should be searched once.
		m.cells = append(slices.DeleteFunc(m.cells, cell.Absorb), cell)
	}
	return count
}
