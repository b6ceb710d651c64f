package memory

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"

	"golang.org/x/sys/unix"
)

const (
	// The resource limits count what is mapped, used or not. With cgo that is a stack for each thread.
	threadStack = 8 << 20
	// spareThreads are those that wait in system calls, beyond one for each processor.
	spareThreads = 4
	// The heap never unmaps, and a large array may fit none of its holes. One part in holeShare is left for those.
	holeShare = 8
)

// leftByResourceLimits is asked once, since what the process has mapped includes its heap.
var leftByResourceLimits = sync.OnceValue(func() int64 {
	var size, data, other int64
	if text, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(text), &size, &other, &other, &other, &other, &data) // else they count as 0
	}
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	var stacks int64
	if info, known := debug.ReadBuildInfo(); !known || !slices.Contains(info.Settings, debug.BuildSetting{Key: "CGO_ENABLED", Value: "0"}) {
		stacks = int64(runtime.GOMAXPROCS(0)+spareThreads) * threadStack
	}
	page, left := int64(os.Getpagesize()), int64(unlimited)
	for resource, taken := range map[int]int64{unix.RLIMIT_DATA: data * page, unix.RLIMIT_AS: size * page} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur < unlimited {
			free := max(0, int64(limit.Cur)-taken-stacks+int64(heap.HeapSys))
			left = min(left, free-free/holeShare)
		}
	}
	return left
})
