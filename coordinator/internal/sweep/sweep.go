// Package sweep reads a sweep file and expands it into instances. Everything that could be wrong
// with them is found here, before anything is stored.
package sweep

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/yamlfile"
	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// The limits of a sweep.
const (
	MaxInstances = 20_000_000
	maxName      = 200
	maxFile      = 64 << 20
)

// generatedInput names a generate input that has no name.
const generatedInput = "generated"

// Sweep is a checked sweep file with the geometry of its input files.
type Sweep struct {
	Name       string
	Geometries map[task.Hash][]byte
	Notes      []string // the choices that were made in reading the input files
	Listed     int      // its instances, without the excluded ones and with any repeats

	entries []*entry
	matrix  []solver.Options
	rules   []rule
}

// entry is an entry under inputs.
type entry struct {
	node     *yaml.Node
	name     string
	settings []setting
	pairs    []Instance // of files
	grid     *grid      // or of the generator
}

// Instance is a task with its description.
type Instance struct {
	task.Task
	Input                        string
	CurveFile, PointsFile, Frame string

	entry  *entry
	sphere *sphere // nil unless the options bear on the geometry
	err    error   // what stands against the options there
}

// Read reads a sweep file and its input files.
func Read(ctx context.Context, path string) (*Sweep, error) {
	s := source{path}
	root, err := s.document()
	if err != nil {
		return nil, err
	}
	top, err := s.mapping(root, "a sweep", "name", "options", "inputs", "matrix", "exclude")
	if err != nil {
		return nil, err
	}
	sw := &Sweep{Name: storable(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))), Geometries: map[task.Hash][]byte{}}
	if n := top.get("name"); n != nil {
		if sw.Name, err = s.name(n); err != nil {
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

func (s source) name(n *yaml.Node) (string, error) {
	name, err := s.text(n, "name")
	if len(name) > maxName {
		return "", s.errorf(n, "a name may have %d bytes", maxName)
	}
	return name, err
}

func (sw *Sweep) readInputs(ctx context.Context, s source, n *yaml.Node) error {
	nodes, err := s.list(n, "inputs")
	if err == nil && len(nodes) == 0 {
		return s.errorf(n, "a sweep needs inputs, like: inputs: [{curve: p.csv, points: s.csv}]")
	}
	f := &files{ctx: ctx, source: s, sweep: sw, read: map[fileKey]formats.File{}, hashes: map[*float64]task.Hash{}}
	room := float64(MaxInstances) / float64(len(sw.matrix))
	for _, node := range nodes {
		e, err := f.entry(node, &room)
		if err != nil {
			return err
		}
		sw.entries = append(sw.entries, e)
	}
	return err
}

// entry reads an entry, and takes its inputs from the room that is left before it reads any file.
func (f *files) entry(n *yaml.Node, room *float64) (e *entry, err error) {
	given, err := f.mapping(n, "an input", "curve", "points", "generate", "name", "options")
	if err != nil {
		return nil, err
	}
	e = &entry{node: n}
	if name := given.get("name"); name != nil {
		e.name, err = f.name(name)
	}
	if err == nil {
		e.settings, err = f.settings(given.get("options"))
	}
	take := func(inputs float64) error {
		if *room -= inputs; *room < 0 {
			return f.errorf(n, "with these %.0f inputs and %d combinations of options, the sweep has more than %d instances", inputs, len(f.sweep.matrix), MaxInstances)
		}
		return nil
	}
	curve, points, generate := given.get("curve"), given.get("points"), given.get("generate")
	switch {
	case err != nil:
		return nil, err
	case generate != nil && curve == nil && points == nil:
		if e.grid, err = f.grid(generate); err != nil {
			return nil, err
		}
		return e, take(e.grid.size())
	case generate == nil && curve != nil && points != nil:
		return e, f.readPairs(e, curve, points, take)
	}
	return nil, f.errorf(n, "an input has either curve and points, or generate")
}

func (f *files) readPairs(e *entry, curveNode, pointsNode *yaml.Node, take func(float64) error) error {
	curves, err := f.expand(curveNode, "curve")
	if err != nil {
		return err
	}
	pointSets, err := f.expand(pointsNode, "points")
	if err = cmp.Or(err, take(float64(len(curves))*float64(len(pointSets)))); err != nil {
		return err
	}
	for _, curve := range curves {
		for _, points := range pointSets {
			in, err := f.pair(curve, points)
			if err != nil {
				return f.at(e.node, err)
			}
			if in.Input = in.CurveFile + " in " + in.PointsFile; e.name != "" && len(curves)*len(pointSets) == 1 {
				in.Input = e.name
			} else if e.name != "" {
				in.Input = e.name + ": " + in.Input
			}
			e.pairs = append(e.pairs, in)
		}
	}
	return nil
}
