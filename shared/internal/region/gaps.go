package region

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// fewBins show the gap before a stray point, and spare a large cloud a bin for each of its points.
const fewBins = 256

// parter parts groups at the gaps between their points.
type parter struct {
	points geometry.Points
	gap    float64
	keep   int // the one row that may be alone in a group
	groups []Group
	bins   []bin
}

// bin is the points in one of the equal steps along an axis.
type bin struct {
	lo, hi float64
	count  int32
	run    int32 // the same for the bins that no gap parts
}

// part appends the groups into which gaps along the axes part a group. Any two points of different
// groups are more than the gap apart.
func (p *parter) part(g Group) {
	for d := range g.Lo {
		if g.Hi[d]-g.Lo[d] <= p.gap {
			continue
		}
		if runs := p.runs(&g, d); len(runs) > 1 {
			for _, rows := range runs {
				if len(rows) > 1 || int(rows[0]) == p.keep {
					p.part(newGroup(p.points, rows))
				}
			}
			return
		}
	}
	if g.diagonal() > 0 || p.holdsKept(&g) {
		p.groups = append(p.groups, g)
	}
}

// runs returns the rows between the gaps along an axis, or nothing if there is no gap. It sorts
// them into bins, and so may miss a gap that is narrower than their mean spacing.
func (p *parter) runs(g *Group, axis int) [][]int32 {
	count := int(min((g.Hi[axis]-g.Lo[axis])/p.gap, float64(g.Len()))) + 1
	if count > fewBins {
		if runs := p.runsAmong(fewBins, g, axis); runs != nil {
			return runs
		}
	}
	return p.runsAmong(count, g, axis)
}

// runsAmong is runs with the given number of bins.
func (p *parter) runsAmong(count int, g *Group, axis int) [][]int32 {
	width := g.Hi[axis] - g.Lo[axis]
	binOf := func(x float64) *bin { return &p.bins[min(count-1, int((x-g.Lo[axis])/width*float64(count)))] }
	p.bins = p.bins[:0]
	for range count {
		p.bins = append(p.bins, bin{lo: math.Inf(1), hi: math.Inf(-1)})
	}
	for i := range g.Len() {
		x := p.points.At(g.Row(i))[axis]
		b := binOf(x)
		b.lo, b.hi, b.count = min(b.lo, x), max(b.hi, x), b.count+1
	}
	sizes, last := []int{0}, g.Lo[axis]
	for i := range p.bins {
		if b := &p.bins[i]; b.count > 0 {
			if b.lo-last > p.gap {
				sizes = append(sizes, 0)
			}
			b.run, last = int32(len(sizes)-1), b.hi
			sizes[b.run] += int(b.count)
		}
	}
	if len(sizes) == 1 {
		return nil
	}
	runs, rows := make([][]int32, len(sizes)), make([]int32, g.Len())
	for i, size := range sizes {
		runs[i], rows = rows[:0:size], rows[size:]
	}
	for i := range g.Len() {
		run := binOf(p.points.At(g.Row(i))[axis]).run
		runs[run] = append(runs[run], int32(g.Row(i)))
	}
	return runs
}

func (p *parter) holdsKept(g *Group) bool { return g.holds(p.points.At(p.keep)) }

func (g *Group) holds(point []float64) bool {
	for d, x := range point {
		if x < g.Lo[d] || x > g.Hi[d] {
			return false
		}
	}
	return true
}
