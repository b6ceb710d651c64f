//go:build faults && linux

package e2e

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/harness"
)

// It runs docker-compose.yml as it is, in a clone with a tag, with stand-ins for the images that it names.
func TestCompose(t *testing.T) {
	shell(t, "standins/build")
	ctx, web := context.WithoutCancel(t.Context()), freeAddress(t)
	port := func(address string) string { _, port, _ := net.SplitHostPort(address); return port }
	images := []string{
		"POSTGRES_IMAGE=tcpsm-standin-postgres", "NATS_IMAGE=tcpsm-standin-base", "BASE_IMAGE=tcpsm-standin-base", "GO_IMAGE=tcpsm-standin-go",
		"TCPSM_IMAGE=tcpsm-standin", "WORKER_MEMORY=512m",
		"POSTGRES_PORT=" + port(freeAddress(t)), "NATS_PORT=" + port(freeAddress(t)), "HTTP_PORT=" + port(web),
	}
	u := newUser(t)
	clone := filepath.Join(u.dir, "clone")
	shell(t, fmt.Sprintf(`cp -r %q %q; cd %[2]q; rm -rf .git; git init -q; git add .; git -c user.name=test -c user.email=test@example.org commit -qm release; git tag v1.2.3`, root, clone))
	noSettings := filepath.Join(u.dir, u.write("empty.env", ""))
	program := []string{"docker", "compose"}
	if exec.CommandContext(ctx, "docker", "compose", "version").Run() != nil {
		program = []string{"docker-compose"}
	}
	start := func(env []string, args ...string) *harness.Process {
		project := []string{"--project-name", fmt.Sprint("tcpsm-test-", os.Getpid()), "--env-file", noSettings}
		return must(harness.Start(ctx, clone, env, slices.Concat(program, project, args)...))
	}
	if start(images, "config").Wait() == 0 {
		t.Error("it has a built-in password")
	}
	compose := func(args ...string) string {
		p := start(append(images, "POSTGRES_PASSWORD=p@ss/word", "TCPSM_NATS_TOKEN=12e4ab", "TCPSM_HTTP_TOKEN=sesame"), args...)
		check(t, p.Succeed())
		return p.Stdout.String()
	}
	t.Cleanup(func() {
		if t.Failed() {
			t.Log(compose("logs"))
		}
		compose("down", "--volumes")
	})
	compose("build")
	shell(t, "docker run --rm --network=none --entrypoint=test tcpsm-standin -s /etc/ssl/certs/ca-certificates.crt")
	shell(t, fmt.Sprintf(`cd %q; modules() { docker build --quiet --target modules --build-arg GO_IMAGE=tcpsm-standin-go .; }
		before=$(modules); echo >>cmd/tcpsm/main.go; test "$(modules)" = "$before"`, clone))
	compose("up", "--detach", "--scale", "worker=3")
	inspect := func(format string) string {
		return string(must(exec.CommandContext(ctx, "docker", append([]string{"inspect", "--format", format}, strings.Fields(compose("ps", "-q"))...)...).Output()))
	}
	await(t, "six healthy containers", func() bool { return inspect("{{.State.Health.Status}}") == strings.Repeat("healthy\n", 6) })
	if users := strings.Fields(inspect("{{.Config.User}}")); len(users) != 6 || slices.Contains(users, "root") {
		t.Errorf("the users are %v", users)
	}
	if bound := inspect("{{range .HostConfig.PortBindings}}{{range .}}{{.HostIp}};{{end}}{{end}}"); strings.Count(bound, ";") != strings.Count(bound, "127.0.0.1;") {
		t.Errorf("ports are bound to %s", bound)
	}
	contains(t, compose("run", "--rm", "-T", "cli", "submit", "sweep.yaml", "--wait"), "figure1", "optimal")
	contains(t, compose("run", "--rm", "-T", "cli", "sql", "--format=csv",
		"select (select count(*) from workers where memory between 3e8 and 5e8), count(*) from results where status <> 'optimal' or version <> 'v1.2.3'"), "3,0")
	if status, _ := get(t, "http://"+web+"/metrics", "sesame"); status != http.StatusOK {
		t.Errorf("the metrics answer %d", status)
	}
}
