package yamlfile

import (
	"errors"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

func TestFilesAreReadAsPeopleSaveThem(t *testing.T) {
	for _, content := range []string{
		"a:\n  b: Zürich\n", "\ufeffa:\r\n  b: Zürich\r\n\x1a", "a:\r  b: Z\xfcrich\r", "a:\n\u00a0\u00a0b:\u00a0Zürich\u00a0\n",
		"```yaml\na:\n  b: Zürich\n```\n", "---\na:\n  b: Zürich\n---\n",
		"\xff\xfea\x00:\x00 \x00{\x00b\x00:\x00 \x00Z\x00\xfc\x00r\x00i\x00c\x00h\x00}\x00",
	} {
		var got map[string]map[string]string
		root, _, err := Parse("f", []byte(content))
		if err != nil || root.Decode(&got) != nil || got["a"]["b"] != "Zürich" {
			t.Errorf("%q: %v, %v", content, err, got)
		}
	}
}

func TestAFaultHasItsLineAndCauseAndNoneOfTheText(t *testing.T) {
	for content, want := range map[string]string{
		"a: 1\nb:\n\t- secret\n":                        "f:3: this line is indented with a tab",
		"a:\n  b: 1\n\tc: secret\n":                     "f:3: this line is indented with a tab",
		"a: 1\nb: [1, secret\nc: 3\nd: 4\n":             "f:2: a [ is not closed",
		"a: 1\nb: {c: secret\nd: 3\n":                   "f:2: a { is not closed",
		"a: 1\nb: \"secret\nc: 3\n":                     "f:2: a quote is not closed",
		"a: 1\nb: 2\n  c: secret\n":                     "f:3: this line is indented more",
		"a: 1\nb: 2\nsecret\nd: 1\n":                    "f:3: this line needs a colon",
		"a:\n  b: 1\n  c: 1\n  d:\n    e: 2\n   f: 3\n": "f:6: this line is not indented like the keys",
		"a:\n  - b: 1\n  - b: 2\n  c: secret\n":         "f:4: this line is not indented like the entries",
		"a: 1\nb: \"C:\\Users\\secret\"\n":              "f:2: between double quotes a backslash",
		"a: 1\nb: *secret\nc: 1\n":                      "f:2: a value that begins with *",
		"a: 1\nb: *.csv\n":                              "f:2: a value that begins with *",
		"a: @secret\n":                                  "f:1: a value that begins with @",
		"a: 1\n\nb: \x07\n":                             "f:3: it has a control character",
		"```\na: 1\nb: - secret\n```":                   "f:3: a list must begin",
	} {
		if _, _, err := Parse("f", []byte(content)); !errors.Is(err, invalid.Err) || !strings.HasPrefix(err.Error(), want) || strings.Contains(err.Error(), "secret") {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}
