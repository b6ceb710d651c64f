package main

import (
	"os"
	"runtime/debug"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// Go lets garbage grow as large as the live heap. With more than largeCloud coordinates, that heap is
// mostly arrays of numbers, which the collector need not scan, so it can run at garbagePercent for nothing.
const largeCloud, garbagePercent = 1 << 20, 25

// limitGarbage keeps a long search of a large cloud near the memory that it uses, unless GOGC is set.
func limitGarbage(points geometry.Points) {
	if points.Len()*points.Dim > largeCloud && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(garbagePercent)
	}
}
