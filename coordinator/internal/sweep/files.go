package sweep

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// files reads each input file once.
type files struct {
	source
	ctx    context.Context
	sweep  *Sweep
	read   map[fileKey]formats.File
	hashes map[*float64]task.Hash // by the first coordinate's address
}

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

func (f *files) file(name string, role formats.Role) (formats.File, error) {
	file, known := f.read[fileKey{name, role}]
	if known {
		return file, nil
	}
	file, err := formats.ReadContext(f.ctx, f.locate(name), role)
	if err == nil {
		f.read[fileKey{name, role}] = file
		for _, note := range file.Notes {
			f.sweep.Notes = append(f.sweep.Notes, name+": "+note)
		}
	}
	return file, err
}

// pair returns the instance of two files, without its options.
func (f *files) pair(curveName, pointsName string) (in Instance, err error) {
	curve, err := f.file(curveName, formats.AsCurve)
	if err != nil {
		return in, err
	}
	points, err := f.file(pointsName, formats.AsPoints)
	if err != nil {
		return in, err
	}
	pair, err := formats.NewPair(curve, points)
	if err == nil {
		_, err = solver.NewSearch(solver.Problem{Curve: pair.First, Points: pair.Second}, solver.Options{})
	}
	if err != nil {
		return in, err
	}
	for _, note := range pair.Notes {
		if !slices.Contains(f.sweep.Notes, note) {
			f.sweep.Notes = append(f.sweep.Notes, note)
		}
	}
	in = Instance{
		Task:      task.Task{Points: f.keep(pair.Second), Vertices: pair.First.Len(), Count: pair.Second.Len(), Dimension: pair.First.Dim},
		CurveFile: storable(curveName), PointsFile: storable(pointsName), Frame: pair.Frame.String(),
	}
	if globe.Radius(in.Frame) == 0 {
		in.Curve = f.keep(pair.First)
	} else {
		in.sphere = &sphere{files: f, pair: pair, curves: map[[4]string]geometry.Points{}}
	}
	return in, nil
}

// sphere is a pair on a true sphere, whose curve depends on the options.
type sphere struct {
	files  *files
	pair   formats.Pair
	curves map[[4]string]geometry.Points // the first of each form, which has been kept
}

func (s *sphere) pose(in *Instance, given solver.Options) error {
	problem, o, err := s.pair.Pose(given)
	if err != nil {
		return err
	}
	form := [4]string{o.Text("metric"), o.Text("cover"), o.Text("transform"), o.Text("scale")}
	if _, known := s.curves[form]; !known {
		s.curves[form] = problem.Curve
	}
	in.Options, in.Curve, in.Vertices = o.WithDefaults(), s.files.keep(s.curves[form]), problem.Curve.Len()
	return nil
}

// storable mends a file name that is not UTF-8.
func storable(name string) string { return strings.ToValidUTF8(name, "\uFFFD") }

func (f *files) keep(p geometry.Points) task.Hash {
	hash, known := f.hashes[&p.Coords[0]]
	if !known {
		var data []byte
		data, hash = task.Encode(p)
		f.hashes[&p.Coords[0]], f.sweep.Geometries[hash] = hash, data
	}
	return hash
}
