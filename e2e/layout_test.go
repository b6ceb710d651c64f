//go:build unix

package e2e

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func TestImportsPointOneWay(t *testing.T) {
	t.Parallel()
	const module = "github.com/tcpsm/tcpsm/"
	const services = `nats-io|jackc|goose|spf13|embedded-postgres|VictoriaMetrics|^net/http$|^database/sql$|tcpsm/(cmd|coordinator|worker)`
	for packages, forbidden := range map[string]string{
		"shared/solver":       services,
		"shared/formats":      services,
		"shared/internal/...": services,
		"shared/config":       `tcpsm/(cmd|coordinator|worker)`,
		"internal/...":        `tcpsm/(cmd|coordinator|worker)`,
		"cmd/tcpsm":           `prometheus|protobuf`, // which would slow every start
		"worker":              `jackc|goose|cobra|tcpsm/(cmd|coordinator)`,
		"coordinator/...":     `cobra|tcpsm/(cmd|worker)`,
	} {
		imports, err := exec.CommandContext(t.Context(), "go", "list", "-deps", module+packages).Output()
		check(t, err)
		if found := regexp.MustCompile(`(?m).*(`+forbidden+`).*`).FindAllString(string(imports), 3); found != nil || !strings.Contains(string(imports), module) {
			t.Errorf("%s imports %v", packages, found)
		}
	}
}
