//go:build !linux

package memory

// leftByResourceLimits is for Linux alone. The other systems have no such limits, or do not apply them to mappings.
func leftByResourceLimits() int64 { return unlimited }
