package cpsm

import (
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// balls is the curve under test: a ball of radius eps plus its reach around each vertex.
type balls struct {
	points geometry.Points
	limits *Limits
	curve  Curve
	eps    float64
	centre [][]float64
	radius []float64
	solid  []vec.XYZ // the centres again, in up to three dimensions
	placed int       // those are set up to here
}

func newBalls(vertices int, points geometry.Points, limits *Limits) *balls {
	b := &balls{points: points, limits: limits, centre: make([][]float64, vertices), radius: make([]float64, vertices)}
	if points.Dim <= 3 {
		b.solid = make([]vec.XYZ, vertices)
	}
	return b
}

func (b *balls) begin(curve Curve, eps float64) { b.curve, b.eps, b.placed = curve, eps, 0 }

// shrink places all balls a little smaller, so that whatever failed the check before now fails
// however it is evaluated.
func (b *balls) shrink() {
	b.begin(b.curve, max(0, b.eps-b.limits.Rounding))
	b.placeTo(b.last())
}

func (b *balls) last() int { return len(b.radius) - 1 }

func (b *balls) point(s int32) []float64 { return b.points.At(int(s)) }

// at is point, in up to three dimensions.
func (b *balls) at(s int32) vec.XYZ {
	switch c, i := b.points.Coords, int(s); b.points.Dim {
	case 3:
		return vec.XYZ{X: c[3*i], Y: c[3*i+1], Z: c[3*i+2]}
	case 2:
		return vec.XYZ{X: c[2*i], Y: c[2*i+1]}
	default:
		return vec.XYZ{X: c[i]}
	}
}

func (b *balls) stopped() bool {
	return b.limits.Stop.Load() || b.limits.Until != 0 && b.limits.Work > b.limits.Until
}

// place sets one ball.
func (b *balls) place(i int) {
	b.limits.Work += workPlace
	centre, reach := b.curve.At(i)
	b.centre[i], b.radius[i] = centre, b.eps+reach
	if b.solid != nil {
		b.solid[i] = vec.Solid(centre)
	}
}

// placeTo sets the balls up to and including i.
func (b *balls) placeTo(i int) {
	for ; b.placed <= i; b.placed++ {
		b.place(b.placed)
	}
}

func (b *balls) holds(i int, s int32) bool {
	if b.solid != nil {
		return b.solid[i].Sub(b.at(s)).Square() <= b.radius[i]*b.radius[i]
	}
	return vec.Dist2(b.centre[i], b.point(s)) <= b.radius[i]*b.radius[i]
}

// A chord is the segment from vertex i to vertex j, which is the next unless those between are dropped.

// chordWidth is the radius of its tube. No point of a segment moves farther than its ends.
func (b *balls) chordWidth(i, j int) float64 {
	if b.radius[i] > b.radius[j] {
		return b.radius[i]
	}
	return b.radius[j]
}

func (b *balls) inChord(i, j int, s int32) bool {
	b.limits.Work++
	w := b.chordWidth(i, j)
	if b.solid != nil {
		segment := vec.NewLine(b.solid[i], b.solid[j])
		return segment.Dist2(b.at(s)) <= w*w
	}
	return vec.SegmentDist2(b.point(s), b.centre[i], b.centre[j]) <= w*w
}

// onChord returns the positions that point s can be matched to.
func (b *balls) onChord(i, j int, s int32) (lo, hi float64) {
	b.limits.Work++
	if b.solid != nil {
		segment := vec.NewLine(b.solid[i], b.solid[j])
		return segment.Interval(b.at(s), b.chordWidth(i, j))
	}
	return vec.Interval(b.point(s), b.centre[i], b.centre[j], b.chordWidth(i, j))
}

func (b *balls) width(i int) float64                       { return b.chordWidth(i, i+1) }
func (b *balls) inTube(i int, s int32) bool                { return b.inChord(i, i+1, s) }
func (b *balls) onSegment(i int, s int32) (lo, hi float64) { return b.onChord(i, i+1, s) }

func (b *balls) segmentDist2(i int, s int32) float64 {
	return vec.SegmentDist2(b.point(s), b.centre[i], b.centre[i+1])
}

// onEdge returns the positions of the edge from s to t that vertex i can be matched to.
func (b *balls) onEdge(i int, s, t int32) (lo, hi float64) {
	b.limits.Work++
	if b.solid != nil {
		edge := vec.NewLine(b.at(s), b.at(t))
		return edge.Interval(b.solid[i], b.radius[i])
	}
	return vec.Interval(b.centre[i], b.point(s), b.point(t), b.radius[i])
}

// miss looks for a reason why the edge from s to t does not meet the balls first to last in order:
// a ball that it misses, given twice, or two that it meets in the wrong order.
func (b *balls) miss(first, last int, s, t int32) (i, j int, missed bool) {
	if b.solid != nil {
		return b.missBy(0, first, last, b.at(s), b.at(t))
	}
	var way progress
	for j = first; j <= last; j++ {
		if lo, hi := b.onEdge(j, s, t); !way.meet(j, lo, hi) {
			return way.ball, j, true
		}
	}
	return 0, 0, false
}

// missBy is miss in up to three dimensions, for any edge, with balls that are larger by spread.
func (b *balls) missBy(spread float64, first, last int, start, end vec.XYZ) (i, j int, missed bool) {
	b.limits.Work++
	// The middle ball is the farthest from both ends, and so the likeliest to be missed.
	edge, middle := vec.NewLine(start, end), (first+last+1)/2
	r := b.radius[middle] + spread
	if missed = edge.Dist2(b.solid[middle]) > r*r; missed || first == last {
		return middle, middle, missed
	}
	var way progress
	for j = first; j <= last; j++ {
		b.limits.Work++
		if lo, hi := edge.Interval(b.solid[j], b.radius[j]+spread); !way.meet(j, lo, hi) {
			return way.ball, j, true
		}
	}
	return 0, 0, false
}

// progress is how far along an edge the balls so far have forced a match, and which of them did.
type progress struct {
	at   float64
	ball int
}

// meet takes the positions that are in ball j, and reports whether any is not behind.
func (p *progress) meet(j int, lo, hi float64) bool {
	if lo > hi {
		p.ball = j
		return false
	}
	if lo > p.at {
		p.at, p.ball = lo, j
	}
	return hi >= p.at
}

// edgeContact is contact.OnEdge, or the simpler pair that has the same value throughout the reach
// because the vertex stays behind one end of the edge. Many edges then share one contact.
func (b *balls) edgeContact(i, j int, s, t int32) contact.Contact {
	if i != j || s == t {
		return contact.OnEdge(i, j, s, t)
	}
	foot, length2 := vec.Foot(b.centre[i], b.point(s), b.point(t))
	reach := b.radius[i] - b.eps
	switch {
	case foot <= 0 && foot*foot*length2 >= reach*reach:
		return contact.Pair(i, s)
	case foot >= 1 && (foot-1)*(foot-1)*length2 >= reach*reach:
		return contact.Pair(i, t)
	}
	return contact.OnEdge(i, i, min(s, t), max(s, t))
}

func (b *balls) segmentContact(i int, s int32) contact.Contact { return b.chordContact(i, i+1, s) }

// chordContact is the contact of point s with the segment from vertex i to j, or the pair that has the
// same value throughout the reach because the point stays behind one end of the segment.
func (b *balls) chordContact(i, j int, s int32) contact.Contact {
	p, sway := b.point(s), b.curve.Sway(i, j)
	for _, ends := range [2][2]int{{i, j}, {j, i}} {
		near, far := b.centre[ends[0]], b.centre[ends[1]]
		foot, length2 := vec.Foot(p, near, far)
		change := vec.Dist(p, near)*sway + (b.radius[ends[0]]-b.eps)*(vec.Dist(near, far)+sway)
		if foot*length2+change <= 0 {
			return contact.Pair(ends[0], s)
		}
	}
	return contact.OnChord(i, j, s, s)
}
