//go:build browser && unix

package e2e

import (
	"cmp"
	"fmt"
	"html"
	"image/png"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/harness"
)

const markup = `<script>document.title='run'</script><img src=x onerror=alert(1)> "&' /?#`

// browse returns a page's DOM as Chromium has it, and its number of colours. It keeps a screenshot
// in the directory SCREENSHOTS, if that is set.
func (u *user) browse(name, address string, height int) (dom string, colours int) {
	u.t.Helper()
	shot := filepath.Join(cmp.Or(os.Getenv("SCREENSHOTS"), u.dir), name+".png")
	p := must(harness.Start(u.t.Context(), u.dir, nil, "chromium", "--headless", "--no-sandbox", "--disable-gpu", "--enable-logging=stderr",
		"--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
		"--user-data-dir="+filepath.Join(u.dir, "profile"), fmt.Sprint("--window-size=1280,", height), "--screenshot="+shot, "--dump-dom", address))
	check(u.t, p.Succeed())
	if dom = p.Stdout.String(); strings.Contains(p.Stderr.String(), ":CONSOLE") || regexp.MustCompile(`<script|<img src="x"|ZgotmplZ`).MatchString(withoutAttributes(dom)) {
		u.t.Errorf("%s has an error, or markup from a name:\n%s\n%.2000s", name, &p.Stderr, dom)
	}
	file, seen := must(os.Open(shot)), map[any]bool{}
	image := must(png.Decode(file))
	check(u.t, file.Close())
	for y := range image.Bounds().Dy() {
		for x := range image.Bounds().Dx() {
			seen[image.At(x, y)] = true
		}
	}
	return dom, len(seen)
}

// withoutAttributes drops the one attribute that holds a name, where < is just text.
func withoutAttributes(dom string) string {
	return regexp.MustCompile(` value="[^"]*"`).ReplaceAllString(dom, "")
}

func link(t *testing.T, dom, pattern string) string {
	match := regexp.MustCompile(`href="(` + pattern + `)"`).FindStringSubmatch(dom)
	if match == nil {
		t.Fatalf("no link like %s in %.3000s", pattern, dom)
	}
	return html.UnescapeString(match[1])
}

func TestPagesInABrowser(t *testing.T) {
	u, address := newUser(t), freeAddress(t)
	site := "http://" + address + "/"
	coordinator := u.start("coordinator", "--http", address)
	await(t, "the lead", func() bool { return strings.Contains(coordinator.Stderr.String(), "leading") })
	dom, _ := u.browse("empty", site, 400)
	contains(t, dom, "No sweep yet", "No worker is connected")

	u.write("large.yaml", "options: {metric: discrete}\ninputs: [{generate: {vertices: 5, points: 20, noise: [0.05, 0.3], seed: 1..50000}}]\n")
	u.write("markup.yaml", fmt.Sprintf("name: %q\ninputs: [{name: %[1]q, curve: %q, points: %q}, {generate: {}}]\nmatrix: {metric: [discrete, continuous]}\n",
		markup, example("data/figure1-curve.csv"), example("data/figure1-points.csv")))
	u.run("submit", "large.yaml")
	u.run("submit", "markup.yaml")
	u.run("report", "large", "--out=unstarted.html")
	contains(t, u.read("unstarted.html"), "None yet")
	u.start("worker")
	u.run("submit", "markup.yaml", "--wait")
	home, _ := u.browse("home", site, 500)
	contains(t, home, "100,000", "&lt;script&gt;", "Live: 1.")

	dom, _ = u.browse("markup", site+link(t, home, `sweep\?name=%3[cC][^"]*`), 500)
	dom, colours := u.browse("instance", site+link(t, dom, `instance\?[^"]*`), 1000)
	if contains(t, dom, "Lower bound", "tcpsm export --out instance-1 '&lt;script", "--metric=discrete", "data:image/svg+xml"); colours < 300 {
		t.Errorf("the picture did not load: the page has %d colours", colours)
	}

	u.run("submit", "large.yaml", "--wait")
	dom, _ = u.browse("large", site+"sweep?name=large&status=optimal&sort=distance&page=1999", 800)
	contains(t, dom, "100,000 instances, page 1,999 of 2,000")
	dom, _ = u.browse("last", site+link(t, dom, `sweep[^"]*page=2000[^"]*`), 400)
	if rows := strings.Count(dom, `href="instance?`); rows != 50 || strings.Contains(dom, `rel="next"`) {
		t.Errorf("the last page has %d rows", rows)
	}
	dom, _ = u.browse("charts", site+link(t, dom, `charts\?[^"]*`), 900)
	contains(t, dom, `alt="Recovery against noise"`, `download="distance-against-noise.csv"`)
	dom, _ = u.browse("none", site+"sweep?name=large&input="+url.QueryEscape(markup), 400)
	contains(t, dom, "No instance matches")
	for _, path := range []string{"sweep?name=nothing", "sweep?name=%00", "instance?sweep=large&number=0", "instance", "other"} {
		if status, _ := get(t, site+path, ""); status != http.StatusNotFound {
			t.Errorf("%s answers %d", path, status)
		}
	}

	for name, sweep := range map[string]string{"report-large": "large", "report-markup": markup} {
		u.run("report", sweep, "--out", name+".html")
		dom, _ = u.browse(name, "file://"+filepath.Join(u.dir, name+".html"), 2200)
		contains(t, dom, `alt="Distance `, `alt="Recovery `, "No instance failed", "Best matches")
		if external := regexp.MustCompile(`(src|href)="[^d]`).FindString(withoutAttributes(dom)); external != "" {
			t.Errorf("%s is not self-contained: %s", name, external)
		}
	}
}
