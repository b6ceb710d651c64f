package sweep

import (
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/task"
)

// Instance is a task with its description. Its number is 0 unless it is stored.
type Instance struct {
	task.Task
	Description
	Frame string

	entry  *entry
	shapes [2]*shape // nil for the generator
	err    error     // what stands against its shapes, or its options on them
	posed  bool      // the latter
}

// check counts the instances, and tries each against its options.
func (sw *Sweep) check(s source, root *yaml.Node) error {
	if err := sw.checkRules(s); err != nil {
		return err
	}
	for in := range sw.all {
		if sw.Listed++; in.err != nil && !in.posed {
			return s.at(in.entry.node, in.err)
		}
		if o, err := &in.Options, in.check(); err != nil {
			return s.errorf(in.entry.node, "input %q with {metric: %s, cover: %s, transform: %s, method: %s}: %w; or list it under exclude",
				in.Input, o.Metric, o.Cover, o.Transform, o.Method, err)
		}
	}
	if sw.Listed == 0 {
		return s.errorf(root, "exclude leaves no instance")
	}
	for _, e := range sw.entries {
		sw.noteMotions(e)
	}
	return nil
}

func (in *Instance) check() error {
	err := in.err
	if in.Generate != nil {
		err = in.Generate.Check()
	}
	switch {
	case err != nil:
		return err
	case in.Against:
		return in.Options.CheckDistance(in.Vertices, in.Count, in.Dimension)
	}
	return in.Options.Check(in.Vertices, in.Count, in.Dimension)
}

// noteMotions warns of a motion that no transform of the sweep can undo.
func (sw *Sweep) noteMotions(e *entry) {
	if e.grid == nil {
		return
	}
	nested, widest := []string{"none", "translation", "rigid", "similarity", "affine"}, 0
	for _, v := range e.vary(sw.matrix) {
		widest = max(widest, slices.Index(nested, string(v.full.Transform)))
	}
	for _, motion := range e.grid.motions {
		if slices.Index(nested, motion) > widest {
			sw.note("note: no transform of this sweep undoes the motion " + motion + ", so its plants will not be recovered; transform: " + motion + " does")
		}
	}
}

// checkRules finds a misspelt input under exclude, which would silently exclude nothing.
func (sw *Sweep) checkRules(s source) error {
	const mostOffered = 20
	unseen := map[string]bool{}
	for _, r := range sw.rules {
		for _, name := range r.texts["input"] {
			unseen[name] = true
		}
	}
	var names []string
	see := func(name string) {
		if delete(unseen, name); name != "" && len(names) < mostOffered && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for _, e := range sw.entries {
		see(e.name)
		for in := range e.inputs {
			if see(in.Input); len(unseen) == 0 {
				return nil
			}
		}
	}
	for _, r := range sw.rules {
		if at := slices.IndexFunc(r.texts["input"], func(name string) bool { return unseen[name] }); at >= 0 {
			return s.at(r.node, invalid.Choice("input", r.texts["input"][at], names))
		}
	}
	return nil
}

// all yields the instances that are not excluded. Each is valid until the next.
func (sw *Sweep) all(yield func(*Instance) bool) {
	for _, e := range sw.entries {
		variants := e.vary(sw.matrix)
		for in := range e.inputs {
			if a, b := in.shapes[0], in.shapes[1]; a != nil {
				if in.err, in.posed = e.pairs.place(in, a, b), false; in.err != nil {
					yield(in)
					return
				}
			}
			if !sw.cross(in, variants, yield) {
				return
			}
		}
	}
}

// cross yields an input with each of its variants.
func (sw *Sweep) cross(in *Instance, variants []variant, yield func(*Instance) bool) bool {
	onSphere := globe.Radius(in.Frame) != 0
	for i := range variants {
		if in.Options = variants[i].full; slices.ContainsFunc(sw.rules, func(r rule) bool { return r.matches(in) }) {
			continue
		}
		if onSphere {
			in.err, in.posed = in.entry.pairs.pose(in, in.shapes[0], in.shapes[1], &variants[i]), true
		}
		if !yield(in) {
			return false
		}
	}
	return true
}

// inputs yields them without options, and those of files without geometry.
func (e *entry) inputs(yield func(*Instance) bool) {
	in := Instance{entry: e, Task: task.Task{Against: e.against}}
	for _, in.shapes[0] = range e.curves {
		for _, in.shapes[1] = range e.seconds {
			if in.Description = e.describe(in.shapes[0], in.shapes[1]); !yield(&in) {
				return
			}
		}
	}
	for _, p := range e.plants {
		in.Description, in.Curve, in.Frame = e.describe(p.shape, nil), p.placed.hash, p.frame
		for in.Generate = range e.grid.each {
			g := in.Generate
			if in.Curve != "" {
				g.Vertices, g.Dimension = p.count, p.dimension
			}
			if in.Curve != "" && !e.grid.sized {
				g.Points = planted.PointsFor(p.count)
			}
			if in.Vertices, in.Count, in.Dimension = g.Vertices, g.Points, g.Dimension; !yield(&in) {
				return
			}
		}
	}
}
