package option_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/option"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// The columns have the names of the JSON fields, so that a row of the view can be read as options.
func TestTheTableHasEveryFieldOfTheOptionsOnce(t *testing.T) {
	var options solver.Options
	var fields []any
	var columns []string
	for _, o := range option.Table[solver.Options]() {
		fields, columns = o.AppendFields(fields, &options), append(columns, o.Columns()...)
	}
	count := 0
	for field, value := range reflect.ValueOf(&options).Elem().Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if name == "-" {
			continue
		}
		at := slices.Index(columns, name)
		if count++; at < 0 || reflect.ValueOf(fields[at]).Pointer() != value.Addr().Pointer() {
			t.Errorf("the table has no column %s for %s", name, field.Name)
		}
	}
	if count != len(columns) {
		t.Errorf("%d fields have the columns %v", count, columns)
	}
}

func TestEveryDefaultIsValidAndEveryTextComesBack(t *testing.T) {
	defaults := solver.Options{}.WithDefaults()
	for _, o := range option.Table[solver.Options]() {
		var options solver.Options
		if !o.IsZero(&options) || o.IsZero(&defaults) != (o.Default == "") {
			t.Errorf("%s: the default is %q", o.Name, o.Text(&defaults))
		}
		if text := o.Text(&defaults); text != "" && (options.Set(o.Name, text) != nil || o.Text(&options) != text) {
			t.Errorf("%s: %q comes back as %q", o.Name, text, o.Text(&options))
		}
	}
}

func TestACountIsAWholeNumber(t *testing.T) {
	for text, want := range map[string]int{"3": 3, "1e+06": 1_000_000, "2.0": 2, "2.5": -1, "-1": -1, "3e9": -1, "nan": -1, "": -1, "two": -1} {
		var options solver.Options
		if err := options.Set("outliers", text); (err != nil) != (want < 0) || options.Outliers != max(0, want) {
			t.Errorf("%q gives %d, %v", text, options.Outliers, err)
		}
	}
}
