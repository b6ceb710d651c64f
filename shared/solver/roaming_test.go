package solver_test

import (
	"bytes"
	"context"
	"encoding/json"
	"math"
	"reflect"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/watch"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func generated(p planted.Params) (solver.Problem, float64) {
	p.Motion = "rigid"
	in := p.Generate()
	return solver.Problem{Curve: in.Curve, Points: in.Points}, in.Distance
}

// roamingInstance returns a curve that is free to move and turn, and a distance that it can reach.
// Its points have repeats, and often the mirror image of them all.
func roamingInstance(r testgeom.Source, dim, points int) (p solver.Problem, o solver.Options, reached float64) {
	o = solver.Options{
		Metric: []solver.Metric{solver.Discrete, solver.Continuous}[r.IntN(2)], Reflect: r.IntN(4) == 0, MinScale: 0.95, MaxScale: 1.05, Threads: 1,
		Transform: []solver.Family{solver.Rigid, solver.Rigid, solver.Similarity, solver.Affine}[r.IntN(6-dim)],
	}
	p, reached = generated(planted.Params{Dimension: dim, Vertices: r.Between(7, 14), Points: points, Noise: math.Pow(0.1, 1.2+2*r.Float64()), Seed: r.Int64()})
	for i, mirrored := 0, r.IntN(2) == 0; i < points; i++ {
		if point := p.Points.At(i); mirrored {
			p.Points.Coords = append(append(p.Points.Coords, -point[0]), point[1:]...)
		} else if i%10 == 0 {
			p.Points.Coords = append(p.Points.Coords, point...)
		}
	}
	return p, o, reached
}

// throughTheSeam solves in the shortest slices, and reports whether a round started from correspondences.
func throughTheSeam(t *testing.T, p solver.Problem, o solver.Options) (_ solver.Result, paired bool) {
	s, progress := newSearch(t, p, o), solver.NewProgress()
	for parts := []solver.Part{solver.Opening()}; !progress.Done(); {
		encoded, err := json.Marshal(parts[0])
		if err != nil {
			t.Fatal(err)
		}
		paired = paired || bytes.Contains(encoded, []byte(`"sets"`)) && !bytes.Contains(encoded, []byte(`"hunts"`))
		more, err := s.Merge(progress, s.Run(t.Context(), parts[0], 0), max(1, 3-len(parts)))
		if err != nil {
			t.Fatal(err)
		}
		parts = append(parts[1:], more...)
	}
	result, err := s.Result(progress)
	if err != nil {
		t.Fatal(err)
	}
	return result, paired
}

// Plain boxes are slow in 3D, so these clouds are just large enough for correspondences to be chosen.
func TestLandmarksAgreeWithPlainBoxes(t *testing.T) {
	var paired3D, all3D atomic.Int64
	t.Cleanup(func() {
		if t.Logf("%d of %d instances in 3D took correspondences", paired3D.Load(), all3D.Load()); 2*paired3D.Load() < all3D.Load() {
			t.Error("that is too few")
		}
	})
	inShards(t, *firstSeed, *instances/100, func(t *testing.T, seed int) {
		r, dim := testgeom.Seeded(seed), 2+seed%2
		p, o, _ := roamingInstance(r, dim, r.Between(14, 70-16*dim))
		if dim == 3 && o.Metric == solver.Continuous {
			o.Transform = solver.Rigid
		}
		got, paired := throughTheSeam(t, p, o)
		want, err := solver.SolvePlain(t.Context(), p, o)
		if err != nil || got.Status != solver.Optimal || want.Status != solver.Optimal || !overlap(got, want) {
			t.Errorf("seed %d: got %+v, want %+v, %v", seed, got, want, err)
		}
		if dim == 3 {
			if all3D.Add(1); paired {
				paired3D.Add(1)
			}
		}
	})
}

// No slow version ends in these clouds. The plant is a match, and so is the answer for the same
// cloud turned round, in which the landmarks, the tree and the cells are all different.
func TestLargeCloudsAgreeWithTheirPlantAndWhenTurned(t *testing.T) {
	inShards(t, *firstSeed, *instances/50, func(t *testing.T, seed int) {
		r := testgeom.Seeded(seed)
		p, o, reached := roamingInstance(r, 3, r.Between(200, 1500))
		turn := vec.Rotation(r.NormFloat64(), vec.Solid(r.Direction(3)))
		turned := solver.Problem{Curve: p.Curve.Select(reversed(p.Curve.Len())), Points: solver.Result{
			Matrix: [][]float64{turn[0][:], turn[1][:], turn[2][:]}, Translation: []float64{1, 2, 3},
		}.Place(p.Points)}
		got, other := solve(t, p, o), solve(t, turned, o)
		const slack = 1e-7 // for a diagonal of up to 30
		if got.Status != solver.Optimal || got.LowerBound > min(reached, other.Distance)+slack || other.LowerBound > got.Distance+slack {
			t.Errorf("seed %d: the plant has %g; got %+v, and turned %+v", seed, reached, got, other)
		}
	})
}

