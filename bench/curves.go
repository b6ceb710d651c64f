//go:build unix

package main

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/solver"
)

//go:embed pairs/main.go
var pairsSource string

var metrics = []solver.Metric{solver.Continuous, solver.Discrete}

// timing is what the command pairs prints.
type timing struct {
	Measuring, Deciding float64
	Distances           []float64
}

// buildPairs returns that command as the first release builds it, and as this one does.
func (b *bench) buildPairs() (programs [2]string) {
	here, err := os.Getwd()
	b.ok(err)
	release := filepath.Dir(b.buildFirstRelease())
	programs = [2]string{filepath.Join(release, "timer"), filepath.Join(b.dir, "timer")}
	b.ok(os.MkdirAll(filepath.Join(release, "pairs"), 0o700))
	b.write("release/pairs/main.go", pairsSource)
	b.finish(b.start("go", "build", "-C", release, "-o", programs[0], "./pairs"))
	b.finish(b.start("go", "build", "-C", here, "-o", programs[1], "github.com/tcpsm/tcpsm/bench/pairs"))
	return programs
}

// timePairs runs both programs, whose distances must agree.
func (b *bench) timePairs(programs [2]string, metric solver.Metric, shares []float64, files []string) (first, this timing) {
	list := strings.ReplaceAll(strings.Trim(fmt.Sprint(shares), "[]"), " ", ",")
	for k, into := range []*timing{&first, &this} {
		if m := b.finish(b.start(append([]string{"env", "GOMAXPROCS=1", programs[k], string(metric), list}, files...)...)); b.err == nil {
			b.ok(json.Unmarshal([]byte(m.output), into))
		}
	}
	if !slices.EqualFunc(first.Distances, this.Distances, func(x, y float64) bool { return math.Abs(x-y) <= 1e-9*x }) {
		b.ok(fmt.Errorf("%s has the distances %v, and this one %v", firstRelease, first.Distances, this.Distances))
	}
	return first, this
}

// shortCurves takes every pair of 20 strokes, and of the files of each pattern in the list CURVES.
func (b *bench) shortCurves() {
	shares, programs := []float64{0.5, 0.9, 0.99, 1.01, 1.1, 2}, b.buildPairs()
	b.header("Pairs of short curves, and how many times as fast as "+firstRelease, "Curves", "Metric", "Distance", "Prepared", "A prepared decision")
	names, sets := []string{"strokes of 150 vertices"}, make([][]string, 1)
	for seed := range 20 {
		sets[0] = append(sets[0], filepath.Join(b.dir, b.writeCurve(fmt.Sprint("stroke", seed, ".csv"), newDrawer(seed).stroke(150))))
	}
	for _, pattern := range filepath.SplitList(os.Getenv("CURVES")) {
		pattern, _ = filepath.Abs(pattern)
		files, _ := filepath.Glob(pattern)
		if names, sets = append(names, filepath.Base(filepath.Dir(pattern))), append(sets, files); len(files) < 2 {
			b.ok(fmt.Errorf("CURVES: %s is fewer than two files", pattern))
		}
	}
	for k, files := range sets {
		for _, metric := range metrics {
			first, this := b.timePairs(programs, metric, shares, files)
			measuring, deciding := b.timePrepared(files, solver.Comparison{Metric: metric}, this.Distances, shares)
			b.row("%s | %s | %.1f µs, %.1f× | %.1f µs, %.0f× | %.2f µs, %.0f×", names[k], metric, 1e6*this.Measuring, first.Measuring/this.Measuring,
				1e6*measuring, first.Measuring/measuring, 1e6*deciding, first.Deciding/deciding)
		}
	}
}

