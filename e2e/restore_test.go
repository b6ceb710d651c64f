//go:build unix

package e2e

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/jackc/pgx/v5"
)

// stored is a cluster on a database that a release wrote, beside a copy of that release's folder in
// testdata/stored.
type stored struct{ *cluster }

// restore loads a dump. No command has opened the database yet.
func restore(t *testing.T, folder string) *stored {
	s := &stored{newCluster(t)}
	check(t, os.CopyFS(s.dir, os.DirFS(folder)))
	conn, err := pgx.Connect(s.ctx, s.Config.DatabaseURL) // of its own, since a dump changes the session
	check(t, err)
	// Times are shown in the zone of the recording. The view of workers has only those seen lately.
	_, err = conn.Exec(s.ctx, s.read("dump.sql")+`
		alter database postgres set timezone = 'UTC';
		update tcpsm_store.workers set last_seen = now()`)
	check(t, errors.Join(err, conn.Close(s.ctx)))
	s.DB.Reset()
	return s
}

// texts returns the one column of a query.
func (s *stored) texts(query string) []string {
	s.t.Helper()
	rows, _ := s.DB.Query(s.ctx, query)
	texts, err := pgx.CollectRows(rows, pgx.RowTo[string])
	check(s.t, err)
	return texts
}

// tables returns the rows of each private table, in the order of its key.
func (s *stored) tables() map[string][]row {
	tables := map[string][]row{}
	for _, name := range s.texts(`select tablename from pg_tables where schemaname = 'tcpsm_store'`) {
		key := s.texts(`select string_agg(quote_ident(attname), ', ' order by attnum) from pg_index join pg_attribute on attrelid = indrelid
			where indrelid = 'tcpsm_store.` + name + `'::regclass and indisprimary and attnum = any(indkey)`)[0]
		// As text, since a float64 would round an id.
		for _, text := range s.texts(`select (select jsonb_object_agg(key, value) from jsonb_each_text(to_jsonb(t)))::text
			from tcpsm_store.` + name + ` t order by ` + key) {
			tables[name] = append(tables[name], decode[row](s.t, text))
		}
	}
	return tables
}

// shown returns the rows that the release printed.
func (s *stored) shown(name string) []row { return decode[[]row](s.t, s.read("shown/"+name+".json")) }

// sweeps returns the names of the release's sweeps.
func (s *stored) sweeps() (names []string) {
	for _, r := range s.shown("sweeps") {
		names = append(names, r["sweep"].(string))
	}
	return names
}

// view returns the rows of a view, in the order of the recording.
func (s *stored) view(name string) []row {
	order := map[string]string{"results": `sweep collate "C", instance`, "sweeps": `sweep collate "C"`, "workers": `worker collate "C"`}
	return s.sql("select * from " + name + " order by " + order[name])
}

// followTheClock are the columns whose values depend on when they are read.
var followTheClock = []string{"seconds_left", "last_seen"}

// same demands each released column of each row. There may be more columns now.
func (s *stored) same(what string, got, want []row) {
	s.t.Helper()
	if len(got) != len(want) || len(want) == 0 {
		s.t.Fatalf("%s has %d rows, and had %d", what, len(got), len(want))
	}
	for i := range want {
		for column, value := range want[i] {
			if now, has := got[i][column]; !has {
				s.t.Errorf("%s, row %d: the column %s is gone", what, i+1, column)
			} else if !reflect.DeepEqual(now, value) && !slices.Contains(followTheClock, column) {
				s.t.Errorf("%s, row %d: %s is %.200s, and was %.200s", what, i+1, column, fmt.Sprint(now), fmt.Sprint(value))
			}
		}
	}
}

// where returns the rows that have one of the values in a column.
func where(rows []row, column string, values ...any) []row {
	return slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return !slices.Contains(values, r[column]) })
}
