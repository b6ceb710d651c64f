package parquet

import (
	"errors"
	"fmt"
	"strings"
)

// maxDimensions is Postgres's limit. It keeps every level within a byte.
const maxDimensions = 6

var errArray = errors.New("a value is not an array as Postgres prints them")

// addArray adds the entries of a text like {{1,NULL},{3,4}}. Postgres's arrays have all their elements
// at one depth, and no inner array is null or empty.
func (c *chunk) addArray(text string) error {
	if strings.HasPrefix(text, "[") { // bounds, as in [0:1]={7,8}, which a list does not have
		_, text, _ = strings.Cut(text, "=")
	}
	if text == "{}" {
		c.entry(0, 1)
		return nil
	}
	_, depth := skip(text, '{')
	if depth == 0 || depth > maxDimensions {
		return errArray
	}
	if c.dimensions != 0 && c.dimensions != depth {
		return fmt.Errorf("it mixes arrays of %d and of %d dimensions", c.dimensions, depth)
	}
	c.dimensions = depth
	for open := 0; ; text = text[1:] { // open lists go on from the element before
		rest, opened := skip(text, '{')
		v, rest, ok := element(rest)
		if !ok || open+opened != depth {
			return errArray
		}
		if err := c.addElement(v, open); err != nil {
			return err
		}
		var closed int
		text, closed = skip(rest, '}')
		if open = depth - closed; open == 0 && text == "" {
			return nil
		}
		if open <= 0 || !strings.HasPrefix(text, ",") {
			return errArray
		}
	}
}

func (c *chunk) addElement(v Value, repetition int) error {
	if v.Null {
		c.entry(repetition, 2*c.dimensions)
		return nil
	}
	c.entry(repetition, 2*c.dimensions+1)
	return c.value(v.Text)
}

// skip counts the braces at the start of a text.
func skip(text string, brace byte) (rest string, n int) {
	for n < len(text) && text[n] == brace {
		n++
	}
	return text[n:], n
}

// element reads the element at the start of a text.
func element(text string) (v Value, rest string, ok bool) {
	if !strings.HasPrefix(text, `"`) {
		n := 0
		for n < len(text) && text[n] != ',' && text[n] != '}' {
			n++
		}
		return Value{Text: text[:n], Null: text[:n] == "NULL"}, text[n:], n > 0
	}
	var plain strings.Builder
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			return Value{Text: plain.String()}, text[i+1:], true
		}
		if text[i] == '\\' && i+1 < len(text) {
			i++
		}
		plain.WriteByte(text[i])
	}
	return Value{}, "", false
}
