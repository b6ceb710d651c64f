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
func Choice[S ~string](what string, got S, valid []S) error {
	names, nearest, least := make([]string, len(valid)), "", len(got)/2+2
	for i, v := range valid {
		names[i] = string(v)
		if len(got) > 100 {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(string(got)), strings.ToLower(names[i])); d < least {
			nearest, least = names[i], d
		}
	}
	if nearest != "" {
		return Errorf("unknown %s %.100q; did you mean %q? (valid: %s)", what, got, nearest, strings.Join(names, ", "))
	}
	return Errorf("unknown %s %.100q (valid: %s)", what, got, strings.Join(names, ", "))
}
