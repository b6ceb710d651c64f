// Package invalid marks the errors that come from what the user gave, and words them.
package invalid

import (
	"errors"
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Err matches every error of this package.
var Err = errors.New("invalid input")

type marked struct{ error }

func (m marked) Is(target error) bool { return target == Err }
func (m marked) Unwrap() error        { return m.error }

// Errorf is fmt.Errorf for an error that matches Err.
func Errorf(format string, args ...any) error { return marked{fmt.Errorf(format, args...)} }

// Choice reports that got is none of the valid values of what, and names the nearest.
func Choice(what, got string, names []string) error {
	return Errorf("unknown %s %.100q%s (valid: %s)", what, got, Suggest(got, names), strings.Join(names, ", "))
}

// Suggest returns "; did you mean NAME?" with the nearest of some names, or "" if none is near.
func Suggest(got string, names []string) (suggestion string) {
	got = got[:min(len(got), 400)]
	least := len(got)/2 + 2
	for _, name := range names {
		if d := levenshtein.ComputeDistance(strings.ToLower(got), strings.ToLower(name)); d < least {
			suggestion, least = fmt.Sprintf("; did you mean %q?", name), d
		}
	}
	return suggestion
}
