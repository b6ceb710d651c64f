package released

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
)

const module = "github.com/tcpsm/tcpsm/"

// mayChange starts the reports of the changes that the API itself announces.
var mayChange = []string{"SearchFormat: value changed"}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// The folder lists/api has the declarations of each public package, with _ for / in its name.
func TestReleasedGoAPI(t *testing.T) {
	files, err := filepath.Glob(filepath.Join(listDir, "api", "*.txt"))
	if check(t, err); len(files) == 0 && !recording {
		t.Fatal("no package is listed")
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", exportData(t))
	for _, file := range files {
		path := module + strings.ReplaceAll(strings.TrimSuffix(filepath.Base(file), ".txt"), "_", "/")
		now, err := compiled.Import(path)
		check(t, err)
		for _, change := range apidiff.Changes(declaredIn(t, file, path, compiled), now).Changes {
			announced := slices.ContainsFunc(mayChange, func(start string) bool { return strings.HasPrefix(change.Message, start) })
			if !change.Compatible && !announced {
				t.Errorf("%s: %s", path, change.Message)
			}
		}
	}
	if !recording {
		return
	}
	for _, path := range goList(t, `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, module+"...") {
		if !strings.Contains(path+"/", "/internal/") {
			now, err := compiled.Import(path)
			check(t, err)
			record(t, "api/"+strings.ReplaceAll(strings.TrimPrefix(path, module), "/", "_")+".txt", declarations(now))
		}
	}
}

// declaredIn reads a file of declarations. The packages that it imports are those of today.
func declaredIn(t *testing.T, file, path string, compiled types.Importer) *types.Package {
	positions := token.NewFileSet()
	syntax, err := parser.ParseFile(positions, file, nil, 0)
	check(t, err)
	pkg, err := (&types.Config{Importer: compiled, IgnoreFuncBodies: true}).Check(path, positions, []*ast.File{syntax}, nil)
	check(t, err)
	return pkg
}

// exportData opens what the compiler says of a package.
func exportData(t *testing.T) importer.Lookup {
	files := map[string]string{}
	return func(path string) (io.ReadCloser, error) {
		if files[path] == "" {
			for _, line := range goList(t, "{{.ImportPath}} {{.Export}}", "-export", "-deps", path) {
				imported, file, _ := strings.Cut(line, " ")
				files[imported] = file
			}
		}
		return os.Open(files[path])
	}
}

// goList returns the lines that go list prints.
func goList(t *testing.T, format string, args ...string) []string {
	var complaint strings.Builder
	list := exec.CommandContext(t.Context(), "go", append([]string{"list", "-f", format}, args...)...)
	list.Stderr = &complaint
	output, err := list.Output()
	if err != nil {
		t.Fatalf("go list: %v: %s", err, &complaint)
	}
	return strings.Split(strings.TrimSpace(string(output)), "\n")
}
