package sweep

import (
	"cmp"
	"iter"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// check counts the instances, and tries each kind against its options.
func (sw *Sweep) check(s source, root *yaml.Node) error {
	if err := sw.checkRules(s); err != nil {
		return err
	}
	for in := range sw.all {
		err := in.err
		if sw.Listed++; in.Generate != nil {
			err = in.Generate.Check()
		}
		if err == nil {
			err = in.Options.Check(in.Vertices, in.Count, in.Dimension)
		}
		if o := in.Options; err != nil {
			return s.errorf(in.entry.node, "input %q with {metric: %s, cover: %s, transform: %s, method: %s}: %w; or list it under exclude",
				in.Input, o.Metric, o.Cover, o.Transform, o.Method, err)
		}
	}
	if sw.Listed == 0 {
		return s.errorf(root, "exclude leaves no instance")
	}
	return nil
}

// checkRules finds a misspelt input under exclude, which would silently exclude nothing.
func (sw *Sweep) checkRules(s source) error {
	var names []string
	for _, e := range sw.entries {
		if e.name != "" || e.grid != nil {
			names = append(names, cmp.Or(e.name, generatedInput))
		}
		for _, in := range e.pairs {
			names = append(names, in.Input)
		}
	}
	slices.Sort(names)
	names = slices.Compact(names)
	for _, r := range sw.rules {
		for _, name := range r.texts["input"] {
			if _, known := slices.BinarySearch(names, name); !known {
				return s.at(r.node, invalid.Choice("input", name, names[:min(len(names), 20)]))
			}
		}
	}
	return nil
}

// all yields the instances that are not excluded. Each is valid until the next.
func (sw *Sweep) all(yield func(*Instance) bool) {
	for _, e := range sw.entries {
		given, options := make([]solver.Options, len(sw.matrix)), make([]solver.Options, len(sw.matrix))
		for i, o := range sw.matrix {
			given[i] = apply(o, e.settings...)
			options[i] = given[i].WithDefaults()
		}
		for in := range e.inputs {
			in.entry = e
			for i := range options {
				if in.Options = options[i]; slices.ContainsFunc(sw.rules, func(r rule) bool { return r.matches(in) }) {
					continue
				}
				if in.sphere != nil {
					in.err = in.sphere.pose(in, given[i])
				}
				if !yield(in) {
					return
				}
			}
		}
	}
}

func (e *entry) inputs(yield func(*Instance) bool) {
	var in Instance
	for _, in = range e.pairs {
		if !yield(&in) {
			return
		}
	}
	if e.grid == nil {
		return
	}
	in.Input = cmp.Or(e.name, generatedInput)
	for in.Generate = range e.grid.each {
		in.Vertices, in.Count, in.Dimension = in.Generate.Vertices, in.Generate.Points, in.Generate.Dimension
		if !yield(&in) {
			return
		}
	}
}

// Instances yields the instances whose keys are not known, and adds their keys.
// Each instance is valid until the next.
func (sw *Sweep) Instances(known map[task.Key]struct{}) iter.Seq2[task.Key, *Instance] {
	return func(yield func(task.Key, *Instance) bool) {
		for in := range sw.all {
			key, before := in.Key(), len(known)
			if known[key] = struct{}{}; len(known) > before && !yield(key, in) {
				return
			}
		}
	}
}
