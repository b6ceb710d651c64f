//go:build unix

package main

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/solver"
)

//go:embed baseline.py
var baseline string

// instance is a planted instance and the family that finds the plant.
type instance struct {
	vertices, points, dimension int
	family                      solver.Family
}

const noise = 0.05

func (in instance) String() string {
	return fmt.Sprintf("%d in %d, %dD, %s", in.vertices, in.points, in.dimension, in.family)
}

func (in instance) motion() string {
	if in.family == solver.Translation {
		return "translation"
	}
	return "rigid"
}

// generate writes the instance to curve.csv and points.csv.
func (b *bench) generate(in instance) {
	b.tcpsm(strings.Fields(fmt.Sprintf("generate --out . --vertices %d --points %d --dimension %d --noise %g --motion %s",
		in.vertices, in.points, in.dimension, noise, in.motion()))...)
}

func (b *bench) solveOnce(in instance, flags ...string) (m measured, result solver.Result) {
	m = b.tcpsm(append([]string{"solve", "--json", "--curve=curve.csv", "--points=points.csv", "--scale=0.8:1.25", "--transform=" + string(in.family)}, flags...)...)
	if b.err == nil {
		b.ok(json.Unmarshal([]byte(m.output), &result))
	}
	return m, result
}

// solve returns the median time of the whole process over three runs, which must be optimal.
func (b *bench) solve(in instance, flags ...string) (m measured, result solver.Result) {
	seconds := medianOf3(func() float64 {
		if m, result = b.solveOnce(in, flags...); result.Status != solver.Optimal {
			b.ok(fmt.Errorf("%s %v ended as %s", in, flags, result.Status))
		}
		return m.seconds
	})
	m.seconds = seconds
	return m, result
}

func (b *bench) againstSciPy() {
	b.header("Discrete subset, against SciPy", "Instance", "tcpsm", "One SciPy run", "Runs within 1%")
	for _, in := range []instance{
		{10, 100, 2, solver.Translation}, {40, 2000, 2, solver.Translation}, {20, 300, 3, solver.Translation},
		{10, 100, 2, solver.Rigid}, {40, 2000, 2, solver.Rigid}, {20, 300, 2, solver.Similarity}, {50, 300, 3, solver.Rigid},
		{20, 1000, 3, solver.Rigid}, {20, 10_000, 3, solver.Rigid}, {20, 100_000, 3, solver.Rigid},
	} {
		b.generate(in)
		ours, result := b.solve(in, "--metric=discrete")
		python := cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3")
		theirs := b.finish(b.start(python, b.write("baseline.py", baseline), "curve.csv", "points.csv", "--scale=0.8:1.25", "--transform="+string(in.family)))
		var runs struct{ Distances, Seconds []float64 }
		if b.err != nil || !b.ok(json.Unmarshal([]byte(theirs.output), &runs)) {
			return
		}
		if slices.Min(runs.Distances) < result.LowerBound {
			b.ok(fmt.Errorf("%s: SciPy reached %g, below the lower bound %g", in, slices.Min(runs.Distances), result.LowerBound))
		}
		hits := slices.DeleteFunc(runs.Distances, func(d float64) bool { return d > 1.01*result.Distance })
		b.row("%s | %.3f s | %.3f s | %d of %d", in, ours.seconds, median(runs.Seconds), len(hits), len(runs.Seconds))
	}
}

func (b *bench) againstThePaper() {
	b.header("In the plane, against the paper's exact methods", "Instance", "Metric", "adaptive", "arrangement", "plane-sweep")
	for _, c := range []struct {
		instance
		metric string
	}{
		{instance{10, 100, 2, solver.Translation}, "discrete"}, {instance{20, 1000, 2, solver.Translation}, "discrete"},
		{instance{8, 40, 2, solver.Rigid}, "discrete"}, {instance{10, 100, 2, solver.Rigid}, "discrete"},
		{instance{5, 20, 2, solver.Translation}, "continuous"}, {instance{8, 40, 2, solver.Translation}, "continuous"},
	} {
		b.generate(c.instance)
		times := []string{"", "", "does not apply"}
		for i, method := range []string{"adaptive", "arrangement", "plane-sweep"} {
			if method != "plane-sweep" || c.metric == "discrete" && c.family == solver.Translation {
				m, _ := b.solve(c.instance, "--metric="+c.metric, "--method="+method)
				times[i] = fmt.Sprintf("%.3f s", m.seconds)
			}
		}
		b.row("%s | %s | %s", c.instance, c.metric, strings.Join(times, " | "))
	}
}

