package shell

import (
	"os/exec"
	"testing"
)

func TestTheShellReadsQuotedTextBack(t *testing.T) {
	for _, text := range []string{"", "plain-1.csv", "two words", "it's", `it's "$HOME"`, "`id`; *", `back\slash`, "~", "a#b", "é!"} {
		got, err := exec.CommandContext(t.Context(), "sh", "-c", "printf %s. "+Quote(text)).Output()
		if err != nil || string(got) != text+"." {
			t.Errorf("%s gave %q, %v", Quote(text), got, err)
		}
	}
}
