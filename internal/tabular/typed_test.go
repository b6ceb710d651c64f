package tabular

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"testing"

	library "github.com/parquet-go/parquet-go"
)

func TestParquetWithoutTypesHasStringsUnderTheNamesOfJSON(t *testing.T) {
	t.Parallel()
	write := func(format string) []byte {
		var out bytes.Buffer
		w, err := New(format, &out)
		if err == nil {
			err = errors.Join(w.Header([]string{"a", "a", "b", "b", "a_2"}), w.Row([]Cell{{Number, "1"}, {Text, "=2"}, {JSON, "[3]"}, {Null, ""}, {Text, ""}}), w.Close())
		}
		if err != nil {
			t.Fatal(err)
		}
		return out.Bytes()
	}
	got := map[string]any{}
	err := library.NewReader(bytes.NewReader(write("parquet"))).Read(&got)
	if want := (map[string]any{"a": "1", "a_3": "=2", "b": "[3]", "b_2": nil, "a_2": ""}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %#v, %v", got, err)
	}
	var objects []map[string]any
	err = json.Unmarshal(write("json"), &objects)
	if want := []map[string]any{{"a": 1.0, "a_3": "=2", "b": []any{3.0}, "b_2": nil, "a_2": ""}}; err != nil || !reflect.DeepEqual(objects, want) {
		t.Errorf("got %#v, %v", objects, err)
	}
}
