//go:build unix

package e2e

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"html"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/solver"
)

func TestWhatAReleaseStoredOpensWhole(t *testing.T) {
	folders := must(filepath.Glob("testdata/stored/format*"))
	if len(folders) == 0 {
		t.Fatal("there is no dump")
	}
	for _, folder := range folders {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			s := restore(t, folder)
			s.opens()
			s.gainsColumns()
			s.prints()
			s.exports()
			s.isTakenOver()
			s.takesItsSweepsAgain()
			s.ends()
		})
	}
}

// A program that looked elsewhere in a data directory would start an empty database beside the user's.
func TestTheEmbeddedDatabaseIsWhereReleasesPutIt(t *testing.T) {
	u := newUser(t)
	contains(t, u.run("sql", "--format=csv", "select current_user, current_database()"), "\ntcpsm,postgres")
	_, err := os.Stat(filepath.Join(u.dir, "data", "postgres", "home", "data", "PG_VERSION"))
	check(t, err)
}

// opens migrates the database, and finds every row of the tables and of the views as it was.
func (s *stored) opens() {
	before := s.tables()
	s.same("status", decode[[]row](s.t, s.run("status", "--format=json")), s.shown("status"))
	after := s.tables()
	for name, rows := range before {
		s.same("the table "+name, after[name], rows)
	}
	for _, name := range []string{"results", "sweeps", "workers"} {
		s.same("the view "+name, s.view(name), s.shown(name))
	}
}

// gainsColumns finds the names and the motions of the release's rows, and each result as a match.
func (s *stored) gainsColumns() {
	rows := s.run("sql", "--format=json", "select * from matches")
	results, turned := decode[[]solver.Result](s.t, rows), 0
	for i, r := range decode[[]row](s.t, rows) {
		if m := results[i].Motion(); r["angle"] != m.Angle || r["scale_factor"] != m.Scale || r["rank"] != 1.0 {
			s.t.Errorf("%v has the motion %+v", r, m)
		} else if m.Angle != 0 {
			turned++
		}
	}
	if len(results) != s.count("select count(matrix) from results") || turned == 0 {
		s.t.Errorf("there are %d matches, and %d are turned", len(results), turned)
	}
	for _, r := range s.sql("select * from results where curve_file is not null") {
		for _, side := range []string{"curve", "points"} {
			if name, _, _ := strings.Cut(filepath.Base(r[side+"_file"].(string)), "."); r[side+"_name"] != name {
				s.t.Errorf("%v has the name %v", r[side+"_file"], r[side+"_name"])
			}
		}
	}
}

func TestAUsersOwnTableOfMatchesOutlivesTheMigration(t *testing.T) {
	t.Parallel()
	s := restore(t, "testdata/stored/format1")
	s.exec("create table public.matches as select 'mine' as owner")
	contains(t, s.run("sql", "select owner, (select count(*) > 0 from tcpsm_matches) from matches"), "mine", "true")
	s.run("report", "geographic", "--out=report.html")
}

func (s *stored) prints() {
	for _, sweep := range s.sweeps() {
		s.same("results "+sweep, decode[[]row](s.t, s.run("results", "--format=json", sweep)), where(s.shown("results"), "sweep", sweep))
		s.run("report", sweep, "--out=report.html")
		contains(s.t, s.read("report.html"), html.EscapeString(sweep))
	}
}

// exports gets each instance's files and command as the release did, and verifies the release's results.
func (s *stored) exports() {
	for line := range strings.Lines(s.read("shown/exports.tsv")) {
		want := strings.Split(strings.TrimSpace(line), "\t")
		sweep, instance := want[0], want[1]
		command := strings.TrimSpace(s.run("export", sweep, instance, "--out=out"))
		hash := fmt.Sprintf("%.8x", sha256.Sum256([]byte(s.read("out/curve.csv")+s.read("out/points.csv"))))
		if got := []string{sweep, instance, hash, command}; !slices.Equal(got, want) {
			s.t.Errorf("the export is %q, and was %q", got, want)
		}
		if r := where(where(s.shown("results"), "sweep", sweep), "instance", decode[float64](s.t, instance))[0]; r["path"] != nil {
			s.verifyExported(r)
		}
	}
	s.run("verify", "--curve=data/figure1-curve.csv", "--points=data/figure1-points.csv", "shown/solve.json")
}

func (s *stored) verifyExported(result row) {
	s.t.Helper()
	s.run("verify", "--curve=out/curve.csv", "--points=out/points.csv", s.write("result.json", string(must(json.Marshal(result)))))
}

