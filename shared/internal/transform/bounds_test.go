package transform_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

var (
	rigid      = transform.Family{Translates: true, Rotates: true}
	similarity = transform.Family{Translates: true, Rotates: true, Scales: true, MinScale: 0.5, MaxScale: 4}
)

func affine(minScale, maxScale float64) transform.Family {
	return transform.Family{Translates: true, Rotates: true, Scales: true, Shears: true, MinScale: minScale, MaxScale: maxScale}
}

// box returns the space of a curve through the corners of a box, the middles of its edges and faces,
// and its centre. The axes are its principal ones, so each motion is fastest at one of these.
func box(family transform.Family, dim int) *transform.Space {
	curve, origin := geometry.Points{Dim: dim}, make([]float64, dim)
	for code := range int(math.Pow(3, float64(dim))) {
		for _, half := range []float64{12, 4, 3}[:dim] {
			curve.Coords, code = append(curve.Coords, half*float64(code%3-1)), code/3
		}
	}
	return transform.NewSpace(family, curve, origin, origin)
}

// angles returns the part of a sample's or a cell's numbers that is for angles.
func angles(space *transform.Space, numbers []float64) []float64 {
	if !space.Rotates || space.Shears {
		return nil
	}
	return numbers[len(numbers)-(2*space.Curve.Dim-3):]
}

// thinCell returns a cell in which few parameters vary, so that no motion hides behind the bound on another.
func thinCell(r testgeom.Source, space *transform.Space) transform.Cell {
	c := r.Cell(space, r.Size(0.01, 10))
	for k := range c.Half {
		c.Half[k] *= float64(r.IntN(2))
	}
	for k := range angles(space, c.X) {
		if r.IntN(2) == 0 {
			angles(space, c.X)[k] = float64(r.Between(-2, 2)) * math.Pi / 4
		}
	}
	return c
}

func spread(space *transform.Space, c transform.Cell) *transform.Pose {
	pose := space.NewPose()
	pose.Spread(c)
	return pose
}

// movement returns how far vertex i is at the coordinates δ from its centre, and from its linear model.
func movement(pose, moved *transform.Pose, i int, delta []float64) (fromCentre, fromModel float64) {
	centre, _ := pose.At(i)
	vertex, _ := moved.At(i)
	axes, model := vec.Identity(3), make([]float64, len(vertex))
	for d := range model {
		slopes := make([]float64, len(delta))
		model[d] = pose.Linearise(i, axes[d][:len(model)], slopes)
		model[d] += vec.Dot(slopes, delta)
	}
	return vec.Dist(vertex, centre), vec.Dist(vertex, model)
}

func TestBoundsHoldAtTheCornersOfThinCells(t *testing.T) {
	const rounding = 1e-12
	for seed := range 2000 {
		r := testgeom.Seeded(seed)
		space := box(r.Family(), r.Between(2, 3))
		cell, delta := thinCell(r, space), make([]float64, space.Freedoms())
		for k := range delta {
			delta[k] = r.Sign()
		}
		pose, moved := spread(space, cell), testgeom.Placed(space, testgeom.At(cell, delta))
		before, after := pose.Vertices(), moved.Vertices()
		for i := range pose.Len() {
			_, reach := pose.At(i)
			if move, miss := movement(pose, moved, i, delta); !(move <= reach+rounding && reach <= pose.Reach() && miss <= pose.Bend(i)+rounding) {
				t.Fatalf("seed %d: vertex %d moves by %g of %g, and strays by %g of %g", seed, i, move, reach, miss, pose.Bend(i))
			}
			j := r.IntN(pose.Len())
			change := vec.Solid(after.At(j)).Sub(vec.Solid(after.At(i))).Sub(vec.Solid(before.At(j)).Sub(vec.Solid(before.At(i)))).Norm()
			if !(change <= pose.Sway(i, j)+rounding) {
				t.Fatalf("seed %d: the way from %d to %d changes by %g of %g", seed, i, j, change, pose.Sway(i, j))
			}
		}
	}
}

