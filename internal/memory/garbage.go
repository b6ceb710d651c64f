package memory

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go lets garbage grow as large as the live heap. That is too much beside a large cloud, whose arrays
// the collector need not scan, and too little beside small instances, which make garbage fast. So it
// may reach leastGarbage, or leastPercent of the live heap if that is more.
const leastGarbage, leastPercent = 64 << 20, 25

// smallestHeap is the live heap that Go assumes at least when it sets its next goal.
const smallestHeap = 4 << 20

// Govern sets the collector of a coordinator or worker for a limit, where GOGC and GOMEMLIMIT do not.
func Govern(limit int64) {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(Room(limit) + ownUse)
	}
	if os.Getenv("GOGC") == "" {
		pace(min(leastGarbage, limit/garbageShare))
	}
}

// Thrift is for a process that solves one instance, and is often over before more garbage would have paid
// for its pages. It lowers the collector's goal beside a large cloud, and leaves all else as it is.
func Thrift(coordinates int) {
	const largeCloud = 1 << 20
	if coordinates > largeCloud && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(leastPercent)
	}
}

// pace sets the collector's next goal, and again after each collection.
func pace(garbage int64) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(max(leastPercent, 100*garbage/max(smallestHeap, int64(live[0].Value.Uint64())))))
	runtime.AddCleanup(new(*int), pace, garbage)
}
