// Package released holds the program to what its releases did, for tests. The files in the folder
// lists say what that is. They only grow: a line that a release has is never changed or removed.
//
// Before a release, this adds what is new to them:
//
//	RECORD_RELEASE=1 go test -run Released ./...
package released

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var (
	recording = os.Getenv("RECORD_RELEASE") != ""
	listDir   = filepath.Join(moduleRoot(), "internal", "released", "lists")
)

// Includes fails for each line of the list that is not among the facts, which describe the program
// as it is now. Recording appends the facts that the list lacks.
func Includes(t *testing.T, list string, facts []string) {
	t.Helper()
	lines := read(t, list)
	for _, line := range lines {
		if isEntry(line) && !slices.Contains(facts, line) {
			t.Errorf("%s: this was released and no longer holds: %s", list, line)
		}
	}
	for _, fact := range facts {
		if !slices.Contains(lines, fact) {
			lines = append(lines, fact)
		}
	}
	record(t, list, strings.Join(lines, "\n")+"\n")
}

// Answers fails for each line QUESTION => ANSWER of the list whose question now has another answer.
// Recording answers the lines that are only a question.
func Answers(t *testing.T, list string, answer func(question string) string) {
	t.Helper()
	const arrow = " => "
	lines := read(t, list)
	for i, line := range lines {
		if !isEntry(line) {
			continue
		}
		question, want, answered := strings.Cut(line, arrow)
		switch got := answer(question); {
		case !answered && recording:
			lines[i] = question + arrow + got
		case got != want:
			t.Errorf("%s: %s\n     now: %s\nreleased: %s", list, question, got, want)
		}
	}
	record(t, list, strings.Join(lines, "\n")+"\n")
}

func isEntry(line string) bool { return line != "" && !strings.HasPrefix(line, "#") }

func read(t *testing.T, list string) []string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(listDir, list))
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	if !recording && !slices.ContainsFunc(lines, isEntry) {
		t.Fatalf("%s is empty", list)
	}
	return lines
}

// record writes a list, unless the program has broken a promise.
func record(t *testing.T, list, text string) {
	t.Helper()
	if !recording || t.Failed() {
		return
	}
	if err := os.WriteFile(filepath.Join(listDir, list), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// moduleRoot looks upwards from the directory that a test starts in.
func moduleRoot() string {
	dir, _ := os.Getwd() // without it no list is found, which fails the test
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}
