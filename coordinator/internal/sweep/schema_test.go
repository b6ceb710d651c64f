package sweep

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/tcpsm/tcpsm/examples"
)

func TestTheSchemaThatIsShippedTakesOurSweepsAndFindsMistakes(t *testing.T) {
	shipped := must(fs.ReadFile(examples.Files, "start/sweep.schema.json"))
	if !bytes.Equal(shipped, must(Schema())) {
		t.Fatal("the schema is out of date; run go generate ./...")
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("sweep.json", must(jsonschema.UnmarshalJSON(bytes.NewReader(shipped)))); err != nil {
		t.Fatal(err)
	}
	schema, valid := must(compiler.Compile("sweep.json")), map[string]bool{}
	for _, path := range append(must(filepath.Glob("../../../examples/*.yaml")), must(filepath.Glob("../../../examples/*/*.yaml"))...) {
		// The entries that are only comments count too.
		text := string(must(os.ReadFile(path)))
		valid[text], valid[strings.NewReplacer("# - ", "- ", "# exclude", "exclude", "#   - ", "  - ").Replace(text)] = true, true
	}
	for line := range strings.Lines(string(must(os.ReadFile("../../../internal/released/lists/sweeps.txt")))) {
		if text, _, _ := strings.Cut(line, " => "); !strings.HasPrefix(line, "#") {
			valid[text] = true
		}
	}
	for _, rest := range []string{"matrx: {}", "options: {metric: smooth}", "options: {top: [1, 2]}", "matrix: {time_limit: [5]}", "exclude: [{metric: smooth}]"} {
		valid["inputs: [{generate: {}}]\n"+rest] = false
	}
	valid["inputs: [{curve: a.csv}]"], valid["inputs: [{generate: {seed: many}}]"] = false, false
	for text, want := range valid {
		var value any
		err := yaml.Unmarshal([]byte(text), &value)
		if err == nil {
			err = schema.Validate(value)
		}
		if (err == nil) != want {
			t.Errorf("%s: %v", text, err)
		}
	}
}