func TestSomeVertexAttainsItsReachWhenOneParameterVaries(t *testing.T) {
	const half = 1e-5
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		space := box(r.Family(), r.Between(2, 3))
		cell, delta := r.Cell(space, 0), slices.Repeat([]float64{1}, space.Freedoms())
		cell.Half[r.IntN(len(delta))] = half
		pose, moved, share := spread(space, cell), testgeom.Placed(space, testgeom.At(cell, delta)), 0.0
		for i := range pose.Len() {
			if _, reach := pose.At(i); reach != 0 {
				move, _ := movement(pose, moved, i, delta)
				share = max(share, move/reach)
			}
		}
		if !testgeom.Close(share, 1, 1e-4) {
			t.Fatalf("seed %d: no vertex moves by more than %g of its reach", seed, share)
		}
	}
}

// No motion attains all terms at once, so these are worked out from the derivations. The last vertex
// is 12 along the twist axis, 5 away from it, and 13 in all. The scale is at most 2.5.
func TestTheBoundsOfACellInWhichEverythingVaries(t *testing.T) {
	space := box(similarity, 3)
	pose := spread(space, transform.Cell{
		Sample: transform.Sample{X: []float64{7, 8, 9, 2, 1, -math.Asin(0.6), 2}},
		Half:   []float64{2, 3, 6, 0.5, 0.2, 0.1, 0.3},
	})
	swing, twist := 2.5*math.Hypot(0.2*(0.8+0.7*0.1), 0.1), 2.5*(0.3+0.2*0.7)
	turning := vec.Norm([]float64{12*swing + 5*twist, 5 * swing, 13 * 0.5})
	last := pose.Len() - 1
	_, reach := pose.At(last)
	for name, values := range map[string][2]float64{
		"reach": {reach, 7 + turning}, "largest reach": {pose.Reach(), 7 + turning}, "sway": {pose.Sway(0, last), 2 * turning},
		"bend":     {pose.Bend(last), 2.5*(0.3*0.3*13+0.3*(0.3+2*0.3)*5)/2 + 0.5*(0.3*13+0.3*5)},
		"shortest": {pose.Shortest(0, last), 0.5 * 26}, "radius": {space.Radius(), 4 * 13},
	} {
		if !testgeom.Close(values[0], values[1], 1e-12) {
			t.Errorf("the %s is %g, not %g", name, values[0], values[1])
		}
	}
}

func TestAPoseForgetsItsEarlierCells(t *testing.T) {
	for seed := range 100 {
		r := testgeom.Seeded(seed)
		space := box(r.Family(), r.Between(2, 3))
		used, cell, follower := spread(space, r.Cell(space, 1)), r.Cell(space, 1), space.Carrying(space.Curve.Select([]int{1})).NewPose()
		used.Spread(cell)
		follower.Follow(used)
		got, gotReach := follower.At(0)
		if want, reach := spread(space, cell).At(1); !slices.Equal(got, want) || gotReach != reach {
			t.Fatalf("seed %d: got %v and %g, want %v and %g", seed, got, gotReach, want, reach)
		}
		used.Place(cell.Sample)
		if _, reach := used.At(1); reach != 0 {
			t.Fatalf("seed %d: a sample has the reach %g", seed, reach)
		}
	}
}

func TestLineariseAddsToTheSlopes(t *testing.T) {
	for seed := range 100 {
		r := testgeom.Seeded(seed)
		space := box(r.Family(), r.Between(2, 3))
		pose, g, slopes := spread(space, r.Cell(space, 1)), r.Direction(space.Curve.Dim), make([]float64, space.Freedoms())
		pose.Linearise(0, g, slopes)
		vec.Scale(g, -1)
		if pose.Linearise(0, g, slopes); !(vec.Norm(slopes) < 1e-12) {
			t.Fatalf("seed %d: opposite directions leave %v", seed, slopes)
		}
	}
}

func TestLocateKeepsToTheCell(t *testing.T) {
	space := box(rigid, 2)
	pose, x := spread(space, transform.Cell{Sample: transform.Sample{Chart: transform.Mirrored, X: []float64{1, 2, 3}}, Half: []float64{2, 4, 6}}), space.NewSample()
	if pose.Locate([]float64{-3, 0.5, 2}, &x); x.Chart != transform.Mirrored || !slices.Equal(x.X, []float64{-1, 4, 9}) {
		t.Errorf("got %v", x)
	}
}
