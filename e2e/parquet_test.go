//go:build unix

package e2e

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
)

func TestParquetAgreesWithJSON(t *testing.T) {
	t.Parallel()
	u := newUser(t, "PGTZ=Asia/Kolkata")
	u.start("database")
	u.run("run", u.write("s.yaml", "name: s\ninputs: [{generate: {vertices: 4, points: 12, noise: 0.1}}]\nmatrix: {outliers: [0, 1]}\noptions: {metric: discrete}"))
	want := decode[[]row](t, u.run("results", "s", "--format=json"))
	file := parquet.NewReader(strings.NewReader(u.run("results", "s", "--format=parquet")))
	if file.NumRows() != 2 || len(want) != 2 {
		t.Fatalf("%d rows in Parquet, and %d in JSON", file.NumRows(), len(want))
	}
	contains(t, strings.Join(strings.Fields(file.Schema().String()), " "), "int32 instance", "int64 samples", "double distance",
		"path (LIST) { repeated group list { optional int32 element",
		"coupling (LIST) { repeated group list { optional group element (LIST)") // though it is all null
	for _, w := range want {
		got := map[string]any{}
		check(t, file.Read(&got))
		at, err := time.Parse(time.DateTime+"-07:00", w["finished_at"].(string))
		check(t, err)
		w["finished_at"] = float64(at.UnixMicro())
		text, err := json.Marshal(got)
		check(t, err)
		if !reflect.DeepEqual(decode[row](t, string(text)), w) || w["matrix"] == nil {
			t.Errorf("got %s, want %v", text, w)
		}
	}
}
