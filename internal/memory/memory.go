// Package memory knows how much a process may use, and keeps its garbage within that.
package memory

import (
	"fmt"
	"math"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/docker/go-units"
)

const (
	// ownUse is what a process takes with no instance: the program, its connections and its messages.
	ownUse = 32 << 20
	// One part in garbageShare of the limit is kept for garbage that has not been collected yet.
	garbageShare = 8
	// leastRoom lets small instances run even where the limit looks too low for the program itself.
	leastRoom = 16 << 20
	// Least is the lowest limit that leaves that much.
	Least = ownUse + leastRoom
	// unlimited stands in where the system tells nothing, and leaves sums of sizes far from overflow.
	unlimited = 1 << 50
)

// Limit returns the bytes that this process may take. That is the least of a setting, unless that is
// 0, of its control group's limit, of what its resource limits leave, and of the machine's memory.
func Limit(setting int64) int64 {
	limit := int64(unlimited)
	if setting > 0 {
		limit = min(limit, setting)
	}
	for _, find := range [...]func() (uint64, error){memlimit.FromCgroup, memlimit.FromSystem} {
		if found, err := find(); err == nil && found > 0 {
			limit = min(limit, int64(min(found, math.MaxInt64)))
		}
	}
	return min(limit, leftByResourceLimits())
}

// Room returns how much of a limit instances may take.
func Room(limit int64) int64 { return max(leastRoom, limit-limit/garbageShare-ownUse) }

// Parse reads a size like 512MB or 2GiB. As for Docker and ulimit, the units are powers of 1024.
func Parse(text string) (int64, error) { return units.RAMInBytes(text) }

// Text writes a size in the units of Parse.
func Text(bytes int64) string {
	if bytes >= 10<<30 {
		return fmt.Sprintf("%.1f GB", float64(bytes)/(1<<30))
	}
	return fmt.Sprintf("%d MB", (bytes+1<<20-1)>>20)
}
