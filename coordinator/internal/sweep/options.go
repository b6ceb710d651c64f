package sweep

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/tcpsm/tcpsm/internal/option"
	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// maxCombinations bounds a matrix, whose combinations are held in memory.
const maxCombinations = 1_000_000

// setting is one valid value of an option.
type setting struct{ name, text string }

func (s source) setting(n *yaml.Node, name string) (setting, error) {
	text, err := s.text(n, name)
	if err != nil {
		return setting{}, err
	}
	var o solver.Options
	if err = o.Set(name, text); err == nil && name == "top" && o.Top == 0 {
		err = errors.New("top must be at least 1, not 0")
	}
	return setting{name, text}, s.at(n, err)
}

// settings reads a mapping of options.
func (s source) settings(n *yaml.Node) (out []setting, err error) {
	given, err := s.mapping(n, "options", solver.OptionNames()...)
	for _, f := range given {
		one, err := s.setting(f.value, f.key)
		if err != nil {
			return nil, err
		}
		out = append(out, one)
	}
	return out, err
}

// axis reads the values of one option, with ranges spelled out.
func (s source) axis(f field) (out []setting, err error) {
	nodes, err := s.alternatives(f)
	if f.key == "pivot" && len(nodes) > 1 && !slices.ContainsFunc(nodes, func(n *yaml.Node) bool { return n.Tag != "!!int" && n.Tag != "!!float" }) {
		return nil, s.errorf(f.value, "here pivot is a list of points, like [[0, 0], [1, 2]]")
	}
	numeric := slices.ContainsFunc(option.Table[solver.Options](), func(o option.Option[solver.Options]) bool { return o.Name == f.key && o.Numeric() })
	for _, n := range nodes {
		values := []*yaml.Node{n}
		if strings.Contains(n.Value, "..") && numeric {
			if values, err = s.spellOut(n, f.key); err != nil {
				return nil, err
			}
		}
		for _, value := range values {
			one, err := s.setting(value, f.key)
			if err != nil {
				return nil, err
			}
			out = append(out, one)
		}
	}
	return out, err
}

func (s source) spellOut(n *yaml.Node, key string) (out []*yaml.Node, err error) {
	r, err := s.span(n, key)
	if r.count > maxCombinations {
		return nil, s.errorf(n, "%s has more than %d values", key, maxCombinations)
	}
	for i := range r.count {
		out = append(out, &yaml.Node{Kind: yaml.ScalarNode, Line: n.Line, Value: strconv.FormatFloat(r.at(i), 'g', -1, 64)})
	}
	return out, err
}

// matrix returns the base with every combination of the matrix's values. The first key varies slowest.
func (s source) matrix(n *yaml.Node, base solver.Options) ([]solver.Options, error) {
	given, err := s.mapping(n, "matrix", solver.OptionNames()...)
	combinations := []solver.Options{base}
	for _, f := range given {
		values, err := s.axis(f)
		if err != nil {
			return nil, err
		}
		if len(combinations)*len(values) > maxCombinations {
			return nil, s.errorf(f.value, "the matrix has more than %d combinations", maxCombinations)
		}
		var wider []solver.Options
		for _, o := range combinations {
			for _, v := range values {
				wider = append(wider, apply(o, v))
			}
		}
		combinations = wider
	}
	return combinations, err
}

func apply(o solver.Options, settings ...setting) solver.Options {
	for _, s := range settings {
		_ = o.Set(s.name, s.text) // it was checked when it was read
	}
	if o.Top == 1 {
		o.Top = 0 // which is the same instance
	}
	return o
}

// rule is an entry under exclude. It matches an instance that has one of its values for each of its keys.
type rule struct {
	node    *yaml.Node
	texts   map[string][]string // options, input and motion, as Options.Text spells them
	numbers map[string][]span   // the generator's other parameters
}

func ruleKeys() []string {
	return slices.Concat(solver.OptionNames(), generatorKeys, []string{"input"})
}

func (s source) rules(n *yaml.Node) (out []rule, err error) {
	entries, err := s.list(n, "exclude")
	for _, entry := range entries {
		given, err := s.mapping(entry, "an entry under exclude", ruleKeys()...)
		if err == nil && len(given) == 0 {
			err = s.errorf(entry, "an empty entry under exclude would exclude everything")
		}
		r := rule{entry, map[string][]string{}, map[string][]span{}}
		for i := 0; i < len(given) && err == nil; i++ {
			err = s.addToRule(r, given[i])
		}
		if err != nil {
			return nil, err
		}
		out = append(out, r)
	}
	return out, err
}

func (s source) addToRule(r rule, f field) (err error) {
	switch {
	case f.key == "input":
		r.texts[f.key], err = s.texts(f, nil)
	case f.key == "motion":
		r.texts[f.key], err = s.texts(f, planted.Motions)
	case slices.Contains(generatorKeys, f.key):
		r.numbers[f.key], err = s.spans(f)
	default:
		values, err := s.axis(f)
		for _, v := range values {
			r.texts[f.key] = append(r.texts[f.key], apply(solver.Options{}, v).WithDefaults().Text(f.key))
		}
		return err
	}
	return err
}

func (r rule) matches(in *Instance) bool {
	for key, spans := range r.numbers {
		if in.Generate == nil || !slices.ContainsFunc(spans, func(s span) bool { return s.has(parameter(in.Generate, key)) }) {
			return false
		}
	}
	for key, texts := range r.texts {
		got := in.Options.Text(key)
		if key == "input" {
			got = in.Input
		} else if key == "motion" && in.Generate != nil {
			got = in.Generate.Motion
		}
		if !slices.Contains(texts, got) && (key != "input" || !slices.Contains(texts, in.entry.name)) {
			return false
		}
	}
	return true
}
