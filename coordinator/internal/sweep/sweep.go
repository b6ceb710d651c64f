// Package sweep reads a sweep file and expands it into instances. Everything that could be wrong
// with them is found here, before anything is stored.
package sweep

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/yamlfile"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// The limits of a sweep.
const (
	MaxInstances = 20_000_000
	maxName      = 200
	maxFile      = 64 << 20
)

// Sweep is a checked sweep file with the geometry of its input files.
type Sweep struct {
	Name       string
	Geometries map[task.Hash][]byte
	Notes      []string // the choices that were made in reading the input files
	Listed     int      // its instances, without the excluded ones and with any repeats

	entries []*entry
	matrix  []solver.Options
	rules   []rule
	noted   map[string]bool
	bytes   int // of the geometries

	expanding sync.Mutex // since the pairs remember what they have seen
}

// note records a choice, once.
func (sw *Sweep) note(notes ...string) {
	for _, note := range notes {
		if !sw.noted[note] {
			sw.noted[note], sw.Notes = true, append(sw.Notes, note)
		}
	}
}

var sweepKeys = []string{"name", "options", "inputs", "matrix", "exclude"}

// Read reads a sweep file and its input files.
func Read(ctx context.Context, path string) (*Sweep, error) {
	s := source{path}
	root, err := s.document()
	if err != nil {
		return nil, err
	}
	top, err := s.mapping(root, "a sweep", sweepKeys...)
	if err != nil {
		return nil, err
	}
	sw := &Sweep{Name: storable(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))), Geometries: map[task.Hash][]byte{}, noted: map[string]bool{}}
	if n := top.get("name"); n != nil {
		if sw.Name, err = s.short(n, "name"); err != nil {
			return nil, err
		}
	}
	base, err := s.settings(top.get("options"))
	if err != nil {
		return nil, err
	}
	if sw.matrix, err = s.matrix(top.get("matrix"), apply(solver.Options{}, base...)); err != nil {
		return nil, err
	}
	if sw.rules, err = s.rules(top.get("exclude")); err != nil {
		return nil, err
	}
	if err := sw.readInputs(ctx, s, cmp.Or(top.get("inputs"), &yaml.Node{Line: root.Line, Tag: "!!null"})); err != nil {
		return nil, err
	}
	return sw, sw.check(s, root)
}

func (s source) document() (*yaml.Node, error) {
	if info, err := os.Stat(s.path); err == nil && info.Size() > maxFile {
		return nil, invalid.Errorf("%s: a sweep file may have %d MiB", s.path, maxFile>>20)
	}
	data, err := os.ReadFile(s.path)
	if err != nil {
		return nil, invalid.Errorf("%w", err)
	}
	root, second, err := yamlfile.Parse(s.path, data)
	if err == nil && root == nil {
		return nil, invalid.Errorf("%s: the file is empty", s.path)
	} else if !absent(second) {
		return nil, s.errorf(second, "a second document begins; a file holds one sweep")
	}
	return root, err
}

// short reads a name or the like.
func (s source) short(n *yaml.Node, what string) (string, error) {
	text, err := s.text(n, what)
	if len(text) > maxName {
		return "", s.errorf(n, "%s may have %d bytes", what, maxName)
	}
	return text, err
}

func (sw *Sweep) readInputs(ctx context.Context, s source, n *yaml.Node) error {
	nodes, err := s.list(n, "inputs")
	if err == nil && len(nodes) == 0 {
		return s.errorf(n, "a sweep needs inputs, like: inputs: [{curve: p.csv, points: s.csv}]")
	}
	f := &files{ctx: ctx, source: s, sweep: sw, read: map[fileKey][]*shape{}, kinds: map[kind]*kind{}, pairs: newPairs(sw), room: float64(MaxInstances) / float64(len(sw.matrix))}
	for _, node := range nodes {
		e, err := f.entry(node)
		if err != nil {
			return err
		}
		sw.entries = append(sw.entries, e)
	}
	return err
}