func (b *bench) growth() {
	b.header("A curve of 100 vertices in ever more planar points, translation", "Points", "Discrete", "Continuous", "Memory", "Reading the file")
	for _, points := range []int{10_000, 100_000, 1_000_000} {
		in := instance{100, points, 2, solver.Translation}
		b.generate(in)
		discrete, _ := b.solve(in, "--metric=discrete")
		continuous, _ := b.solve(in)
		reading := medianOf3(func() float64 { return b.tcpsm("inspect", "points.csv").seconds })
		b.row("%d | %.2f s | %.2f s | %.0f MB | %.2f s", points, discrete.seconds, continuous.seconds, max(discrete.megabytes, continuous.megabytes), reading)
	}
}

// options compares the search alone, since starting the program would hide the difference.
func (b *bench) options() {
	b.header("The time with outliers or unique points, as a multiple of that without", "Instance", "Metric", "Without", "1 outlier", "3", "5", "Unique")
	for _, in := range []instance{
		{40, 20_000, 2, solver.Translation}, {40, 2000, 2, solver.Rigid}, {20, 100_000, 2, solver.Rigid}, {20, 10_000, 2, solver.Similarity},
		{20, 1000, 3, solver.Rigid}, {20, 10_000, 3, solver.Rigid}, {60, 10_000, 3, solver.Rigid},
	} {
		b.generate(in)
		for _, metric := range []string{"discrete", "continuous"} {
			search := func(flags ...string) float64 {
				return medianOf3(func() float64 {
					_, result := b.solveOnce(in, append(flags, "--metric="+metric)...)
					return result.Seconds
				})
			}
			plain := search()
			b.row("%s | %s | %.3f s | %.1f | %.1f | %.1f | %.2f", in, metric, plain,
				search("--outliers=1")/plain, search("--outliers=3")/plain, search("--outliers=5")/plain, search("--unique")/plain)
		}
	}
}

// long takes several seconds on one thread.
var long = instance{20, 200_000, 3, solver.Rigid}

func (b *bench) threads() {
	b.header("Threads", "Instance", "One", "Two", "Speed-up")
	b.generate(long)
	one, _ := b.solve(long, "--threads=1")
	two, _ := b.solve(long, "--threads=2")
	b.row("%s, continuous | %.2f s | %.2f s | %.2f", long, one.seconds, two.seconds, one.seconds/two.seconds)
}

// reach raises the points tenfold until a run does not end in time.
func (b *bench) reach() {
	b.header("The most points in which a curve of 20 vertices is proven within 10 s", "Family", "Dimension", "Discrete", "Continuous")
	for _, dimension := range []int{2, 3} {
		for _, family := range []solver.Family{solver.Translation, solver.Rigid, solver.Similarity, solver.Affine} {
			cells := []string{"none", "none"}
			for i, metric := range []string{"discrete", "continuous"} {
				for points := 100; points <= 1_000_000; points *= 10 {
					in := instance{20, points, dimension, family}
					b.generate(in)
					m, result := b.solveOnce(in, "--metric="+metric, "--time-limit=10s")
					if result.Status != solver.Optimal || m.seconds > 10 {
						break
					}
					cells[i] = fmt.Sprintf("%d in %.1f s, %.0f MB", points, m.seconds, m.megabytes)
				}
			}
			b.row("%s | %d | %s", family, dimension, strings.Join(cells, " | "))
		}
	}
}
