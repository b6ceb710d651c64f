package version

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// tree is a module that has this package and a program that prints its version.
type tree struct {
	t   *testing.T
	dir string
}

func newTree(t *testing.T, dir string) tree {
	r := tree{t, dir}
	if err := os.CopyFS(filepath.Join(dir, "internal", "version"), os.DirFS(".")); err != nil {
		t.Fatal(err)
	}
	r.write("go.mod", "module "+module+"\n\ngo 1.26\n")
	r.write("main.go", "package main\n\nimport \""+module+"/internal/version\"\n\nfunc main() { print(version.String()) }\n")
	return r
}

func (r tree) write(name, content string) {
	if err := os.WriteFile(filepath.Join(r.dir, name), []byte(content), 0o600); err != nil {
		r.t.Fatal(err)
	}
}

func (r tree) run(command ...string) string {
	r.t.Helper()
	cmd := exec.CommandContext(r.t.Context(), command[0], command[1:]...)
	cmd.Dir = r.dir
	// Under a git hook, the variables of git name the repository of the hook.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "GIT_") })
	cmd.Env = append(cmd.Env, "GOFLAGS=-buildvcs=auto", "GOWORK=off", "GIT_CONFIG_GLOBAL="+os.DevNull)
	output, err := cmd.CombinedOutput()
	if err != nil {
		r.t.Fatalf("%s: %v: %s", command, err, output)
	}
	return strings.TrimSpace(string(output))
}

func (r tree) expect(want string, command ...string) {
	r.t.Helper()
	if got := r.run(command...); got != want {
		r.t.Errorf("%s printed %q, want %q", command, got, want)
	}
}

func TestEachWayOfBuildingNamesItsSource(t *testing.T) {
	r, program := newTree(t, t.TempDir()), filepath.Join(t.TempDir(), "program.exe")
	r.run("git", "init")
	r.run("git", "add", ".")
	r.run("git", "-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "--message=Begin")
	r.run("git", "tag", "v1.2.3")
	head := r.run("git", "rev-parse", "HEAD")[:12]

	r.expect(head, "go", "run", ".")
	r.expect(head, "go", "run", ".") // from the cache
	r.run("go", "build", "-o", program)
	r.expect("v1.2.3", program)
	r.run("go", "build", "-buildvcs=false", "-o", program)
	r.expect(unknown, program)

	r.write("uncommitted.go", "package main\n")
	r.expect(head+"+dirty", "go", "run", ".")
	r.expect("v4.5.6", "go", "run", "-ldflags=-X "+module+"/internal/version.given=v4.5.6", ".")
	newTree(t, filepath.Join(r.dir, "unpacked")).expect(unknown, "go", "run", ".")
}
