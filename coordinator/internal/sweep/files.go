package sweep

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/formats"
)

// files reads each input file once.
type files struct {
	source
	ctx   context.Context
	sweep *Sweep
	read  map[fileKey][]*shape
	kinds map[kind]*kind
	pairs *pairs
	room  float64 // for further inputs
}

// shape is one side of an input: a file, or one of its curves.
type shape struct {
	formats.File
	file, name string // as the sweep file has it, and its title
	isPiece    bool   // it is from curve=*
	kind       *kind

	// Once they are needed:
	hash task.Hash // of its coordinates as they are
	body globe.Body
	box  globe.Box // of its angles on that
}

// kind is all that a shape's partner depends on, unless their pair is joint.
type kind struct {
	role                  formats.Role
	frame                 string // as the selector gives it
	geographic, celestial bool
	dimension             int
}

var frameSelector = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[#,]frame=\w+`) })

type fileKey struct {
	name string
	role formats.Role
}

// expand returns the files that a value names: relative to the sweep file, with their selector.
func (f *files) expand(n *yaml.Node, key string) (names []string, err error) {
	patterns, err := f.texts(field{key, n}, nil)
	for _, pattern := range patterns {
		path, selector := pattern, ""
		if at := strings.LastIndex(pattern, "#"); at >= 0 && !f.exists(pattern) {
			path, selector = pattern[:at], pattern[at:]
		}
		if f.exists(path) || !strings.ContainsAny(path, "*?[") {
			names = append(names, pattern)
			continue
		}
		matches, err := f.glob(path)
		if err != nil {
			return nil, f.errorf(n, "%s: %w", pattern, err)
		}
		for _, match := range matches {
			names = append(names, match+selector)
		}
	}
	return names, err
}

func (f *files) locate(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	if dir := filepath.Dir(f.path); dir != "." || name == "-" {
		return dir + string(filepath.Separator) + name // Join would tidy the selector too
	}
	return name
}

func (f *files) exists(name string) bool {
	_, err := os.Stat(f.locate(name))
	return err == nil
}

// glob is a shell's: it leaves out hidden files. The sweep file's own directory is not a pattern.
func (f *files) glob(pattern string) (names []string, err error) {
	full, dir := pattern, filepath.Dir(f.path)
	if !filepath.IsAbs(pattern) {
		full = filepath.Join(strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace(dir), pattern)
	}
	matches, err := filepath.Glob(full)
	for _, match := range matches {
		info, err := os.Stat(match)
		if err == nil && info.IsDir() || strings.HasPrefix(filepath.Base(match), ".") && !strings.HasPrefix(filepath.Base(pattern), ".") {
			continue
		}
		if relative, err := filepath.Rel(dir, match); err == nil && !filepath.IsAbs(pattern) {
			match = relative
		}
		names = append(names, match)
	}
	if err == nil && len(names) == 0 {
		err = fmt.Errorf("no file matches in %s", dir)
	}
	return names, err
}

// shapes reads the files that a value names.
func (f *files) shapes(names []string, role formats.Role) (all []*shape, err error) {
	for _, name := range names {
		key := fileKey{name, role}
		if f.read[key] == nil {
			if f.read[key], err = f.file(name, role); err != nil {
				return nil, err
			}
		}
		all = append(all, f.read[key]...)
	}
	return all, nil
}

func (f *files) file(name string, role formats.Role) (shapes []*shape, err error) {
	path := f.locate(name)
	each, err := formats.ReadEach(f.ctx, path, role)
	frame := strings.Join(frameSelector().FindAllString(name, -1), "")
	for _, file := range each {
		for _, note := range file.Notes {
			f.sweep.note(name + ": " + note)
		}
		k := kind{role, frame, file.Geographic, file.Celestial, file.Points.Dim}
		if f.kinds[k] == nil {
			f.kinds[k] = &k
		}
		shapes = append(shapes, &shape{
			File: file, file: storable(file.Name[len(path)-len(name):]), name: storable(file.Title), isPiece: file.Name != path, kind: f.kinds[k],
		})
	}
	return shapes, err
}

// storable mends a name that is not UTF-8, or has a NUL.
func storable(name string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(name, "\uFFFD"), "\x00", "\uFFFD")
}
