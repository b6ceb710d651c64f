//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// distanceTable stores the distances of all pairs of two sets of curves, each time in an empty database.
func (b *bench) distanceTable() {
	const curves, runs = 1000, 3
	b.header(fmt.Sprintf("%d by %[1]d strokes of 130 to 170 vertices through tcpsm run, the median of %d runs", curves, runs), "Input", "Start to exit", "Memory")
	for _, c := range []struct {
		name, columns string
		unit          float64
	}{{"planar", "x,y", 1}, {"longitude and latitude", "lon,lat", 1e-4}} {
		for seed, name := range []string{"queries.csv", "letters.csv"} {
			var text strings.Builder
			d := newDrawer(seed)
			fmt.Fprintln(&text, "id,"+c.columns)
			for id := range curves {
				curve := d.stroke(130 + d.IntN(41))
				for i := range curve.Len() {
					fmt.Fprintf(&text, "%c%d,%.9f,%.9f\n", name[0], id, 40+c.unit*curve.At(i)[0], 40+c.unit*curve.At(i)[1])
				}
			}
			b.write(name, text.String())
		}
		sweep, dir := b.write("table.yaml", "inputs: [{curve: 'queries.csv#group=id,curve=*', against: 'letters.csv#group=id,curve=*'}]"), filepath.Join(b.dir, "fresh")
		var seconds, megabytes []float64
		for range runs {
			b.tcpsm("status", "--data-dir", dir)
			run := b.tcpsm("run", sweep, "--data-dir", dir)
			seconds, megabytes = append(seconds, run.seconds), append(megabytes, run.megabytes)
			b.ok(os.RemoveAll(dir))
		}
		b.row("%s | %.1f s | %.0f MB", c.name, median(seconds), median(megabytes))
	}
}
