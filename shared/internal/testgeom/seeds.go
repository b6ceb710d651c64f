package testgeom

import "os"

// Seeds returns how many of its seeds a costly test takes: a quarter, or all if ALL_SEEDS is set, as it
// is in CI and in mutation testing. A count that the seeds must reach shrinks by the same call.
func Seeds(all int) int {
	if os.Getenv("ALL_SEEDS") != "" {
		return all
	}
	return (all + 3) / 4
}
