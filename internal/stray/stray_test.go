package stray

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// seeded returns a source, and up to the given number of points from 0 to 4. A third of the seeds
// give whole numbers, which are full of ties.
func seeded(seed, least, most int) (*rand.Rand, geometry.Points) {
	r := rand.New(rand.NewPCG(uint64(seed), 1))
	dim := 1 + r.IntN(4)
	points := geometry.Points{Dim: dim, Coords: make([]float64, dim*(least+r.IntN(most-least+1)))}
	for i := range points.Coords {
		if points.Coords[i] = 4 * r.Float64(); seed%3 == 0 {
			points.Coords[i] = math.Floor(points.Coords[i])
		}
	}
	return r, points
}

func scale(coords []float64, by float64) {
	for i := range coords {
		coords[i] *= by
	}
}

func slowAway(a, b []float64) (largest float64) {
	for d := range a {
		largest = max(largest, a[d]-b[d], b[d]-a[d])
	}
	return largest
}

// slowRows sorts all distances from the typical row, and looks for the first jump in the last quarter.
func slowRows(points geometry.Points) (rows []int) {
	dists := make([]float64, points.Len())
	for i := range dists {
		dists[i] = slowAway(points.At(i), points.At(Typical(points)))
	}
	sorted := slices.Sorted(slices.Values(dists))
	for i := len(sorted) - len(sorted)/4; i < len(sorted) && rows == nil; i++ {
		for row, dist := range dists {
			if sorted[i-1] > 0 && sorted[i] >= 20*sorted[i-1] && dist >= sorted[i] {
				rows = append(rows, row)
			}
		}
	}
	return rows
}

func TestRowsAreThoseBeyondTheFirstJump(t *testing.T) {
	t.Parallel()
	found := 0
	for seed := range 3000 {
		r, points := seeded(seed, 1, 40)
		for range r.IntN(points.Len()/2 + 1) {
			scale(points.At(r.IntN(points.Len())), math.Copysign(math.Pow(1e4, r.Float64()), r.NormFloat64()))
		}
		scale(points.Coords, 1e-40*math.Pow(1e70, r.Float64()))
		got, want := Rows(points), slowRows(points)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		found += min(1, len(want))
	}
	if found < 300 {
		t.Errorf("only %d inputs have stray points", found)
	}
}

func TestRowsWhereTheRulesAreTight(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		coords []float64
		want   []int
	}{
		"at the ratio":                     {[]float64{-1, 0, 0, 20}, []int{3}},
		"just below the ratio":             {[]float64{-1, 0, 0, math.Nextafter(20, 0)}, nil},
		"a quarter":                        {[]float64{99, -1, 0, 0, 0, 0, 1, -99}, []int{0, 7}},
		"more than a quarter":              {[]float64{99, -1, 0, 0, 0, 1, -99}, nil},
		"the rest in one place":            {[]float64{7, 7, 7, 1e9}, nil},
		"the nearest of a ring counts":     {[]float64{-21, -1, 0, 0, 0, 0, 1, 19}, nil},
		"the farthest of the rest counts":  {[]float64{-1.5, 0, 0, 1, 29}, nil},
		"two jumps":                        {[]float64{-3.4e38, -9999, 0, 1, 1, 1, 2, 2}, []int{0, 1}},
		"the largest coordinate there is":  {[]float64{-1, 0, 0, geometry.MaxCoordinate}, []int{3}},
		"the least distance that there is": {[]float64{-math.SmallestNonzeroFloat64, 0, 0, 1}, []int{3}},
	} {
		if got := Rows(geometry.Points{Dim: 1, Coords: c.coords}); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestTheTypicalRowOfFewPointsIsTheFirstThatIsNearestToTheirMedian(t *testing.T) {
	t.Parallel()
	for seed := range 1000 {
		_, points := seeded(seed, 1, sampled)
		median, values := make([]float64, points.Dim), make([]float64, points.Len())
		for d := range median {
			for i := range values {
				values[i] = points.At(i)[d]
			}
			median[d] = slices.Sorted(slices.Values(values))[len(values)/2]
		}
		for i := range values {
			values[i] = slowAway(points.At(i), median)
		}
		if got, want := Typical(points), slices.Index(values, slices.Min(values)); got != want {
			t.Fatalf("seed %d: got row %d, want %d", seed, got, want)
		}
	}
}

// A file often has its placeholders in one block, which a sample of its first rows would take for the data.
func TestABlockOfPlaceholdersIsNeverTypical(t *testing.T) {
	t.Parallel()
	for seed := range 200 {
		r, points := seeded(seed, 8, 5000)
		for i := range points.Coords {
			points.Coords[i] += 5e5
		}
		count, placeholder := points.Len()/4, []float64{0, -9999, 999999999, -3.4e38}[r.IntN(4)]
		from := (points.Len() - count) * r.IntN(3) / 2
		var block []int
		for row := from; row < from+count; row++ {
			points.At(row)[r.IntN(points.Dim)], block = placeholder, append(block, row)
		}
		if typical, rows := Typical(points), Rows(points); slices.Contains(block, typical) || !slices.Equal(rows, block) {
			t.Fatalf("seed %d: row %d is typical and %d are stray, with %d placeholders from row %d", seed, typical, len(rows), count, from)
		}
	}
}

func TestWithoutKeepsTheOtherRows(t *testing.T) {
	t.Parallel()
	for seed := range 100 {
		r, points := seeded(seed, 1, 6)
		var rows [2][]int
		for row := range points.Len() {
			side := r.IntN(2)
			rows[side] = append(rows[side], row)
		}
		if got := Without(points, rows[0]); !slices.Equal(got.Coords, points.Select(rows[1]).Coords) {
			t.Fatalf("seed %d: %v without %v is %v", seed, points, rows[0], got)
		}
	}
}
