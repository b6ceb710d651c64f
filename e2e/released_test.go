//go:build unix

package e2e

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"mime"
	"net/http"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/released"
)

func TestReleasedSweepFiles(t *testing.T) {
	u := newUser(t)
	check(t, os.CopyFS(u.dir, os.DirFS(example("data"))))
	released.Answers(t, "sweeps.txt", func(sweep string) string {
		p := u.start("submit", "--dry-run", u.write("file.yaml", sweep))
		if err := p.Succeed(); err != nil {
			return err.Error()
		}
		count, _, _ := strings.Cut(p.Stdout.String(), ";")
		return count
	})
}

// The first release's database has a value in every column, and a page of every kind.
func TestReleasedServices(t *testing.T) {
	s := restore(t, "testdata/stored/format1")
	addresses := map[string]string{"coordinator": freeAddress(t), "worker": freeAddress(t)}
	s.run("status") // migrates
	released.Includes(t, "views.txt", s.texts(`
		select concat_ws(' ', attrelid::regclass, attnum, attname, format_type(atttypid, atttypmod))
		from pg_attribute join pg_class c on c.oid = attrelid
		where relkind = 'v' and relnamespace = 'public'::regnamespace and relname not like 'tcpsm%' order by relname, attnum`))
	facts := jsonFacts(s)

	s.run("cancel", "unfinished")
	s.start("coordinator", "--http", addresses["coordinator"])
	worker := s.start("worker", "--threads=1", "--log-format=json", "--http", addresses["worker"])
	// A metric with a label appears with the first thing that it counts.
	s.run("submit", "--wait", s.write("small.yaml", "inputs: [{generate: {}}]"))
	released.Answers(t, "routes.txt", func(question string) string {
		service, route, _ := strings.Cut(question, " ")
		return describeRoute(t, "http://"+addresses[service]+route)
	})
	released.Includes(t, "metrics.txt", slices.Concat(metricFacts(t, addresses["coordinator"]), metricFacts(t, addresses["worker"])))
	if runtime.GOOS == "linux" {
		released.Includes(t, "process-metrics.txt", processMetricFacts(t, addresses["worker"]))
	}

	firstLine, _, _ := strings.Cut(worker.Stderr.String(), "\n")
	log := decode[row](t, firstLine)
	for _, key := range []string{"time", "level", "msg"} {
		facts = append(facts, fields("log ."+key, log[key])...)
	}
	released.Includes(t, "json.txt", facts)
}

// jsonFacts describes what each command prints or writes as JSON.
func jsonFacts(s *stored) (facts []string) {
	add := func(source string, texts ...string) {
		var found []string
		for _, text := range texts {
			found = append(found, fields(source+" ", decode[any](s.t, text))...)
		}
		slices.Sort(found)
		facts = append(facts, slices.Compact(found)...)
	}
	// With these, no field is left out for being empty.
	options := []string{"--json", "--transform=rotation", "--reflect", "--pivot=0,0", "--epsilon=1e4", "--time-limit=1m"}
	solve := slices.Concat([]string{"solve", "--curve=data/track.gpx", "--points=data/fixes.csv"}, options)
	add("solve", s.run(solve...))
	add("solve --top", s.run(append(solve, "--top=1")...))
	s.run("solve", "--curve=data/letter-a.csv", "--points=data/survey.csv", "--curve-out=curve.geojson", "--path-out=path.geojson")
	add("solve --curve-out", s.read("curve.geojson"))
	add("solve --path-out", s.read("path.geojson"))
	add("distance", s.run(append([]string{"distance", "data/track.gpx", "data/fixes.csv"}, options...)...))
	add("inspect", s.run("inspect", "--json", "data/survey.csv"))
	add("generate", s.run("generate", "--json"))
	add("generate --out", s.read("generated/instance.json"))
	add("status", s.run("status", "--format=json"))
	add("status NAME", s.run("status", "--format=json", "geographic"), s.run("status", "--format=json", "unfinished"))
	var results []string
	for _, sweep := range s.sweeps() {
		results = append(results, s.run("results", "--format=json", sweep))
	}
	add("results", results...)
	add("sql", s.run("sql", "--format=json", `select 1 as integer, 0.5::float8 as float, 0.5 as numeric, true as boolean,
		'a' as text, array[[1]] as numbers, array['a'] as texts, '{"a": 1}'::jsonb as json, now() as time`))
	return facts
}

// fields returns the path and the type of each number, string and boolean in decoded JSON.
func fields(path string, value any) (found []string) {
	switch v := value.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(v)) {
			found = append(found, fields(path+"."+key, v[key])...)
		}
	case []any:
		for _, element := range v {
			found = append(found, fields(path+"[]", element)...)
		}
	case float64:
		return []string{path + " number"}
	case string, bool:
		return []string{fmt.Sprintf("%s %T", path, v)}
	}
	return found
}

var instanceLink = regexp.MustCompile(`href="instance\?[^"]*number=(\d+)`)

func describeRoute(t *testing.T, url string) string {
	response, err := http.DefaultClient.Do(must(http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)))
	check(t, err)
	body, err := io.ReadAll(response.Body)
	check(t, errors.Join(err, response.Body.Close()))
	content, _, err := mime.ParseMediaType(response.Header.Get("Content-Type"))
	check(t, err)
	answer := fmt.Sprint(response.StatusCode, " ", content)
	for _, link := range instanceLink.FindAllSubmatch(body, -1) {
		answer += " " + string(link[1])
	}
	return answer
}

var metricSample = regexp.MustCompile(`(?m)^# TYPE (tcpsm_\w+) (\w+)\n(tcpsm_\w+)(?:\{(\w+)=)?`)

func metricFacts(t *testing.T, address string) (facts []string) {
	_, text := get(t, "http://"+address+"/metrics", "")
	for _, m := range metricSample.FindAllStringSubmatch(text, -1) {
		if family, kind, name, label := m[1], m[2], m[3], m[4]; name == family {
			facts = append(facts, strings.TrimSpace(name+" "+kind+" "+label))
		}
	}
	slices.Sort(facts)
	return facts
}

var processMetric = regexp.MustCompile(`(?m)^(go|process)_\w+`)

func processMetricFacts(t *testing.T, address string) []string {
	_, text := get(t, "http://"+address+"/metrics", "")
	return slices.Compact(slices.Sorted(slices.Values(processMetric.FindAllString(text, -1))))
}
