package reading

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

var selectorKeys = []string{
	"format", "encoding", "frame", "missing", "columns", "header", "separator", "decimal", "skip", "transpose",
	"curve", "kind", "model", "chain", "atoms", "where", "group", "member", "sheet", "footer", "comments", "ra", "flip", "tolerance",
}

// Selector is what follows # in a file's name: KEY=VALUE, with commas between. A value may have commas too.
type Selector struct {
	values map[string][]string // only where may have more than one
	used   map[string]bool
}

// ParseSelector parses a selector, which may be empty.
func ParseSelector(text string) (*Selector, error) {
	s, last := &Selector{map[string][]string{}, map[string]bool{}}, ""
	for part := range strings.SplitSeq(text, ",") {
		key, value, isPair := strings.Cut(part, "=")
		_, twice := s.values[key]
		switch {
		case text == "":
		case !isPair && last != "":
			s.values[last][len(s.values[last])-1] += "," + part
		case !isPair:
			return nil, fmt.Errorf("the selector %.100q must be KEY=VALUE, like columns=east,north", text)
		case !slices.Contains(selectorKeys, key):
			return nil, invalid.Choice("selector", key, selectorKeys)
		case twice && key != "where":
			return nil, fmt.Errorf("the selector has %s twice", key)
		default:
			s.values[key], last = append(s.values[key], value), key
		}
	}
	for key, values := range s.values {
		if slices.Contains(values, "") {
			return nil, fmt.Errorf("the selector %s has no value", key)
		}
	}
	return s, nil
}

// Peek returns a value, or "", without counting as a use.
func (s *Selector) Peek(key string) string { return strings.Join(s.values[key], ",") }

// Spend uses a key up, so that no later step sees it.
func (s *Selector) Spend(key string) { delete(s.values, key) }

// Text returns a value, or "".
func (s *Selector) Text(key string) string {
	s.used[key] = true
	return s.Peek(key)
}

// Choice returns a value that must be "" or one of the valid ones.
func (s *Selector) Choice(key string, valid ...string) (string, error) {
	value := strings.ToLower(s.Text(key))
	if value != "" && !slices.Contains(valid, value) {
		return "", invalid.Choice(key, s.Text(key), valid)
	}
	return value, nil
}

// Count returns a value that must be a whole number, or else -1 if it is not given.
func (s *Selector) Count(key string) (int, error) {
	if s.Text(key) == "" {
		return -1, nil
	}
	n, err := strconv.Atoi(s.Text(key))
	if err != nil || n < 0 {
		return 0, fmt.Errorf("the selector %s must be a whole number, not %.40q", key, s.Text(key))
	}
	return n, nil
}

// unused returns a key that no reader asked for, or "".
func (s *Selector) unused() string {
	for _, key := range slices.Sorted(maps.Keys(s.values)) {
		if !s.used[key] {
			return key
		}
	}
	return ""
}

// UnknownMember is the error of a selector member that is none of a file's.
func UnknownMember(name string, members []string) error {
	return invalid.Choice("member", name, members[:min(len(members), mostRemembered)])
}
