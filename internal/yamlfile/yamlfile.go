// Package yamlfile parses YAML as people save it, and says what is wrong with it in their words.
package yamlfile

import (
	"errors"
	"io"
	"regexp"
	"sort"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/text"
)

// Parse returns the roots of a file's first two documents, or nil for one that it lacks. No error quotes
// the file, which may hold secrets.
func Parse(path string, data []byte) (first, second *yaml.Node, err error) {
	lines := strings.SplitAfter(text.Decode(data), "\n")
	for i, line := range lines {
		lines[i] = withPlainBlanks(line)
	}
	documents, err := parse(lines)
	if err != nil {
		line, cause := explain(lines, err)
		return nil, nil, invalid.Errorf("%s:%d: %s", path, line, cause)
	}
	return documents[0], documents[1], nil
}

// withPlainBlanks mends the no-break spaces that a web page leaves where YAML needs blanks.
func withPlainBlanks(line string) string {
	const noBreak = "\u00a0"
	if !strings.Contains(line, noBreak) {
		return line
	}
	rest := strings.TrimLeft(line, " -"+noBreak)
	mended := strings.NewReplacer(":"+noBreak, ": ", ","+noBreak, ", ", noBreak+"#", " #", noBreak+"\n", "\n").Replace(rest)
	return strings.ReplaceAll(line[:len(line)-len(rest)], noBreak, " ") + mended
}

func parse(lines []string) (documents [2]*yaml.Node, err error) {
	decoder := yaml.NewDecoder(strings.NewReader(strings.Join(lines, "")))
	for i := range documents {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return documents, err
		}
		documents[i] = document.Content[0]
		if i > 0 {
			documents[i].Line = document.Line // of its ---
		}
	}
	return documents, nil
}

// causes has the parser's words, and ours.
var causes = [][2]string{
	{"',' or ']'", "a [ is not closed, or a comma is missing in its list"},
	{"',' or '}'", "a { is not closed, or a comma is missing in it"},
	{"end of stream", "a quote is not closed"},
	{"document indicator", "a quote is not closed"},
	{"node content", "a value is missing, or a bracket is not closed"},
	{"mapping values", "this line is indented more than the one above it, or that lacks a blank after its colon, or a value has \": \" in it and needs quotes"},
	{"expected ':'", "this line needs a colon and a blank after its key"},
	{"expected key", "this line is not indented like the keys above it, or has something after a closing quote or bracket"},
	{"'-' indicator", "this line is not indented like the entries above it, or lacks the - of an entry"},
	{"sequence entries", "a list must begin on a line of its own, or be written as [a, b]"},
	{"escape", "between double quotes a backslash is special; use single quotes, or / in a path"},
	{"hexdecimal", "between double quotes a backslash is special; use single quotes, or / in a path"},
	{"anchor", "a value that begins with * or & needs quotes"},
	{"alphabetic or numeric", "a value that begins with * or & needs quotes"},
	{"cannot start any token", "a value that begins with @, % or ` needs quotes"},
	{"control characters", "it has a control character, so it may be no text"},
	{"max depth", "it is nested too deeply"},
}

// explain finds the line and the cause. The parser often names the start of what it was reading, or no line,
// so the line is the first at which the file has that fault. What is never closed is where the parser says.
func explain(lines []string, err error) (line int, cause string) {
	prefix := regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
	fault := prefix.ReplaceAllString(err.Error(), "")
	line = 1 + sort.Search(len(lines)-1, func(n int) bool {
		_, early := parse(lines[:n+1])
		return early != nil && early.Error() == err.Error()
	})
	if match := prefix.FindStringSubmatch(err.Error()); match != nil && strings.Contains(fault, "expected ':'") {
		line, _ = strconv.Atoi(match[1])
		line = min(max(line, 1), len(lines))
	}
	if indentation := len(lines[line-1]) - len(strings.TrimLeft(lines[line-1], " \t-")); strings.Contains(lines[line-1][:indentation], "\t") {
		return line, "this line is indented with a tab; YAML takes only blanks"
	}
	for _, c := range causes {
		if strings.Contains(fault, c[0]) {
			return line, c[1]
		}
	}
	return line, "this is no valid YAML; a value with special characters needs quotes"
}
