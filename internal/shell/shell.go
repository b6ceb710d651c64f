// Package shell writes commands that a user can paste into a POSIX shell.
package shell

import (
	"strings"

	"github.com/tcpsm/tcpsm/internal/option"
	"github.com/tcpsm/tcpsm/shared/solver"
)

const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@"

// Quote returns one word that the shell reads as the text.
func Quote(text string) string {
	switch {
	case text != "" && strings.Trim(text, plain) == "":
		return text
	case strings.Contains(text, "'") && !strings.ContainsAny(text, "\"$`\\!"):
		return `"` + text + `"`
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// Argument is Quote for the first of a command's final arguments, which must not look like a flag.
func Argument(text string) string {
	if strings.HasPrefix(text, "-") {
		return "-- " + Quote(text)
	}
	return Quote(text)
}

// Solve returns the command that solves two files with the given options, or measures them as two curves.
func Solve(curve, points string, options solver.Options, twoCurves bool) string {
	words := []string{"tcpsm", "solve", "--curve", Quote(curve), "--points", Quote(points)}
	options, defaults := options.WithDefaults(), solver.Options{}.WithDefaults()
	if twoCurves {
		words, defaults.Transform = []string{"tcpsm", "distance", operand(curve), operand(points)}, solver.None
	}
	for _, o := range option.Table[solver.Options]() {
		if text := o.Text(&options); text != o.Text(&defaults) {
			words = append(words, "--"+o.Flag()+"="+Quote(text))
		}
	}
	return strings.Join(words, " ")
}

// operand quotes a path so that it is not taken for a flag.
func operand(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	return Quote(path)
}
