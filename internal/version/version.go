// Package version identifies this build.
package version

import (
	"runtime/debug"
	"sync"
)

const release = "0.1.0"

// String returns the release, and the commit if the build recorded one.
var String = sync.OnceValue(func() string {
	if info, found := debug.ReadBuildInfo(); found {
		for _, s := range info.Settings {
			if s.Key == "vcs.revision" && len(s.Value) >= 12 {
				return release + "+" + s.Value[:12]
			}
		}
	}
	return release
})
