package pairing

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// Under translations the work grows with the square of the points, and up to fewShifted it beats cells.
	fewShifted = 64
	// mostShiftWork is some fifty times what cells take for such an instance.
	mostShiftWork = 1_000_000
	workBall      = 15 // of one pass
)

func suitsShifts(in *search.Instance) bool {
	return in.Space.OnlyTranslates() && !in.Version.AllPoints && in.Version.Outliers == 0 && in.Points.Dim <= 3 && in.Space.Curve.Len() <= few && in.Region.Len() <= fewShifted
}

// shifts is the search over sets of pairs for translations. One shift puts a vertex on a point, and a
// translation is as far from that shift as the two are left apart. So the best for a set of pairs is the
// centre of the smallest ball about their shifts, and its distance the radius.
type shifts struct {
	thread     *search.Thread
	worthwhile func() float64
	until      int64
	points     int
	all        []vec.XYZ // for each vertex, those to each point
	assumed    []vec.XYZ
	fit        transform.Sample
}

func newShifts(t *search.Thread, worthwhile func() float64) *shifts {
	curve, points := t.In.Space.Curve, t.In.Centred()
	b := &shifts{
		thread: t, worthwhile: worthwhile, until: t.Limits.Work + mostShiftWork, points: points.Len(),
		all: make([]vec.XYZ, 0, curve.Len()*points.Len()), assumed: make([]vec.XYZ, 0, curve.Len()), fit: t.In.Space.NewSample(),
	}
	for i := range curve.Len() {
		for s := range points.Len() {
			b.all = append(b.all, vec.Solid(points.At(s)).Sub(vec.Solid(curve.At(i))))
		}
	}
	return b
}

func (b *shifts) of(vertex int) []vec.XYZ { return b.all[vertex*b.points : (vertex+1)*b.points] }

func (b *shifts) eps() float64 { return b.thread.Goal() + 2*b.thread.In.Margin }

// walk returns the bound of all sets of pairs.
func (b *shifts) walk() float64 { return b.branch(0) }

// branch assumes each pair of a vertex in turn. Every match has one of them, so the least bound holds.
// No translation is within eps of two shifts that are more than twice that apart.
func (b *shifts) branch(vertex int) float64 {
	eps := b.eps()
	least := eps
next:
	for _, shift := range b.of(vertex) {
		for _, other := range b.assumed {
			if shift.Sub(other).Square() > 4*eps*eps {
				continue next
			}
		}
		b.assumed = append(b.assumed, shift)
		least = min(least, b.bound())
		b.assumed = b.assumed[:len(b.assumed)-1]
	}
	return least
}

// bound returns a distance that no match with the assumed pairs is below, but for rounding.
func (b *shifts) bound() float64 {
	t, ball := b.thread, vec.Enclose(b.assumed)
	t.Samples++
	for t.Limits.Work += int64(workBall * ball.Passes); t.Limits.Work < b.until && !t.Stopped() && t.Goal() > 0; {
		eps := b.eps()
		if ball.Least > eps {
			break
		}
		vertex, need := b.neediest(ball.Centre, 2*eps)
		if need > max(eps, ball.Radius) { // so it has no pair yet
			return max(ball.Least, b.branch(vertex))
		}
		centre := ball.Centre.Array()
		copy(b.fit.X, centre[:])
		if t.Improve(b.fit, b.worthwhile()); b.eps() == eps {
			break
		}
	}
	return ball.Least
}

// neediest returns the vertex that a translation leaves the farthest from the points, or the first that
// it leaves beyond enough, with that distance.
func (b *shifts) neediest(at vec.XYZ, enough float64) (vertex int, need float64) {
	for i := 0; i*b.points < len(b.all) && need <= enough*enough; i++ {
		nearest := math.Inf(1)
		for _, shift := range b.of(i) {
			if dist2 := shift.Sub(at).Square(); dist2 < nearest {
				nearest = dist2
			}
		}
		if b.thread.Limits.Work += int64(b.points / 2); nearest > need {
			vertex, need = i, nearest
		}
	}
	return vertex, math.Sqrt(need)
}