func reversed(count int) (rows []int) {
	for i := range count {
		rows = append(rows, count-1-i)
	}
	return rows
}

func TestARoamingSearchSurvivesBeingSplit(t *testing.T) {
	inShards(t, 0, 16, func(t *testing.T, seed int) {
		r := testgeom.Seeded(seed)
		p, o, _ := roamingInstance(r, 2+seed%2, r.Between(30, 300))
		if got, want := inPieces(t, r, p, o), solve(t, p, o); got.Status != solver.Optimal || !overlap(got, want) {
			t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
		}
	})
}

func TestOneThreadGivesTheSameAnswerAndSamplesEveryTime(t *testing.T) {
	inShards(t, 0, 24, func(t *testing.T, seed int) {
		r := testgeom.Seeded(seed)
		p, o, _ := roamingInstance(r, 2+seed%2, r.Between(20, 600))
		if seed%3 == 0 {
			o.Transform = []solver.Family{solver.Translation, solver.Rotation}[r.IntN(2)]
			p, _ = generated(planted.Params{Dimension: 2, Vertices: 20, Points: 2000, Noise: 0.1, Seed: int64(seed)})
		}
		first, second := solve(t, p, o), solve(t, p, o)
		if second.Seconds = first.Seconds; !reflect.DeepEqual(first, second) {
			t.Errorf("seed %d: got %+v, and then %+v", seed, first, second)
		}
	})
}

// The noise is as large as the spacing, so this search has no end in sight.
func TestTheBoundsOfASearchShowAndRiseWhileItRuns(t *testing.T) {
	t.Parallel()
	p, _ := generated(planted.Params{Dimension: 3, Vertices: 60, Points: 3000, Noise: 1, Seed: 1})
	ctx, stop := context.WithTimeout(t.Context(), 2*time.Minute)
	ctx, board := watch.With(ctx)
	seen := make(chan []watch.Bounds)
	go func() {
		rising := []watch.Bounds{{}}
		for ; len(rising) < 3 && ctx.Err() == nil; time.Sleep(time.Millisecond) {
			if b := board.Bounds(); b.Lower > rising[len(rising)-1].Lower {
				rising = append(rising, b)
			}
		}
		stop()
		seen <- rising
	}()
	got, err := solver.Solve(ctx, p, solver.Options{Transform: solver.Rigid})
	if rising := <-seen; err != nil || len(rising) < 3 || !rising[2].Placed || got.Status != solver.TimeLimit ||
		got.LowerBound < rising[2].Lower || got.Distance > rising[2].Distance+slack {
		t.Errorf("saw %v, and got %+v, %v", rising, got, err)
	}
}

func TestARestartKeepsThePlacementAndTheBound(t *testing.T) {
	t.Parallel()
	p, _ := generated(planted.Params{Dimension: 3, Vertices: 12, Points: 3000, Noise: 0.1, Seed: 1})
	o := solver.Options{Metric: solver.Discrete, Transform: solver.Rigid}
	s, progress, parts := newSearch(t, p, o), solver.NewProgress(), []solver.Part{solver.Opening()}
	step := func() (lower, distance float64) {
		more, err := s.Merge(progress, s.Run(t.Context(), throughJSON(t, parts[0]), 0), 2)
		if parts = append(parts[1:], more...); err != nil {
			t.Fatal(err)
		}
		lower, distance, _ = progress.Bounds()
		return lower, distance
	}
	lower, distance := step()
	for lower == 0 {
		lower, distance = step()
	}
	if progress.Done() {
		t.Fatal("the search is too easy")
	}
	for s, parts = newSearch(t, p, o), []solver.Part{progress.Restart()}; !progress.Done(); {
		if l, d := step(); l < lower || d > distance {
			t.Fatalf("%g to %g became %g to %g", lower, distance, l, d)
		}
	}
	if got, err := s.Result(progress); err != nil || got.Status != solver.Optimal || !overlap(got, solve(t, p, o)) {
		t.Errorf("got %+v, %v", got, err)
	}
}
