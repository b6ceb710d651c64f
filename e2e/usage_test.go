//go:build unix

package e2e

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/creack/pty"

	"github.com/tcpsm/tcpsm/internal/harness"
)

func TestUsageErrorsSayWhatIsMissingAndListTheSweeps(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	contains(t, u.fail(2, "results"), "results needs NAME", "no sweep yet")
	if _, err := os.Stat(filepath.Join(u.dir, "data")); err == nil {
		t.Error("a usage error has made a database")
	}
	for command, want := range map[string]string{
		"export s": "needs INSTANCE", "distance a": "needs SECOND", "verify --curve=a b": "needs RESULT.json", "run": "needs SWEEP.yaml",
		"solve a b c": `"c" is one too many`, "solve --curve=a --points=b c": `"c" is one too many`, "worker now": `"now" is one too many`,
	} {
		contains(t, u.fail(2, strings.Fields(command)...), want, "Usage: tcpsm ")
	}
	u.start("database")
	u.run("init", "my study")
	contains(t, u.fail(2, "init", "my study"), "sweep.yaml exists already")
	u.run("submit", "my study/sweep.yaml")
	contains(t, u.fail(2, "report"), "The sweeps are: 'my study'")

	for _, answer := range []string{"", "n", "y"} {
		text, err := u.onTerminal(answer, "delete", "my study")
		if gone := len(u.sql("select 1 from sweeps")) == 0; !strings.Contains(text, "0 of its 60 instances") || gone != (answer == "y") || gone != (err == nil) {
			t.Errorf("the answer %q: %v: %s", answer, err, text)
		}
	}
	u.run("submit", "my study/sweep.yaml")
	if text, _ := u.onTerminal("", "results", "my study", "--format=parquet"); !strings.Contains(text, "not for a terminal") {
		t.Errorf("got %q", text)
	}
	if text, err := u.onTerminal("n", "delete", "my study", "--yes"); err != nil || strings.Contains(text, "[y/N]") {
		t.Errorf("%v: %s", err, text)
	}
}

// onTerminal types a line into a command, and returns what the terminal shows.
func (u *user) onTerminal(line string, args ...string) (string, error) {
	cmd := exec.CommandContext(u.t.Context(), tools.Tcpsm, append(args, "--data-dir", filepath.Join(u.dir, "data"))...)
	terminal := must(pty.Start(cmd))
	must(terminal.WriteString(line + "\n"))
	shown, _ := io.ReadAll(terminal) // which ends with an error when the command does
	err := cmd.Wait()
	check(u.t, terminal.Close())
	return string(shown), err
}

func TestTheTextResultHasTheMotionAndIdleFlagsGetANote(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	flat, solid := u.write("flat.csv", "0,0\n2,0\n2,1\n"), u.write("solid.csv", "0,0,0\n2,0,0\n2,1,0\n2,1,4\n")
	contains(t, u.run("solve", flat, u.write("turned.csv", "0,0\n0,3\n-1.5,3\n"), "--transform=similarity", "--metric=discrete", "--scale=1.2:2"),
		"angle        90° anticlockwise\nscale        1.5\n", "units        those of the input")
	contains(t, u.run("distance", solid, u.write("spun.csv", "0,0,0\n0,2,0\n0,2,1\n4,2,1\n"), "--transform=rigid"), "angle        120°\naxis         [0.577350269 0.577350269 0.577350269]")
	track := u.write("track.csv", "lon,lat\n10,50\n10.1,50\n")
	contains(t, u.run("distance", track, track), "units        metres")
	for flags, notes := range map[string]int{
		"--transform=rigid --scale=1:2 --pivot=0,0 --approx=0.5 --cover=all --nats-url=x": 5, "--transform=scaling --reflect": 1,
		"--transform=scaling --scale=1:2 --pivot=0,0 --tolerance=0.1": 0,
	} {
		p := u.start(append([]string{"distance", flat, flat}, strings.Fields(flags)...)...)
		if check(t, p.Succeed()); strings.Count(p.Stderr.String(), "has no effect") != notes {
			t.Errorf("%s: %s", flags, &p.Stderr)
		}
	}
}

func TestRunPrintsARetryThatFinishesTheSweep(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.start("database")
	hook := example("tutorial/hook.csv")
	p := u.start("run", u.write("it's.yaml", fmt.Sprintf("options: {time_limit: 1ns, outliers: 1, metric: discrete}\ninputs: [{generate: {curve: %q, spikes: 1}}]", hook)))
	check(t, p.Succeed())
	hint := regexp.MustCompile(`1 of 1 instances timed out.*\n.*: (tcpsm retry .* --time-limit) 1s( && tcpsm run .*)`).FindStringSubmatch(p.Stderr.String())
	if hint == nil {
		t.Fatal(&p.Stderr)
	}
	env := []string{"TCPSM_DATA_DIR=" + filepath.Join(u.dir, "data"), "PATH=" + filepath.Dir(tools.Tcpsm) + ":" + os.Getenv("PATH")}
	check(t, must(harness.Start(t.Context(), u.dir, env, "sh", "-ec", hint[1]+" 0"+hint[2])).Succeed())
	got, made := u.sql("select status, recovered, dropped from results")[0], decode[row](t, u.run("generate", "--curve", hook, "--spikes=1", "--json"))
	if got["status"] != "optimal" || got["recovered"] != true || fmt.Sprint(got["dropped"]) != fmt.Sprint(made["spiked"]) {
		t.Errorf("got %v for %v", got, made)
	}
	if u.run("export", "it's", "1"); u.read("instance-1/points.csv")+u.read("instance-1/curve.csv") != u.read("generated/points.csv")+u.read("generated/curve.csv") {
		t.Error("generate writes another instance than the sweep has")
	}
}
