package sweep

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"
)

// maxLabels bounds what every row of an entry has to store.
const maxLabels = 30

// jsonNumber leaves out exponents that no float64 has.
var jsonNumber = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d{1,3})?$`) })

// labels returns a mapping of single values as JSON, or "" for none. A value keeps its type where JSON spells it the
// same, so 007 stays text.
func (s source) labels(n *yaml.Node) (string, error) {
	if absent(n) {
		return "", nil
	} else if n.Kind != yaml.MappingNode || len(n.Content) > 2*maxLabels {
		return "", s.errorf(n, "labels must be a mapping of up to %d keys, like {writer: 3}", maxLabels)
	}
	labels := map[string]any{}
	for pair := range slices.Chunk(n.Content, 2) {
		key, err := s.short(resolve(pair[0]), "a label's key")
		value := resolve(pair[1])
		text, errText := s.short(value, "the label "+key)
		if err = cmp.Or(err, errText); err != nil {
			return "", err
		}
		switch {
		case labels[key] != nil:
			return "", s.errorf(pair[0], "the label %s is given twice", key)
		case value.Tag == "!!bool":
			labels[key] = strings.EqualFold(text, "true")
		case (value.Tag == "!!int" || value.Tag == "!!float") && jsonNumber().MatchString(text):
			labels[key] = json.Number(text)
		default:
			labels[key] = text
		}
	}
	if len(labels) == 0 {
		return "", nil
	}
	encoded, err := json.Marshal(labels)
	return string(encoded), s.at(n, err)
}
