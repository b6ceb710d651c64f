// Package version identifies this build.
package version

import (
	"cmp"
	"runtime/debug"
	"sync"
)

// unknown is the version of a build that nothing identifies.
const unknown = "devel"

// given is set by the linker for a build that cannot see the repository, from the Dockerfile's argument.
var given string

// String returns the version of the module, or else the commit, as one word. It ends in +dirty for
// a tree with uncommitted changes.
var String = sync.OnceValue(func() string {
	info, _ := debug.ReadBuildInfo()
	if known := cmp.Or(given, recorded(info)); known != "" {
		return known
	}
	return cmp.Or(underGoRun(), unknown)
})

const module = "github.com/tcpsm/tcpsm"

// recorded returns what the go command wrote into the program about this module, or "".
func recorded(info *debug.BuildInfo) string {
	if info == nil {
		return ""
	}
	if info.Main.Path == module {
		return cmp.Or(versionOf(&info.Main), stampedCommit(info.Settings))
	}
	// Another program imports the module. Its own version and commit say nothing of the solver.
	for _, dependency := range info.Deps {
		if dependency.Path == module {
			return versionOf(cmp.Or(dependency.Replace, dependency))
		}
	}
	return ""
}

// versionOf returns a tag, or a pseudo-version, which ends in the commit; or "" for a mere directory.
func versionOf(m *debug.Module) string {
	if m.Version == "(devel)" {
		return ""
	}
	return m.Version
}

func stampedCommit(settings []debug.BuildSetting) string {
	values := map[string]string{}
	for _, s := range settings {
		values[s.Key] = s.Value
	}
	return commit(values["vcs.revision"], values["vcs.modified"] == "true")
}

// commit names a commit as a pseudo-version does.
func commit(hash string, dirty bool) string {
	const digits = 12
	switch {
	case len(hash) < digits:
		return ""
	case dirty:
		return hash[:digits] + "+dirty"
	}
	return hash[:digits]
}
