package solver_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"time"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// corner is an L, and some points among which it stands on its side.
var corner = solver.Problem{
	Curve:  geometry.Points{Dim: 2, Coords: []float64{0, 0, 4, 0, 4, 2}},
	Points: geometry.Points{Dim: 2, Coords: []float64{7, 1, 10, 10, 3, 8, 10, 14.2, 8, 14.2}},
}

func ExampleSolve() {
	result, err := solver.Solve(context.Background(), corner, solver.Options{Metric: solver.Discrete, Transform: solver.Rigid})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s at %.2f through the rows %v\n", result.Status, result.Distance, result.Path)
	// Output: optimal at 0.10 through the rows [1 3 4]
}

func ExampleSolve_decide() {
	result, err := solver.Solve(context.Background(), corner, solver.Options{Metric: solver.Discrete, Transform: solver.Rigid, Epsilon: new(0.05)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.LowerBound)
	// Output: infeasible 0.05
}

func ExampleDistance() {
	line, err := geometry.FromRows([][]float64{{0, 0}, {4, 2}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Distance(context.Background(), line, corner.Curve, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", result.Distance)
	// Output: 1.7889
}

// A decision is far cheaper than a distance, so only a curve that may be the nearest so far is measured.
func ExamplePrepared_nearest() {
	wave := func(frequency, height float64) *solver.Prepared {
		curve := geometry.Points{Dim: 2}
		for x := 0.0; x < 6; x += 0.04 {
			curve.Coords = append(curve.Coords, x, height*math.Sin(frequency*x))
		}
		prepared, err := solver.Prepare(curve)
		if err != nil {
			log.Fatal(err)
		}
		return prepared
	}
	var library []*solver.Prepared
	for k := range 1000 {
		library = append(library, wave(float64(k)/100, 1))
	}

	ctx, query, how := context.Background(), wave(2.5, 1.1), solver.Comparison{EitherWay: true}
	nearest, least := -1, math.Inf(1)
	for k, candidate := range library {
		within, err := query.Within(ctx, candidate, least, how)
		if within {
			nearest = k
			least, err = query.Distance(ctx, candidate, how)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("curve %d at %.2f\n", nearest, least)
	// Output: curve 250 at 0.10
}

func ExampleVerify() {
	result, err := solver.Solve(context.Background(), corner, solver.Options{Transform: solver.Rigid})
	if err != nil {
		log.Fatal(err)
	}
	result.Path = append(result.Path, 99)
	_, err = solver.Verify(context.Background(), corner, result)
	fmt.Println(err)
	// Output: the path visits row 99, but the rows are 0 to 4
}

// This is the whole of a driver. The parts could just as well go to other machines as JSON.
func ExampleSearch() {
	search, err := solver.NewSearch(corner, solver.Options{Metric: solver.Discrete, Transform: solver.Rigid})
	if err != nil {
		log.Fatal(err)
	}
	progress, queue := solver.NewProgress(), []solver.Part{solver.Opening()}
	for !progress.Done() {
		outcome := search.Run(context.Background(), queue[0], time.Millisecond)
		more, err := search.Merge(progress, outcome, 4)
		if err != nil {
			log.Fatal(err)
		}
		queue = append(queue[1:], more...)
	}
	result, err := search.Result(progress)
	fmt.Println(result.Status, result.Path, err)
	// Output: optimal [1 3 4] <nil>
}
