package search

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// fewPairs is the most vertices times points for which every start is tried before the search.
const fewPairs = 400

// firstSeed, times the largest distance that there can be, is a first guess that few points are within.
const firstSeed = 1.0 / 256

// Seed gives the search its first ceiling. The thread must be of the first region.
func (t *Thread) Seed() {
	t.rough = t.In.Version.Unique && t.In.Space.Freedoms() > 0
	defer func() { t.rough = false }()
	t.seedNearby()
	if t.Best.Ceiling() <= t.In.limit || t.Goal() == 0 || t.Stopped() {
		return
	}
	// Regions hold only the matches within the limit, so the ceiling has to be there. This placement has it.
	x := t.In.Space.Least()
	if t.In.Space.Translates {
		t.Pose.Place(x)
		lo, hi := t.Pose.Vertices().Bounds()
		for d := range lo {
			if x.X[d] = -(lo[d] + hi[d]) / 2; !t.In.Version.AllPoints && !t.In.Version.TwoCurves {
				x.X[d] += t.In.Centred().At(0)[d]
			}
		}
	}
	if t.Improve(x, t.In.limit+t.In.Margin) == cpsm.Unknown && !t.Stopped() {
		t.offerPlain(x)
	}
}

// offerPlain records the placement at the limit without a check, which may give up among unique points. Its path
// is the point nearest to the middle of the curve, or all points in any order.
func (t *Thread) offerPlain(x transform.Sample) {
	t.Pose.Place(x)
	placed := region.All(t.Pose.Vertices())
	path := []int32{t.In.Tree().Nearest(placed.Middle(), math.Inf(1))}
	for s := range int32(t.In.Centred().Len()) {
		if t.In.Version.AllPoints && s != path[0] {
			path = append(path, s)
		}
	}
	if p := t.In.export(x, path); p != nil {
		p.Distance, p.Dropped = t.In.limit+t.In.Margin, t.In.inputVertices(nil)
		t.Best.offer(p)
		t.Best.Lower(p.Distance)
	}
}

// seedNearby starts from the curve as it lies and, if the family can move it, from the middle of the
// points. That goes first, as the distance there is the smaller.
func (t *Thread) seedNearby() {
	x := t.In.Space.Identity()
	if !t.In.Space.Translates {
		t.seedFrom(x)
		return
	}
	t.Pose.Place(x)
	vec.AddScaled(x.X[:t.In.Points.Dim], -1, t.Pose.Vertices().Mean())
	if t.In.Anchor >= 0 && t.In.Space.OnlyTranslates() && t.In.Space.Curve.Len()*t.In.Region.Len() <= fewPairs {
		t.anchorBest(x)
	}
	if t.In.aligns() {
		x = t.align(x)
	}
	if t.In.Roams() {
		// So far from the best, the continuous check is dear and gains little.
		t.fitVertices(x)
		t.fitVertices(t.In.Space.Identity())
		return
	}
	if t.seedFrom(x); t.In.Goal(t.Best.Ceiling()) > 0 && !t.Stopped() {
		t.Improve(t.In.Space.Identity(), t.Best.Ceiling()*(1-t.In.Tolerance))
	}
}

// anchorBest moves x so that the anchor is on the point that suits the vertices best. For the
// discrete metric that is within twice the optimum, and mostly next to it.
func (t *Thread) anchorBest(x transform.Sample) {
	points, least := t.In.Centred(), math.Inf(1)
	for s := range points.Len() {
		copy(t.sample.X, points.At(s))
		t.Pose.Place(t.sample)
		largest := 0.0
		for i := 0; i < t.Pose.Len() && largest < least; i++ {
			vertex, _ := t.Pose.At(i)
			if nearest := t.In.Tree().Nearest(vertex, least); nearest == spatial.None {
				largest = least
			} else {
				largest = max(largest, vec.Dist(vertex, points.At(int(nearest))))
			}
		}
		if largest < least {
			least = largest
			x.Set(t.sample)
		}
	}
}

// seedFrom doubles a distance until it is enough, since checks at large distances are slow.
func (t *Thread) seedFrom(x transform.Sample) {
	t.Pose.Place(x)
	lo, hi := t.Pose.Vertices().Bounds()
	farthest := 0.0
	for d := range lo {
		farthest = math.Hypot(farthest, max(hi[d]-t.In.Region.Lo[d], t.In.Region.Hi[d]-lo[d]))
	}
	for eps := farthest*firstSeed + t.In.Margin; t.Improve(x, eps) != cpsm.Yes && eps <= 2*farthest && !t.Stopped(); {
		eps *= 2
	}
}

// Fallback returns a placement that takes no search: the curve as it lies, and the shortest path
// that the problem allows.
func (in *Instance) Fallback() *Placement {
	p := &Placement{Path: []int{in.Region.Groups[0].Row(0)}, Dropped: in.inputVertices(nil), Distance: Unbounded}
	p.Matrix, p.Translation = in.Space.Export(in.Space.Identity())
	if in.Version.TwoCurves {
		p.Path = nil
	}
	for row := 1; in.Version.AllPoints && !in.Version.TwoCurves && row < in.Points.Len(); row++ {
		p.Path = append(p.Path, row)
	}
	return p
}
