//go:build unix

package e2e

import (
	"fmt"
	"net/url"
	"strings"
	"testing"
)

func TestTheDashboardFiltersByWhatASweepVariesAndByLabel(t *testing.T) {
	t.Parallel()
	const key = `it's \ "<b>"`
	u, address := newUser(t), freeAddress(t)
	coordinator := u.start("coordinator", "--http", address)
	u.run("run", u.write("s.yaml", fmt.Sprintf(`inputs:
  - {generate: {noise: [0.1, 0.25], seed: 1..2}, labels: {%q: <i>, writer: 3}}
  - {generate: {noise: 0.1, seed: 3}, labels: {writer: 12}}`, key)))
	await(t, "the dashboard", func() bool { return strings.Contains(coordinator.Stderr.String(), "serving HTTP") })
	for query, want := range map[string]string{
		"": " 1 2 3 4 5", "noise=0.250": " 3 4", "noise=0.1&seed=2": " 2", "label.writer=12": " 5", "label.other=1": "", "noise=much": "",
		"unique=false&seed=": " 1 2 3 4 5", url.QueryEscape("label."+key) + "=%3Ci%3E&seed=1": " 1 3",
	} {
		if got := describeRoute(t, "http://"+address+"/sweep?name=s&"+query); got != "200 text/html"+want {
			t.Errorf("%s gives %s", query, got)
		}
	}
	_, page := get(t, "http://"+address+"/charts?name=s&label.writer=3", "")
	if contains(t, page, `name="noise"`, `name="seed"`, `<option value="3" selected>`, `download="recovery-against-noise.csv"`); strings.Contains(page, "<b>") || strings.Contains(page, "<i>") {
		t.Errorf("a label has become markup: %s", page)
	}
	contains(t, u.run("results", "s"), "noise  seed", "label.writer", "<i>")
}
