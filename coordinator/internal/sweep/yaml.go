package sweep

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"go.yaml.in/yaml/v3"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

// source reads the nodes of one file strictly, and names the line in every error.
type source struct{ path string }

func (s source) at(n *yaml.Node, err error) error {
	if err == nil {
		return nil
	}
	return invalid.Errorf("%s:%d: %w", s.path, n.Line, err)
}

func (s source) errorf(n *yaml.Node, format string, args ...any) error {
	return s.at(n, fmt.Errorf(format, args...))
}

func resolve(n *yaml.Node) *yaml.Node {
	if n != nil && n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

func absent(n *yaml.Node) bool { return n == nil || n.Tag == "!!null" }

// field is a key with its value.
type field struct {
	key   string
	value *yaml.Node
}

type fields []field

func (f fields) get(key string) *yaml.Node {
	if at := slices.IndexFunc(f, func(x field) bool { return x.key == key }); at >= 0 {
		return f[at].value
	}
	return nil
}

// mapping returns the fields of a node in order. An absent node has none.
func (s source) mapping(n *yaml.Node, what string, valid ...string) (out fields, err error) {
	if absent(n) {
		return nil, nil
	}
	if n.Kind != yaml.MappingNode {
		return nil, s.errorf(n, "%s must be a mapping, like {%s: ...}", what, valid[0])
	}
	for pair := range slices.Chunk(n.Content, 2) {
		switch key := pair[0].Value; {
		case strings.Contains(key, "="):
			return nil, s.errorf(pair[0], "%.100q is no key; between { and }, a selector that has a comma needs quotes", key)
		case !slices.Contains(valid, key):
			return nil, s.at(pair[0], invalid.Choice("key", key, valid))
		case out.get(key) != nil:
			return nil, s.errorf(pair[0], "%s is given twice", key)
		default:
			out = append(out, field{key, resolve(pair[1])})
		}
	}
	return out, nil
}

func (s source) list(n *yaml.Node, what string) (out []*yaml.Node, err error) {
	if absent(n) {
		return nil, nil
	}
	if n.Kind != yaml.SequenceNode {
		return nil, s.errorf(n, "%s must be a list, with - before each entry", what)
	}
	for _, entry := range n.Content {
		out = append(out, resolve(entry))
	}
	return out, nil
}

// alternatives returns the entries of a list, or a single value as a list of one.
func (s source) alternatives(f field) ([]*yaml.Node, error) {
	if f.value.Kind != yaml.SequenceNode {
		return []*yaml.Node{f.value}, nil
	}
	if len(f.value.Content) == 0 {
		return nil, s.errorf(f.value, "%s is an empty list", f.key)
	}
	return s.list(f.value, f.key)
}

// text returns a single value as it was typed. A pivot may be a list of coordinates.
func (s source) text(n *yaml.Node, key string) (string, error) {
	if key == "pivot" && n.Kind == yaml.SequenceNode {
		var coordinates []string
		for _, c := range n.Content {
			coordinates = append(coordinates, resolve(c).Value)
		}
		return strings.Join(coordinates, ","), nil
	}
	switch {
	case n.Kind != yaml.ScalarNode:
		return "", s.errorf(n, "%s must be a single value here", key)
	case absent(n) || n.Value == "":
		return "", s.errorf(n, "%s has no value", key)
	case strings.ContainsFunc(n.Value, unicode.IsControl):
		return "", s.errorf(n, "%s has a control character", key)
	}
	return n.Value, nil
}

// span is evenly spaced numbers.
type span struct {
	first, step float64
	count       int
}

// at rounds away the error of the sum, so that 0..0.3 step 0.1 has 0.3.
func (r span) at(i int) float64 {
	x := r.first + float64(float64(i)*r.step)
	if x != math.Trunc(x) && i > 0 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 13, 64), 64)
	}
	return x
}

var rangeSyntax = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\S+?)\s*\.\.\s*(\S+)(?:\s+step\s+(\S+))?$`)
})

// span reads a number, FIRST..LAST, or FIRST..LAST step STEP.
func (s source) span(n *yaml.Node, key string) (span, error) {
	text, err := s.text(n, key)
	if err != nil {
		return span{}, err
	}
	parts := []string{text, text, ""}
	if match := rangeSyntax().FindStringSubmatch(text); match != nil {
		parts = match[1:]
	}
	numbers := [3]float64{2: 1}
	for i, part := range parts {
		if part == "" {
			continue
		}
		if numbers[i], err = strconv.ParseFloat(part, 64); err != nil || math.IsNaN(numbers[i]-numbers[i]) {
			return span{}, s.errorf(n, "%s: %q is not a number or a range like 1..100 or 0..1 step 0.25", key, text)
		}
	}
	first, last, step := numbers[0], numbers[1], numbers[2]
	switch count := math.Floor((last-first)/step+1e-9) + 1; {
	case last < first || step <= 0:
		return span{}, s.errorf(n, "%s: the range %s is empty", key, text)
	case parts[2] == "" && first != last && (first != math.Trunc(first) || last != math.Trunc(last)):
		return span{}, s.errorf(n, "%s: a range of fractions needs a step, like %s step 0.01", key, text)
	case count > MaxInstances:
		return span{}, s.errorf(n, "%s: the range has %.0f values; a sweep may have %d instances", key, count, MaxInstances)
	default:
		return span{first, step, int(count)}, nil
	}
}
