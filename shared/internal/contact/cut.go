package contact

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Cutter bounds contacts from below by linear functions of a cell's parameters.
//
// For vectors ga and gb whose lengths sum to at most 1, the value of a contact is at least
// ga·(a - its match) + gb·(b - its match). The vectors are taken where the contact was found
// violated, which makes the bound touch the value there, up to terms of second order.
type Cutter struct {
	points         geometry.Points
	ga, gb, gi, gj []float64
}

// NewCutter returns a cutter for contacts with the given points. It belongs to one goroutine.
func NewCutter(points geometry.Points) *Cutter {
	dim := points.Dim
	all := make([]float64, 4*dim)
	return &Cutter{points, all[:dim], all[dim : 2*dim], all[2*dim : 3*dim], all[3*dim:]}
}

// Tangent linearises a contact about the placed curve at. It overwrites slopes and returns the
// value at the cell's centre. The result suits a local fit but proves nothing.
func (k *Cutter) Tangent(c Contact, at geometry.Points, cell *transform.Pose, slopes []float64) float64 {
	m := c.meet(at, k.points)
	return k.tangent(c, &m, cell, slopes) - c.Stray
}

// Cut is Tangent lowered into a proof: at every δ of the cell where the contact's value is at most
// eps, the result plus slopes·δ is at most that value. The pose at must have placed the contact's vertices.
func (k *Cutter) Cut(c Contact, at, cell *transform.Pose, eps float64, slopes []float64) float64 {
	m := c.meet(at.Placed(), k.points)
	if c.OnCurve && !cell.Space().Shears {
		return k.carried(c, &m, at, cell, slopes) - c.Stray
	}
	value := k.tangent(c, &m, cell, slopes) - cell.Sag(int(c.I), k.gi)
	if c.I != c.J {
		value -= cell.Sag(int(c.J), k.gj)
	}
	if c.OnCurve {
		value -= k.slide(c, &m, cell, eps+c.Stray)
	}
	return value - c.Stray
}

// carried is Cut for a segment of the curve, with vectors that turn along with it. They see it stand
// still but for its scale, so the worst matches are at a corner of 0 <= atA <= atB <= 1.
func (k *Cutter) carried(c Contact, m *meeting, at, cell *transform.Pose, slopes []float64) float64 {
	m.pulls(k.ga, k.gb)
	at.Unturn(k.ga)
	at.Unturn(k.gb)
	start, end := cell.Space().Curve.At(int(c.I)), cell.Space().Curve.At(int(c.J))
	aStart, aEnd := vec.Dot(k.ga, start), vec.Dot(k.ga, end)
	bStart, bEnd := vec.Dot(k.gb, start), vec.Dot(k.gb, end)
	clear(slopes)
	value := cell.LineariseCarried(k.ga, m.a, max(aStart+bStart, aStart+bEnd, aEnd+bEnd), slopes)
	if m.share < 1 {
		value += cell.LineariseCarried(k.gb, m.b, 0, slopes)
	}
	return value
}

func (k *Cutter) tangent(c Contact, m *meeting, cell *transform.Pose, slopes []float64) (value float64) {
	m.pulls(k.ga, k.gb)
	if c.OnCurve {
		// The matches are held at their positions on the moving segment.
		for d := range k.gi {
			k.gi[d] = (m.atA-1)*k.ga[d] + (m.atB-1)*k.gb[d]
			k.gj[d] = -m.atA*k.ga[d] - m.atB*k.gb[d]
		}
		value = vec.Dot(k.ga, m.a) + vec.Dot(k.gb, m.b)
	} else {
		// The edge stands still, so the worst matches are at a corner of 0 <= atA <= atB <= 1.
		copy(k.gi, k.ga)
		copy(k.gj, k.gb)
		aStart, aEnd := vec.Dot(k.ga, m.start), vec.Dot(k.ga, m.end)
		bStart, bEnd := vec.Dot(k.gb, m.start), vec.Dot(k.gb, m.end)
		value = -max(aStart+bStart, aStart+bEnd, aEnd+bEnd)
	}
	clear(slopes)
	value += cell.Linearise(int(c.I), k.gi, slopes)
	if c.I != c.J {
		value += cell.Linearise(int(c.J), k.gj, slopes)
	}
	return value
}

// slide bounds what the tangent loses under an affine map, because the matches can slide along the moving segment e:
// (Δa·ga + Δb·gb)·e. That is convex in the slides, so the corners of their range decide. Both the
// range and the part of the pulls along e shrink with the cell, so the loss is of second order.
func (k *Cutter) slide(c Contact, m *meeting, cell *transform.Pose, eps float64) float64 {
	start, reachI := cell.At(int(c.I))
	end, reachJ := cell.At(int(c.J))
	reach, sway := max(reachI, reachJ), cell.Sway(int(c.I), int(c.J))
	lo, _ := vec.Interval(m.a, start, end, eps+reach)
	_, hi := vec.Interval(m.b, start, end, eps+reach)
	switch m.share {
	case 1:
		lo, hi = footRange(m.a, start, end, reach, sway)
	case 0:
		lo, hi = footRange(m.b, start, end, reach, sway)
	}
	if lo > hi {
		return -2 * reach // the contact holds nowhere in the cell, so any cut is true
	}
	loss := math.Inf(-1)
	for _, corner := range [3][2]float64{{lo, lo}, {lo, hi}, {hi, hi}} {
		var along, size2 float64
		for d := range start {
			g := (corner[0]-m.atA)*k.ga[d] + (corner[1]-m.atB)*k.gb[d]
			along, size2 = along+g*(end[d]-start[d]), size2+g*g
		}
		loss = max(loss, along+math.Sqrt(size2)*sway)
	}
	return loss
}

// footRange bounds the position nearest to p on a segment whose points move by at most reach and
// whose direction vector changes by at most sway. From any position at, the foot is w·e/|e|²
// further, where w leads from there to p.
func footRange(p, start, end []float64, reach, sway float64) (lo, hi float64) {
	foot, length2 := vec.Foot(p, start, end)
	length := math.Sqrt(length2)
	shortest, longest := length-sway, length+sway
	if shortest <= 0 {
		return 0, 1
	}
	at := vec.Clamp(foot, 0, 1)
	along := (foot - at) * length2
	change := math.Sqrt(vec.Dist2At(p, start, end, at))*sway + reach*longest
	lo = at + min(0, along-change)/(shortest*shortest)
	hi = at + max(0, along+change)/(shortest*shortest)
	return max(lo, 0), min(hi, 1)
}

// Floor bounds a contact throughout a cell by a constant, or returns 0.
//
// When vertex I is ahead of vertex J along an edge that must meet I first, their two matches are no
// help: the differences from them are at least as far apart as the vertices. So the value is at
// least half of that distance, which no rotation changes.
func (k *Cutter) Floor(c Contact, cell *transform.Pose) float64 {
	if c.OnCurve || c.I == c.J {
		return 0
	}
	first, _ := cell.At(int(c.I))
	second, _ := cell.At(int(c.J))
	vec.Sub(k.ga, first, second)
	vec.Sub(k.gb, k.points.At(int(c.T)), k.points.At(int(c.S)))
	if vec.Dot(k.ga, k.gb) < cell.Sway(int(c.I), int(c.J))*vec.Norm(k.gb) {
		return 0
	}
	return cell.Shortest(int(c.I), int(c.J))/2 - c.Stray
}
