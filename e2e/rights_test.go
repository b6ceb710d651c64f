//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

// documented returns the first block of a language under the heading Rights.
func documented(language string) string {
	_, rights, _ := strings.Cut(string(must(os.ReadFile(filepath.Join(root, "docs/operations.md")))), "## Rights")
	return regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindStringSubmatch(rights)[1]
}

func TestTheDocumentedRightsAreEnough(t *testing.T) {
	t.Parallel()
	c := newCluster(t)
	c.exec("create database lab")
	c.Config.DatabaseURL = strings.Replace(c.Config.DatabaseURL, "/postgres?", "/lab?", 1)
	admin := must(pgx.Connect(c.ctx, c.Config.DatabaseURL))
	defer func() { check(t, admin.Close(c.ctx)) }()
	must(admin.Exec(c.ctx, "revoke all on database lab from public; drop schema public"))
	before, after, _ := strings.Cut(documented("pgsql"), "-- Once tcpsm has run")
	must(admin.Exec(c.ctx, before))

	c.configureNATS(documented("text"))
	role := func(name string) string { return "--nats-url=nats://" + name + ":SECRET@" + c.NATSAt }
	c.Config.DatabaseURL = strings.Replace(c.Config.DatabaseURL, "user=tcpsm", "user=runner", 1)
	coordinator := c.start("coordinator", role("coordinator"))
	sweep := c.cloudSweep("cloud", 100_000)
	for range 2 { // the second worker's geometry comes from the cache
		worker := c.start("worker", role("worker"))
		contains(t, c.run("submit", "--wait", sweep), "optimal")
		contains(t, c.run("submit", "--wait", c.write("s.yaml", filesSweep())), "optimal")
		for _, command := range []string{"cancel", "retry", "delete"} {
			c.run(command, "cloud")
		}
		if worker.Stop(); strings.Contains(worker.Stderr.String(), "level=WARN") {
			t.Errorf("%s", &worker.Stderr)
		}
	}
	must(admin.Exec(c.ctx, "--"+after))
	c.reads("--database-url=" + strings.Replace(c.Config.DatabaseURL, "user=runner", "user=reader", 1))
	if strings.Contains(coordinator.Stderr.String(), "level=WARN") || strings.Contains(c.Server.Stderr.String(), "Violation") {
		t.Errorf("%s%s", &coordinator.Stderr, &c.Server.Stderr)
	}
	if _, err := os.Stat(filepath.Join(c.Dir, "jetstream/jetstream/$G/streams/tcpsm_geometry")); err != nil {
		t.Errorf("there is no cache: %v", err)
	}
}
