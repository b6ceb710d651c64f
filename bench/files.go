//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"os"

	"github.com/tcpsm/tcpsm/internal/specimen"
)

// files reads a million points, and ten, from each kind of file. Memory is allowed 100 MB and three
// times the coordinates.
func (b *bench) files() {
	b.header("tcpsm inspect", "File", "MB at a million", "Seconds", "Peak MB", "Seconds at ten million", "Peak MB", "Allowed MB")
	for _, kind := range specimen.Kinds() {
		var size int64
		var runs [2]measured
		for i, count := range []int{1e6, 1e7} {
			path, err := kind.Write(b.dir, count)
			if info, errStat := os.Stat(path); b.ok(err) && b.ok(errStat) && i == 0 {
				size = info.Size()
			}
			runs[i] = b.tcpsm("inspect", "--json", path)
			var got struct{ Count int }
			if b.ok(json.Unmarshal([]byte(runs[i].output), &got)) && got.Count != count {
				b.ok(fmt.Errorf("%s gave %d of its %d points", kind.Name, got.Count, count))
			}
			if !b.ok(os.Remove(path)) {
				return
			}
		}
		const toMB = 1 << 20 / 1e6
		b.row("%s | %.0f | %.2f | %.0f | %.1f | %.0f | %d and %d", kind.Name, float64(size)/1e6, runs[0].seconds, runs[0].megabytes*toMB,
			runs[1].seconds, runs[1].megabytes*toMB, 100+24*kind.Dim, 100+240*kind.Dim)
	}
}