// isTakenOver starts a coordinator. With no worker yet, each search must be just as far as it was.
func (s *stored) isTakenOver() {
	coordinator := s.start("coordinator")
	await(s.t, "the coordinator", func() bool { return strings.Contains(coordinator.Stderr.String(), "working on a sweep") })
	s.same("the view results under a coordinator", s.view("results"), s.shown("results"))
	var searches []row
	for _, text := range s.texts(fmt.Sprintf(`
		select convert_from(progress, 'UTF8') from tcpsm_store.searches r join tcpsm_store.sweeps on id = sweep_id
		where format = %d and exists (select from tcpsm_store.items i where (i.sweep_id, i.instance) = (r.sweep_id, r.instance))
		order by name collate "C", instance`, solver.SearchFormat)) {
		progress := decode[*solver.Progress](s.t, text)
		lower, distance, _ := progress.Bounds()
		searches = append(searches, row{"lower_bound": lower, "distance": distance, "samples": float64(progress.Samples())})
	}
	var had []row
	for _, r := range where(s.shown("results"), "status", "running", "cancelled") {
		if r["samples"] != nil {
			had = append(had, row{"lower_bound": r["lower_bound"], "distance": r["distance"], "samples": r["samples"]})
		}
	}
	s.same("the progress of the searches", searches, had)
}

// takesItsSweepsAgain adds nothing, and resumes the cancelled sweep.
func (s *stored) takesItsSweepsAgain() {
	before := s.tables()
	for _, file := range must(filepath.Glob(filepath.Join(s.dir, "*.yaml"))) {
		// The dumps are from amd64. The projection rounds otherwise where products are fused with sums.
		if filepath.Base(file) != "geographic.yaml" || runtime.GOARCH == "amd64" {
			contains(s.t, s.run("submit", file), " 0 new")
		}
	}
	after := s.tables()
	for _, name := range []string{"instances", "geometries", "sweep_geometries", "answers"} {
		s.same("the table "+name+" after submitting", after[name], before[name])
	}
}

// ends starts a worker. What was finished stays, and the rest agrees with how the release ended it.
func (s *stored) ends() {
	s.start("worker", "--threads=2")
	await(s.t, "the sweeps to end", func() bool { return s.count("select count(*) from sweeps where state <> 'done'") == 0 })
	got, stored, ended := s.view("results"), s.shown("results"), s.shown("ended")
	if len(got) != len(stored) {
		s.t.Fatalf("there are %d instances, and were %d", len(got), len(stored))
	}
	for i, had := range stored {
		name := fmt.Sprintf("instance %v of %v", had["instance"], had["sweep"])
		if had["finished_at"] != nil {
			s.same(name, got[i:i+1], stored[i:i+1])
		} else {
			s.isTrue(name, got[i], ended[i])
			s.keeps(name, got[i], had)
		}
	}
	if left := s.count("select (select count(*) from tcpsm_store.items) + (select count(*) from tcpsm_store.searches)"); left != 0 {
		s.t.Errorf("%d items and searches are left", left)
	}
}

// isTrue checks a new result's path, and its bounds against the release's: both enclose the optimum.
func (s *stored) isTrue(name string, got, ended row) {
	if got["status"] != ended["status"] || got.number("lower_bound") > ended.number("distance") || got.number("distance") < ended.number("lower_bound") {
		s.t.Errorf("%s ends as %v, but under the release as %v", name, got, ended)
	}
	if version := "tcpsm version " + fmt.Sprint(got["version"]) + "\n"; version != s.run("--version") {
		s.t.Errorf("%s has the %s", name, version)
	}
	s.run("export", got["sweep"].(string), fmt.Sprint(got["instance"]), "--out=out")
	s.verifyExported(got)
}

// keeps checks that an instance ends with no less than its search had.
func (s *stored) keeps(name string, got, had row) {
	const rounding = 1e-12 // a path may be measured again
	if had["distance"] != nil && got.number("distance") > had.number("distance")*(1+rounding) {
		s.t.Errorf("%s has the distance %v, and had %v", name, got["distance"], had["distance"])
	}
	for _, column := range []string{"lower_bound", "samples", "seconds", "work_seconds", "work_items"} {
		if got.number(column) < had.number(column) {
			s.t.Errorf("%s has the %s %v, and had %v", name, column, got[column], had[column])
		}
	}
}
