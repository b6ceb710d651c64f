package main

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A record remembers, for -resume, the mutants of a package that died when they last ran.
type record struct {
	path string
	dead map[string]bool
}

// loadRecord returns an empty record if it can read none.
func loadRecord(name string) record {
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = os.TempDir()
	}
	r := record{filepath.Join(cache, "tcpsm-mutation", name), map[string]bool{}}
	text, _ := os.ReadFile(r.path)
	for line := range strings.SplitSeq(string(text), "\n") {
		r.dead[line] = true
	}
	return r
}

func (r record) has(m *mutant) bool { return r.dead[m.name] }

func (r record) update(mutants []*mutant) error {
	for _, m := range mutants {
		if m.fate == killed || m.fate == timedOut || m.fate == invalid && !m.planted {
			r.dead[m.name] = true
		} else {
			delete(r.dead, m.name)
		}
	}
	if err := os.MkdirAll(filepath.Dir(r.path), 0o700); err != nil {
		return err
	}
	return os.WriteFile(r.path, []byte(strings.Join(slices.Sorted(maps.Keys(r.dead)), "\n")), 0o600)
}
