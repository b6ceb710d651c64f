package version

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"time"
)

// goRunsFrom matches the two directories that go run starts a program from: its scratch space and its cache.
var goRunsFrom = regexp.MustCompile(`/go-build\d+/b\d+/exe$|/[0-9a-f]{64}-d$`)

// underGoRun returns the commit of a program that go run started, which records none; or "". Such a
// program has just been checked against its source, so the state of that tree is its own. The tree
// of any other program may have moved on.
func underGoRun() string {
	program, err := os.Executable()
	_, source, _, _ := runtime.Caller(0)
	if err != nil || !filepath.IsAbs(source) || !goRunsFrom.MatchString(filepath.ToSlash(filepath.Dir(program))) {
		return ""
	}
	return checkedOut(filepath.Join(filepath.Dir(source), "..", ".."))
}

// checkedOut returns the commit of the working tree whose top is the directory, or "".
func checkedOut(dir string) string {
	if _, err := os.Stat(filepath.Join(dir, ".git")); err != nil {
		return "" // git would answer for a repository further up
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	head, errHead := exec.CommandContext(ctx, "git", "-C", dir, "rev-parse", "HEAD").Output()
	changes, errChanges := exec.CommandContext(ctx, "git", "-C", dir, "--no-optional-locks", "status", "--porcelain").Output()
	if errHead != nil || errChanges != nil {
		return ""
	}
	return commit(strings.TrimSpace(string(head)), len(changes) > 0)
}