func (b *bench) timePrepared(files []string, how solver.Comparison, distances, shares []float64) (measuring, deciding float64) {
	var curves []*solver.Prepared
	var pairs [][2]*solver.Prepared
	for _, name := range files {
		file, err := formats.Read(name, formats.AsCurve)
		b.ok(err)
		curve, err := solver.Prepare(file.Points)
		if !b.ok(err) {
			return 0, 0
		}
		for _, before := range curves {
			pairs = append(pairs, [2]*solver.Prepared{before, curve})
		}
		curves = append(curves, curve)
	}
	mean := func(count int, call func(k int)) float64 {
		began, calls := time.Now(), 0
		for ; time.Since(began) < time.Second/2; calls += count {
			for k := range count {
				call(k)
			}
		}
		return time.Since(began).Seconds() / float64(calls)
	}
	measuring = mean(len(pairs), func(k int) {
		_, err := pairs[k][0].Distance(b.ctx, pairs[k][1], how)
		b.ok(err)
	})
	return measuring, mean(len(pairs)*len(shares), func(k int) {
		pair, share := k%len(pairs), shares[k/len(pairs)]
		if within, err := pairs[pair][0].Within(b.ctx, pairs[pair][1], share*distances[pair], how); b.ok(err) && within != (share > 1 || distances[pair] == 0) {
			b.ok(fmt.Errorf("pair %d is misjudged at %g of its distance", pair, share))
		}
	})
}

func (b *bench) longCurves() {
	programs := b.buildPairs()
	b.header("Two random walks of 12,000 vertices, and how many times as fast as "+firstRelease, "Seed", "Metric", "Distance", "A decision at half of it")
	for seed := range 4 {
		d := newDrawer(seed)
		files := []string{b.writeCurve("a.csv", d.walk(12_000)), b.writeCurve("b.csv", d.walk(12_000))}
		for _, metric := range metrics {
			first, this := b.timePairs(programs, metric, []float64{0.5}, files)
			b.row("%d | %s | %.1f ms, %.0f× | %.1f ms, %.0f×", seed, metric, 1e3*this.Measuring, first.Measuring/this.Measuring, 1e3*this.Deciding, first.Deciding/this.Deciding)
		}
	}
}

// distance runs that command on a.csv and b.csv, with one thread. One that is not proven in a minute takes forever.
func (b *bench) distance(flags ...string) (m measured, seconds float64) {
	var result solver.Result
	m = b.tcpsm(append([]string{"distance", "a.csv", "b.csv", "--json", "--threads=1", "--time-limit=1m"}, flags...)...)
	if b.err != nil || !b.ok(json.Unmarshal([]byte(m.output), &result)) || result.Status != solver.Optimal {
		return m, math.Inf(1)
	}
	return m, result.Seconds
}

func (b *bench) movedCurves() {
	const seeds = 3
	b.header("Two curves of 10,000 vertices under a family: the median of three seeds, and the slowest",
		"Curves", "Translation, continuous", "Discrete", "Rigid, continuous", "Discrete")
	for _, kind := range kindsOfPairs {
		var cells []string
		for _, family := range []solver.Family{solver.Translation, solver.Rigid} {
			var times [2][seeds]float64
			for seed := range seeds {
				first, second := kind.draw(newDrawer(seed), 10_000)
				b.writeCurve("a.csv", moved(first, family))
				b.writeCurve("b.csv", second)
				for k, metric := range metrics {
					_, times[k][seed] = b.distance("--transform="+string(family), "--metric="+string(metric))
				}
			}
			for _, t := range times {
				cells = append(cells, fmt.Sprintf("%.2f s, %.2f s", median(t[:]), slices.Max(t[:])))
			}
		}
		b.row("%s | %s", kind.name, strings.Join(cells, " | "))
	}
}

func (b *bench) hugeCurves() {
	b.header("Two curves of 1,000,000 vertices", "Curves", "Continuous", "Discrete")
	for _, kind := range kindsOfPairs {
		first, second := kind.draw(newDrawer(0), 1_000_000)
		b.writeCurve("a.csv", first)
		b.writeCurve("b.csv", second)
		var cells []string
		for _, metric := range metrics {
			m, seconds := b.distance("--metric=" + string(metric))
			cells = append(cells, fmt.Sprintf("%.2f s, %.0f MB", seconds, m.megabytes))
		}
		b.row("%s | %s", kind.name, strings.Join(cells, " | "))
	}
}
