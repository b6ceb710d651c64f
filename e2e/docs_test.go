//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/harness"
)

func blocks(text, language string) (found []string) {
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

func TestTheDocsRunAsWritten(t *testing.T) {
	t.Parallel()
	pages := append(must(filepath.Glob(filepath.Join(root, "docs", "*.md"))), must(filepath.Glob(filepath.Join(root, "*.md")))...)
	queries := 0
	for _, page := range pages {
		text := string(must(os.ReadFile(page)))
		queries += len(blocks(text, "sql"))
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			runPage(t, text)
			for _, link := range regexp.MustCompile(`\]\(([^)#:]+)[)#]`).FindAllStringSubmatch(text, -1) {
				if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
					t.Error(err)
				}
			}
		})
	}
	if queries == 0 {
		t.Error("no query was found")
	}
}

// runPage runs a page's sh blocks in order beside a copy of the examples. They must print its output blocks. Then its queries run.
func runPage(t *testing.T, text string) {
	u := newUser(t)
	check(t, os.CopyFS(filepath.Join(u.dir, "examples"), os.DirFS(example(""))))
	env := []string{"TCPSM_DATA_DIR=" + filepath.Join(u.dir, "data"), "PATH=" + filepath.Dir(tools.Tcpsm) + ":" + os.Getenv("PATH")}
	script := must(harness.Start(t.Context(), u.dir, env, "sh", "-ec", strings.Join(blocks(text, "sh"), "")))
	check(t, script.Succeed())
	contains(t, script.Stdout.String(), blocks(text, "output")...)
	for _, query := range blocks(text, "sql") {
		if len(u.sql(query)) == 0 {
			t.Errorf("no rows from %s", query)
		}
	}
}

func TestTheTutorialShowsItsSweepsAsTheyAre(t *testing.T) {
	t.Parallel()
	page := string(must(os.ReadFile(filepath.Join(root, "docs/tutorial.md"))))
	for i, name := range []string{"nearest", "robust", "where"} {
		contains(t, string(must(os.ReadFile(example("tutorial/"+name+".yaml")))), blocks(page, "yaml")[i])
	}
}
