package config_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/tcpsm/tcpsm/shared/config"
)

func file(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "c.yaml")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAFlagBeatsAVariableWhichBeatsTheFile(t *testing.T) {
	t.Setenv("TCPSM_DATA_DIR", "variable")
	t.Setenv("TCPSM_NATS_URL", "variable")
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.String("data-dir", "", "")
	flags.Int("threads", 0, "")
	if err := flags.Parse([]string{"--data-dir=flag"}); err != nil {
		t.Fatal(err)
	}
	got, err := config.Load(file(t, "data_dir: file\nnats_url: file\nthreads: 3\nnats_token: 0123e4\nhttp:\n"), flags)
	if err != nil || got.DataDir != "flag" || got.NATSURL != "variable" || got.Threads != 3 || got.NATSToken != "0123e4" {
		t.Errorf("%v, %+v", err, got)
	}
}

func TestMistakesNameTheirLine(t *testing.T) {
	for content, want := range map[string]string{
		"\nthreads: 2.7":     `c.yaml:2: threads "2.7" must be a whole number`,
		"cluster: a.>":       "c.yaml:1: cluster",
		"log_level: warning": `c.yaml:1: unknown log_level "warning"; did you mean "warn"?`,
		"nats: {url: x}":     `c.yaml:1: unknown key "nats"`,
		"http: 8080":         "c.yaml:1: http \"8080\" must be HOST:PORT",
		"memory_limit: lots": `c.yaml:1: memory_limit "lots" must be a size`,
		"memory_limit: 500":  "memory_limit must be at least 48 MB",
		"- threads":          "c.yaml:1: expected lines of key: value",
	} {
		if _, err := config.Load(file(t, content), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestTheShippedFilesLoad(t *testing.T) {
	for _, name := range []string{"single.yaml", "cluster.yaml"} {
		c, err := config.Load(filepath.Join("../../configs", name), nil)
		if err == nil {
			c, err = c.Complete()
		}
		if err != nil || c.Threads < 1 {
			t.Errorf("%s: %v, %+v", name, err, c)
		}
	}
}
