package reading

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// mostRemembered is the number of keys or values that an error can offer.
const mostRemembered = 50

// condition is one selector where=KEY:VALUE. Either side may have colons, so the key is whichever of
// the file's the text begins with.
type condition struct {
	text        string
	key, value  string  // "" until a key has fitted
	least, most float64 // the value as a number or a range, or NaN
	met         bool    // by the current feature
	ever        bool
	seen        []string // the first values
}

func (s *Selector) conditions() (all []*condition, err error) {
	s.used["where"] = true
	for _, text := range s.values["where"] {
		if !strings.Contains(text, ":") {
			return nil, fmt.Errorf("the selector where must be KEY:VALUE, like where=class:2 or where=mag:..4, not %.60q", text)
		}
		all = append(all, &condition{text: text})
	}
	return all, nil
}

// asks reports whether the condition is about a key.
func (c *condition) asks(key string) bool {
	n := len(key)
	if c.key == "" && n > 0 && n < len(c.text) && c.text[n] == ':' && strings.EqualFold(c.text[:n], key) {
		c.key, c.value = c.text[:n], c.text[n+1:]
		least, most, isRange := strings.Cut(c.value, "..")
		if c.least, c.most = bound(least, math.Inf(-1)), bound(most, math.Inf(1)); !isRange {
			c.least = bound(least, math.NaN())
			c.most = c.least
		}
	}
	return c.key != "" && strings.EqualFold(c.key, key)
}

func bound(text string, open float64) float64 {
	if text == "" {
		return open
	} else if x, isNumber := scan.Number(text); isNumber {
		return x
	}
	return math.NaN()
}

func (c *condition) test(value string) {
	c.met = strings.EqualFold(value, c.value)
	// Long ids that differ can be the same float64, so only their text counts.
	if !c.met && (c.least < c.most || c.least == c.most && math.Abs(c.least) < 1<<53) {
		x, isNumber := scan.Number(strings.Replace(value, ",", ".", 1))
		c.met = isNumber && c.least <= x && x <= c.most
	}
	if c.ever = c.ever || c.met; !c.ever {
		c.seen = remember(c.seen, value)
	}
}

func remember(seen []string, text string) []string {
	if text = text[:min(len(text), 200)]; len(seen) < mostRemembered && !slices.Contains(seen, text) {
		return append(seen, strings.Clone(text))
	}
	return seen
}

// failure says why nothing met the condition, or returns nil.
func (c *condition) failure(keys []string) error {
	switch key, _, _ := strings.Cut(c.text, ":"); {
	case c.key == "":
		return unknownKey("where", key, keys)
	case !c.ever:
		return fmt.Errorf("nothing in it has the %s %.60q; its values are %s", c.key, c.value, Listed(c.seen))
	}
	return nil
}

func unknownKey(selector, key string, keys []string) error {
	if len(keys) == 0 {
		return fmt.Errorf("#%s asks for %.60q, but it has no properties or columns", selector, key)
	}
	return fmt.Errorf("#%s: %w", selector, invalid.Choice("name", key, keys))
}
