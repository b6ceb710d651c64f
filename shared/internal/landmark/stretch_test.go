package landmark

import (
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// outline returns the vertices of a stretch, by walking from its middle one way and then the other.
func outline(curve geometry.Points, s stretch) (vertices [][]float64) {
	vertices = [][]float64{curve.At(s.vertex)}
	for _, step := range []int{-1, 1} {
		slices.Reverse(vertices)
		for i, left := s.vertex, s.half; left > 0 && i+step >= 0 && i+step < curve.Len(); i += step {
			next := make([]float64, curve.Dim)
			vec.Sub(next, curve.At(i+step), curve.At(i))
			length := vec.Norm(next)
			vec.Resize(next, min(left, length))
			vec.AddScaled(next, 1, curve.At(i))
			vertices, left = append(vertices, next), left-length
		}
	}
	return vertices
}

func bendsBy(curve geometry.Points, s stretch, height float64) bool {
	vertices := outline(curve, s)
	return vec.SegmentDist2(curve.At(s.vertex), vertices[0], vertices[len(vertices)-1]) > height*height*(1-1e-9)
}

func TestAStretchFollowsTheCurve(t *testing.T) {
	for seed := range 500 {
		r := testgeom.Seeded(seed)
		curve := r.Awkward(r.Between(3, 9), r.Between(2, 3))
		line, s, from := newPolyline(curve), stretch{r.IntN(curve.Len()), r.Size(0.1, 10)}, r.Points(1, curve.Dim).Coords
		if seed%4 == 0 {
			s.half = line.arc[s.vertex] // it ends exactly where the curve does
		}
		want, farthest := outline(curve, s), 0.0
		for _, vertex := range want {
			farthest = max(farthest, vec.Dist(from, vertex))
		}
		if start, end := line.ends(s); !(vec.Dist(start, want[0])+vec.Dist(end, want[len(want)-1]) < 1e-12) {
			t.Fatalf("seed %d: %v and %v are not the ends of %v", seed, start, end, want)
		}
		if got := line.farthest(s, from); !testgeom.Close(got, farthest, 1e-12) {
			t.Fatalf("seed %d: the stretch extends to %g, not %g", seed, farthest, got)
		}
	}
}

// A band serves the scales from that of the band before to its own.
func TestEachBandBendsAtItsLeastScaleAndIsEnclosedAtItsLargest(t *testing.T) {
	for seed := range 1500 {
		r := testgeom.Seeded(seed)
		curve, eps := r.Points(r.Between(3, 7), 2), r.Size(0.2, 4)
		vec.Scale(curve.Coords, 4)
		family := transform.Family{Shears: seed%8 == 0, MinScale: r.Size(0.3, 3)}
		family.MaxScale = family.MinScale * r.Size(1, 10)
		line := newPolyline(curve)
		widest, found := line.bend(r.Between(1, curve.Len()-2), 2*eps/family.MinScale)
		if !found {
			continue
		}
		bands, least := line.bands(widest, family, eps), family.MinScale
		mark := line.enclose(bands)
		for _, b := range bands {
			sticksOut := func(p []float64) bool { return !(b.scale*vec.Dist(p, mark.Centre) <= mark.Radius+1e-12) }
			if !bendsBy(curve, b.stretch, 2*eps/least) || slices.ContainsFunc(outline(curve, b.stretch), sticksOut) {
				t.Fatalf("seed %d: %+v does not serve the scales from %g in %v", seed, b, least, mark)
			}
			least = b.scale
		}
		if least != family.MaxScale || len(bands) > maxBands+1 || family.Shears && len(bands) > 1 {
			t.Fatalf("seed %d: %+v has the bands %v", seed, family, bands)
		}
	}
}

func TestABandKeepsTheStretchBeforeItIfNoShorterOneIsFound(t *testing.T) {
	line, widest := newPolyline(geometry.Points{Dim: 1, Coords: []float64{0, 1, 2}}), stretch{1, 1}
	if bands := line.bands(widest, transform.Family{MinScale: 1, MaxScale: 2}, 1); bands[len(bands)-1] != (band{widest, 2}) {
		t.Errorf("got %v", bands)
	}
}

func zigzag(vertices int) *transform.Space {
	curve, origin := geometry.Points{Dim: 2}, make([]float64, 2)
	for i := range vertices {
		curve.Coords = append(curve.Coords, float64(10*i), float64(10*(i%2)))
	}
	return transform.NewSpace(transform.Family{}, curve, origin, origin)
}

func TestEachCornerHasALandmarkUpToTheirLimit(t *testing.T) {
	for vertices, want := range map[int]int{9: 9, 3 * maxCorners: maxLandmarks} {
		if got := len(Find(zigzag(vertices), 1)); got != want {
			t.Errorf("%d vertices have %d landmarks", vertices, got)
		}
	}
}

func TestPlacedLandmarksAreSpreadAndAddTheirRadiiToTheirReach(t *testing.T) {
	curve, origin := geometry.Points{Dim: 1, Coords: []float64{0}}, []float64{0}
	space := transform.NewSpace(transform.Family{Translates: true}, curve, origin, origin)
	pose := space.NewPose()
	pose.Spread(transform.Cell{Sample: transform.Sample{X: []float64{100}}, Half: []float64{10}})
	placed := Place(space, Landmark{[]float64{0}, 1}, Landmark{[]float64{9}, 6}, Landmark{[]float64{8}, 2})
	placed.Follow(pose)
	var got []float64
	for i := range placed.Len() {
		centre, reach := placed.At(i)
		got = append(got, centre[0], reach)
	}
	if !slices.Equal(got, []float64{100, 11, 108, 12, 109, 16}) || !testgeom.Close(placed.Typical(), 3, 1e-12) {
		t.Errorf("got %v, with the typical radius %g", got, placed.Typical())
	}
}
