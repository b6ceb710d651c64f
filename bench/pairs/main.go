// Command pairs times solver.Distance on every pair of some curves, and prints JSON. It builds in every release.
//
//	pairs METRIC SHARE,SHARE,... FILE...
//
// Each share of a pair's distance is the epsilon of a decision.
package main

import (
	"context"
	"encoding/json"
	"log"
	"os"
	"strings"
	"time"

	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// mean returns the seconds of one of so many calls that a round makes. It repeats the round for half a second.
func mean(calls int, round func()) float64 {
	began, rounds := time.Now(), 0
	for ; time.Since(began) < time.Second/2; rounds++ {
		round()
	}
	return time.Since(began).Seconds() / float64(rounds*calls)
}

func main() {
	var shares []float64
	must(0, json.NewDecoder(strings.NewReader("["+os.Args[2]+"]")).Decode(&shares))
	var curves []geometry.Points
	var pairs [][2]geometry.Points
	for _, name := range os.Args[3:] {
		curve := must(formats.Read(name, formats.AsCurve)).Points
		for _, before := range curves {
			pairs = append(pairs, [2]geometry.Points{before, curve})
		}
		curves = append(curves, curve)
	}
	distance := func(k int, epsilon *float64) float64 {
		o := solver.Options{Metric: solver.Metric(os.Args[1]), Epsilon: epsilon, Threads: 1}
		return must(solver.Distance(context.Background(), pairs[k][0], pairs[k][1], o)).Distance
	}
	distances := make([]float64, len(pairs))
	measuring := mean(len(pairs), func() {
		for k := range pairs {
			distances[k] = distance(k, nil)
		}
	})
	deciding := mean(len(pairs)*len(shares), func() {
		for k := range len(pairs) * len(shares) {
			distance(k/len(shares), new(distances[k/len(shares)]*shares[k%len(shares)]))
		}
	})
	must(0, json.NewEncoder(os.Stdout).Encode(map[string]any{"measuring": measuring, "deciding": deciding, "distances": distances}))
}
