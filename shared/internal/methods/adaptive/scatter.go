package adaptive

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// A batch starts from many random placements. It keeps the best quarter, lets them descend some
// steps at half the blur, and so on until one is left.
const (
	batchStarts = 256
	batchKeeps  = 4
	batchSteps  = 4
	// scatterVertices are enough to tell a good placement from a bad one.
	scatterVertices = 24
	// firstBlur is the blur of the starts, as a share of the curve's radius.
	firstBlur = 0.25
)

// After each batch the best placement is kicked out of its local minimum, for those next to a good
// one are often better still.
const (
	batchKicks = 2
	// kickVertices, spread along the curve, are enough to give a placement in 3D.
	kickVertices = 4
	// kickSize, times the best distance, is how far they move on average. The minima are about that far apart.
	kickSize = 1.5
)

// A proof can take far longer than was planned, and a search that is stopped in it should have a good
// match all the same. So it scatters too, once its thread has done firstBeside, which is a tenth of
// a second. That takes one part in besideProofs of its work.
const firstBeside, besideProofs = 20_000_000, 16

// Work, in the unit of cpsm.Limits.
const (
	workPull  = 3
	workFit   = 120
	workStart = 30
	workBatch = 200_000 // about all that a batch takes
)

// scatterPart returns a range of batches that takes about the budget. Each is seeded by its number and
// by the work that went before, so none is repeated.
func scatterPart(round search.Round, budget int64) search.Part {
	return search.Part{Round: round, To: 1 + budget/workBatch}
}

// start is a placement and the mean squared distance from its vertices to the points.
type start struct {
	sample transform.Sample
	score  float64
}

// scatter looks for good placements by iterating closest points from random ones. It suits clouds
// so dense that the distance to them changes smoothly.
type scatter struct {
	thread *search.Thread
	field  *spatial.Field
	pose   *transform.Pose
	pairs  []transform.Pair
	starts []start
	due    int64 // the thread's work at which a proof runs the next batch
}

func newScatter(t *search.Thread) *scatter {
	return &scatter{thread: t, field: t.In.Tree().NewField(t.Limits.Learn), pose: t.In.Space.NewPose(), due: firstBeside}
}

func (s *scatter) run(p search.Part) (rest *search.Part) {
	for number, t := p.From, s.thread; number < p.To && t.In.Goal(t.Best.Ceiling()) > 0; number++ {
		if s.batch(rand.New(rand.NewPCG(uint64(p.Round.Spent), uint64(number)))); t.Stopped() || t.Yield() {
			return p.Range(number + 1)
		}
	}
	return nil
}

// keepUp runs a batch if the thread has done enough else since the last one.
func (s *scatter) keepUp() {
	if t, began := s.thread, s.thread.Limits.Work; began >= s.due {
		s.batch(rand.New(rand.NewPCG(uint64(began), uint64(t.Samples))))
		s.due = began + besideProofs*(t.Limits.Work-began)
	}
}

func (s *scatter) batch(random *rand.Rand) {
	space := s.thread.In.Space
	for len(s.starts) < batchStarts {
		s.starts = append(s.starts, start{sample: space.NewSample()})
	}
	alive, blur := s.starts, firstBlur*space.CoreRadius()*math.Sqrt(space.MinScale/space.MaxScale)
	for i := range alive {
		s.throw(random, &alive[i].sample)
		alive[i].score = s.pull(alive[i].sample, blur)
	}
	for ; len(alive) > 1; blur /= 2 {
		slices.SortFunc(alive, func(a, b start) int { return cmp.Compare(a.score, b.score) })
		alive = alive[:len(alive)/batchKeeps]
		for i := range alive {
			s.descend(&alive[i], blur)
		}
	}
	s.thread.Descend(alive[0].sample)
	for kicks := 0; kicks < batchKicks && s.thread.Lead.X != nil; kicks++ {
		s.kick(random, &alive[0].sample)
		s.thread.Descend(alive[0].sample)
	}
}

// kick sets x to a random placement near the thread's best.
func (s *scatter) kick(random *rand.Rand, x *transform.Sample) {
	t, curve := s.thread, s.thread.In.Space.Curve
	t.Limits.Work += workFit
	s.pose.Place(t.Lead)
	s.pairs = s.pairs[:0]
	size := kickSize * t.Best.Ceiling() * random.ExpFloat64()
	for k := range kickVertices {
		i := (k*curve.Len() + random.IntN(curve.Len())) / kickVertices
		vertex, _ := s.pose.At(i)
		var moved [3]float64
		for d := range vertex {
			moved[d] = vertex[d] + size*random.NormFloat64()
		}
		s.pairs = append(s.pairs, transform.Pair{From: vec.Solid(curve.At(i)), To: vec.Solid(moved[:]), Radius: 1})
	}
	t.In.Space.Fit(s.pairs, t.Lead.Chart&transform.Mirrored != 0, x)
}

// throw sets x to a random placement with some vertex on a point.
func (s *scatter) throw(random *rand.Rand, x *transform.Sample) {
	space, points := s.thread.In.Space, s.thread.In.Centred()
	s.thread.Limits.Work += workStart
	s.thread.Samples++
	// A normal vector has a uniform direction, and so its quaternion is a uniform rotation.
	w, axis := random.NormFloat64(), vec.XYZ{Z: random.NormFloat64()}
	if points.Dim == 3 {
		axis.X, axis.Y = random.NormFloat64(), random.NormFloat64()
	}
	scale := space.MinScale * math.Pow(space.MaxScale/space.MinScale, random.Float64())
	space.Orient(x, vec.Rotation(w, axis), scale, space.Reflect && random.IntN(2) == 0)
	s.pose.Place(*x)
	vertex, _ := s.pose.At(random.IntN(s.pose.Len()))
	vec.AddScaled(x.X[:points.Dim], -1, vertex)
	vec.AddScaled(x.X[:points.Dim], 1, points.At(random.IntN(points.Len())))
}

func (s *scatter) descend(from *start, blur float64) {
	s.pull(from.sample, blur)
	for range batchSteps {
		s.thread.Limits.Work += workFit
		s.thread.Samples++
		s.thread.In.Space.Fit(s.pairs, from.sample.Chart&transform.Mirrored != 0, &from.sample)
		from.score = s.pull(from.sample, blur)
	}
}

// pull pairs some vertices with their nearest points, and returns the score.
func (s *scatter) pull(x transform.Sample, blur float64) (score float64) {
	s.pose.Place(x)
	s.pairs = s.pairs[:0]
	curve := s.thread.In.Space.Curve
	count := min(scatterVertices, curve.Len())
	for k := range count {
		i := k * (curve.Len() - 1) / (count - 1)
		vertex, _ := s.pose.At(i)
		way, length2 := s.field.Pull(vec.Solid(vertex), blur)
		s.pairs = append(s.pairs, transform.Pair{From: vec.Solid(curve.At(i)), To: vec.Solid(vertex).Add(way), Radius: length2})
	}
	s.pairs, _, score = s.thread.In.Trim(s.pairs)
	s.thread.Limits.Work += workPull * int64(count)
	return score / float64(count)
}
