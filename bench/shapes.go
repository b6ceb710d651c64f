//go:build unix

package main

import (
	"bufio"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// drawer draws planar curves, whose steps are about 1 long.
type drawer struct{ *rand.Rand }

func newDrawer(seed int) drawer { return drawer{rand.New(rand.NewPCG(uint64(seed), 2))} }

func trail(vertices int, step func() (x, y float64)) geometry.Points {
	curve := geometry.Points{Dim: 2, Coords: make([]float64, 2*vertices)}
	for i := 2; i < len(curve.Coords); i += 2 {
		x, y := step()
		curve.Coords[i], curve.Coords[i+1] = curve.Coords[i-2]+x, curve.Coords[i-1]+y
	}
	return curve
}

// walk is a random walk with normal steps.
func (d drawer) walk(vertices int) geometry.Points {
	return trail(vertices, func() (x, y float64) { return d.NormFloat64(), d.NormFloat64() })
}

// stroke is smooth, like a pen's or a vehicle's. Its curvature drifts.
func (d drawer) stroke(vertices int) geometry.Points {
	heading, bend := 7*d.Float64(), 0.0
	return trail(vertices, func() (x, y float64) {
		bend = 0.95*bend + 0.03*d.NormFloat64()
		heading += bend
		return math.Cos(heading), math.Sin(heading)
	})
}

// noisy returns a copy with normal noise.
func (d drawer) noisy(curve geometry.Points, noise float64) geometry.Points {
	curve.Coords = slices.Clone(curve.Coords)
	for k := range curve.Coords {
		curve.Coords[k] += noise * d.NormFloat64()
	}
	return curve
}

// thinned keeps the ends, and about two in three of the other vertices.
func (d drawer) thinned(curve geometry.Points) geometry.Points {
	var rows []int
	for i := range curve.Len() {
		if i == 0 || i == curve.Len()-1 || d.IntN(3) > 0 {
			rows = append(rows, i)
		}
	}
	return curve.Select(rows)
}

// moved returns a curve that is shifted, and turned if the family can undo that.
func moved(curve geometry.Points, family solver.Family) geometry.Points {
	sin, cos := 0.0, 1.0
	if family == solver.Rigid {
		sin, cos = math.Sincos(1)
	}
	return solver.Result{Matrix: [][]float64{{cos, -sin}, {sin, cos}}, Translation: []float64{30, -20}}.Place(curve)
}

// kindsOfPairs make two curves of about so many vertices.
var kindsOfPairs = []struct {
	name string
	draw func(d drawer, vertices int) (first, second geometry.Points)
}{
	{"a walk and a noisy copy", func(d drawer, n int) (_, _ geometry.Points) { c := d.walk(n); return d.noisy(c, 0.3), c }},
	{"a stroke and a noisy copy", func(d drawer, n int) (_, _ geometry.Points) { c := d.stroke(n); return d.noisy(c, 0.3), c }},
	{"a walk and a thinned, noisy copy", func(d drawer, n int) (_, _ geometry.Points) { c := d.walk(n); return d.thinned(d.noisy(c, 0.3)), c }},
	{"two unrelated strokes", func(d drawer, n int) (_, _ geometry.Points) { return d.stroke(n), d.stroke(n) }},
	{"two unrelated walks", func(d drawer, n int) (_, _ geometry.Points) { return d.walk(n), d.walk(n) }},
}

func (b *bench) writeCurve(name string, curve geometry.Points) string {
	if file, err := os.Create(filepath.Join(b.dir, name)); b.ok(err) {
		buffered := bufio.NewWriter(file)
		b.ok(errors.Join(formats.WriteCSV(buffered, curve, nil, nil), buffered.Flush(), file.Close()))
	}
	return name
}
