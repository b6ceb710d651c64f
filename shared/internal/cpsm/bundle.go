package cpsm

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// keptBundles is the size of the table of recent bundles, which then takes 400 kB.
const keptBundles = 1 << 12

// span is a range of positions on a segment. It is empty when lo > hi.
type span struct{ lo, hi float64 }

func (s span) join(other span) span {
	if s.lo > s.hi {
		return other
	}
	if other.lo > other.hi {
		return s
	}
	return span{min(s.lo, other.lo), max(s.hi, other.hi)}
}

// bundle is a cluster of the tree as one tube sees it.
type bundle struct {
	centre, half vec.XYZ // of its box
	radius       float64 // half the diagonal
	any          span    // holds every position that any of its points can be matched to
	known        span    // from the least lo to the largest hi of the points that were looked at
	node, tube   int32
	curve        uint64 // the number of the curve that it was measured for
}

// height returns how far the box extends beyond a position, along a direction.
func (b *bundle) height(from, direction vec.XYZ) float64 {
	return b.centre.Sub(from).Dot(direction) +
		b.half.X*math.Abs(direction.X) + b.half.Y*math.Abs(direction.Y) + b.half.Z*math.Abs(direction.Z)
}

// bundles finds edges between crowded tubes, in up to three dimensions, without listing their
// points. It halves two clusters of the tree until all edges between them can be ruled out at once.
type bundles struct {
	balls   *balls
	tree    *spatial.Tree
	bans    *bans
	kept    []bundle
	curve   uint64
	scratch [6]float64
}

// forget starts on another curve.
func (b *bundles) forget() { b.curve++ }

// slot returns the place in the table for a bundle. The odd factors scatter neighbours.
func (b *bundles) slot(tube, node int32) *bundle {
	return &b.kept[(uint32(node)*0x9e3779b1>>16+uint32(tube)*0x9e5)%keptBundles]
}

func (b *bundles) measure(tube int, node spatial.Node) bundle {
	if b.kept == nil {
		b.kept = make([]bundle, keptBundles)
	}
	kept := b.slot(int32(tube), int32(node.ID))
	if kept.node == int32(node.ID) && kept.tube == int32(tube) && kept.curve == b.curve {
		return *kept
	}
	b.balls.limits.Work += workBundle
	*kept = bundle{centre: b.balls.at(int32(node.From)), node: int32(node.ID), tube: int32(tube), curve: b.curve}
	if node.To-node.From > 1 {
		lo, hi := b.tree.Box(node, b.scratch[:2*b.tree.Points.Dim])
		kept.half = vec.Solid(hi).Sub(vec.Solid(lo)).Times(0.5)
		kept.centre, kept.radius = vec.Solid(hi).Sub(kept.half), kept.half.Norm()+b.balls.limits.Rounding
	}
	segment, width := vec.NewLine(b.balls.solid[tube], b.balls.solid[tube+1]), b.balls.width(tube)
	kept.any.lo, kept.any.hi = segment.Interval(kept.centre, width+kept.radius)
	if kept.known = (span{never, -1}); node.To-node.From == 1 {
		kept.known = kept.any
	}
	return *kept
}

// has reports whether some point of a bundle suits its end of the passage. It narrows the bundle's
// bounds by what it finds.
func (b *bundles) has(p *passage, node spatial.Node, whole *bundle) bool {
	if !p.suits(whole.tube, whole.any) || p.suits(whole.tube, whole.known) {
		return p.suits(whole.tube, whole.any)
	}
	left, right := node.Children()
	first, second := b.measure(int(whole.tube), left), b.measure(int(whole.tube), right)
	found := b.has(p, left, &first) || b.has(p, right, &second)
	whole.any, whole.known = first.any.join(second.any), first.known.join(second.known)
	*b.slot(whole.tube, whole.node) = *whole
	return found
}
