package parquet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	library "github.com/parquet-go/parquet-go"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// write returns a file of rows, as the library opens it.
func write(t *testing.T, limit int, columns []Column, rows ...[]Value) *library.File {
	t.Helper()
	var out bytes.Buffer
	w := NewWriter(&out, columns)
	w.limit = limit
	for _, row := range rows {
		check(t, w.Row(row))
	}
	check(t, w.Close())
	file, err := library.OpenFile(bytes.NewReader(out.Bytes()), int64(out.Len()))
	check(t, err)
	return file
}

// read has the library assemble the rows.
func read(t *testing.T, file *library.File) []map[string]any {
	t.Helper()
	reader, rows := library.NewReader(file), make([]map[string]any, file.NumRows())
	for i := range rows {
		rows[i] = map[string]any{}
		check(t, reader.Read(&rows[i]))
	}
	return rows
}

// randomValue returns a value as Postgres prints it, and as it should be read.
func randomValue(r *rand.Rand, t Type) (string, any) {
	at := time.UnixMicro(r.Int64N(1<<56) - 1<<55).UTC() // a thousand years either way
	switch t {
	case Bool:
		b := r.IntN(2)
		return "ft"[b : b+1], b == 1
	case Int32:
		n := int32(r.Uint32())
		return fmt.Sprint(n), n
	case Int64:
		n := int64(r.Uint64())
		return fmt.Sprint(n), n
	case Double:
		x := math.Float64frombits(r.Uint64() &^ (1 << (52 + r.IntN(11)))) // finite
		return strconv.FormatFloat(x, 'g', -1, 64), x
	case Date:
		return at.Format(time.DateOnly), int32(at.Truncate(24*time.Hour).Unix() / secondsADay)
	case Timestamp:
		return at.Format("2006-01-02 15:04:05.999999"), at.UnixMicro()
	case Instant:
		return at.In(time.FixedZone("", 900*(r.IntN(97)-48))).Format("2006-01-02 15:04:05.999999-07:00"), at.UnixMicro()
	}
	var text string
	for range r.IntN(4) {
		text += []string{"NULL", "=1", `"`, `\`, "{", "}", ",", " ", "é", "\n"}[r.IntN(10)]
	}
	return text, text
}

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

func randomArray(r *rand.Rand, t Type, lengths []int) (string, any) {
	if len(lengths) == 0 {
		if r.IntN(5) == 0 {
			return "NULL", nil
		}
		text, want := randomValue(r, t)
		if text == "" || text == "NULL" || strings.ContainsAny(text, "\"\\{}, \n") {
			text = `"` + escapes.Replace(text) + `"`
		}
		return text, want
	}
	texts, want := make([]string, lengths[0]), make([]any, lengths[0])
	for i := range texts {
		texts[i], want[i] = randomArray(r, t, lengths[1:])
	}
	return "{" + strings.Join(texts, ",") + "}", want
}

// randomCell gives a null or an empty array if it is blank, and at times if not.
func randomCell(r *rand.Rand, t Type, depth int, blank bool) (Value, any) {
	var text string
	var want any
	switch blank = blank || r.IntN(4) == 0; {
	case blank && (depth == 0 || r.IntN(2) == 0):
		return Value{Null: true}, nil
	case blank:
		text, want = "{}", []any{}
	case depth == 0:
		text, want = randomValue(r, t)
	default:
		text, want = randomArray(r, t, []int{1 + r.IntN(4), 1 + r.IntN(3), 1 + r.IntN(2)}[:depth])
	}
	return Value{Text: text}, want
}

func TestRandomRowsComeBack(t *testing.T) {
	t.Parallel()
	const count, depths, limit = 300, 4, 20_000
	for seed := range uint64(5) {
		r := rand.New(rand.NewPCG(seed, 1))
		var columns []Column
		rows, want := make([][]Value, count), make([]map[string]any, count)
		for i := range want {
			want[i] = map[string]any{}
		}
		for n := range len(leaves) * depths {
			c, depth := Column{Name: fmt.Sprint("c", n), Type: Type(n / depths)}, n%depths
			if depth > 0 {
				c.Depth = 1 + r.IntN(2) // which the data overrule
			}
			columns = append(columns, c)
			blanks := r.IntN(2) * count * 2 / 3 // so that whole groups do not show the depth
			for i := range rows {
				v, value := randomCell(r, c.Type, depth, i < blanks)
				rows[i], want[i][c.Name] = append(rows[i], v), value
			}
		}
		file := write(t, limit, columns, rows...)
		if groups := file.RowGroups(); file.NumRows() != count || len(groups) < 3 || groups[0].NumRows() > count*2/3 {
			t.Fatalf("seed %d: %d rows in %d groups", seed, file.NumRows(), len(groups))
		}
		for i, got := range read(t, file) {
			for name, value := range want[i] {
				if !reflect.DeepEqual(got[name], value) {
					t.Fatalf("seed %d, row %d, %s: got %#v, want %#v", seed, i, name, got[name], value)
				}
			}
		}
	}
}

func TestValuesAtTheEdges(t *testing.T) {
	t.Parallel()
	// The days and microseconds are from Postgres's extract(epoch from ...).
	for _, c := range []struct {
		Column
		text string
		want any
	}{
		{Column{Type: Double}, "NaN", uint64(0x7ff8000000000000)},
		{Column{Type: Double}, "-Infinity", math.Float64bits(math.Inf(-1))},
		{Column{Type: Double}, "-0", uint64(1 << 63)},
		{Column{Type: Double}, "5e-324", uint64(1)},
		{Column{Type: Double, Depth: 1}, "{Infinity,NULL}", []any{math.Inf(1), nil}},
		{Column{Type: Int32, Depth: 1}, "[0:0][-1:0]={{7,8}}", []any{[]any{int32(7), int32(8)}}},
		{Column{Type: String}, "a\xff", "a\ufffd"},
		{Column{Type: Instant}, "1970-01-01 00:00:00.5-01", int64(3600_500_000)},
		{Column{Type: Instant}, "1900-01-01 00:19:32+00:19:32", int64(-2208988800e6)},
		{Column{Type: Timestamp}, "12000-02-29 00:00:00", int64(316521302400e6)},
		{Column{Type: Date}, "0001-02-29 BC", int32(-719469)},
		{Column{Type: Date}, "4713-01-01 BC", int32(-2440550)},
	} {
		c.Name = "x"
		got := read(t, write(t, groupBytes, []Column{c.Column}, []Value{{Text: c.text}}))[0]["x"]
		if x, ok := got.(float64); ok {
			got = math.Float64bits(x)
		}
		if !reflect.DeepEqual(got, c.want) {
			t.Errorf("%q: got %#v, want %#v", c.text, got, c.want)
		}
	}
}

func TestTheSchemaNeedsNoValues(t *testing.T) {
	t.Parallel()
	columns := []Column{{Name: "a"}, {Name: "b", Type: Instant}, {Name: "c", Type: Timestamp}, {Name: "d", Type: Date}, {Name: "m", Type: Double, Depth: 2}}
	const want = "message schema { optional binary a (STRING); optional int64 b (TIMESTAMP(isAdjustedToUTC=true,unit=MICROS)); " +
		"optional int64 c (TIMESTAMP(isAdjustedToUTC=false,unit=MICROS)); optional int32 d (DATE); optional group m (LIST) { " +
		"repeated group list { optional group element (LIST) { repeated group list { optional double element; } } } } }"
	null := Value{Null: true}
	for _, rows := range [][][]Value{nil, {{null, null, null, null, null}}} {
		file := write(t, groupBytes, columns, rows...)
		if got := strings.Join(strings.Fields(file.Schema().String()), " "); got != want || len(read(t, file)) != len(rows) {
			t.Errorf("%d rows of %s", file.NumRows(), got)
		}
	}
	if file := write(t, groupBytes, nil, nil, nil); file.NumRows() != 0 || len(file.Metadata().Schema) != 1 {
		t.Errorf("without columns: %+v", file.Metadata())
	}
}

func TestNullsAreCounted(t *testing.T) {
	t.Parallel()
	file := write(t, groupBytes, []Column{{Name: "x"}}, []Value{{Null: true}}, []Value{{}}, []Value{{Null: true}})
	if got := file.Metadata().RowGroups[0].Columns[0].MetaData.Statistics.NullCount; got != 2 {
		t.Errorf("got %d", got)
	}
}

func TestWhatDoesNotFitIsRefused(t *testing.T) {
	t.Parallel()
	refuses := func(c Column, want string, texts ...string) {
		t.Helper()
		var out bytes.Buffer
		c.Name = "x"
		w := NewWriter(&out, []Column{c})
		w.limit = 1
		var err error
		for _, text := range texts {
			err = w.Row([]Value{{Text: text}})
		}
		if !errors.Is(err, invalid.Err) || !strings.Contains(err.Error(), `"x": `+want) || !errors.Is(w.Close(), err) || bytes.HasSuffix(out.Bytes(), []byte(magic)) {
			t.Errorf("%q: got %v", texts, err)
		}
	}
	refuses(Column{Depth: 1}, "it mixes arrays of 1 and of 2 dimensions", "{NULL}", "{}", "{{a}}")
	for text, kind := range map[string]Type{
		"1e400": Double, "2147483648": Int32, "true": Bool, "infinity": Instant, "-infinity": Date, "01/02/2026": Date, "294276-01-01 00:00:00": Timestamp,
	} {
		refuses(Column{Type: kind}, strconv.Quote(text), text)
	}
	for _, text := range []string{"", "a", "[1:2]", "{", "{a", "{a,", "{a,}", "{a}}", "{a},{b}", "{{a},b}", "{a,{b}}", "{{}}", `{"a`, `{"a\`, `{"a"b}`, "{{{{{{{a}}}}}}}"} {
		refuses(Column{Depth: 1}, errArray.Error(), text)
	}
}

// full takes so many bytes, and then fails.
type full struct{ room int }

func (f *full) Write(data []byte) (int, error) {
	if f.room -= len(data); f.room < 0 {
		return 0, io.ErrClosedPipe
	}
	return len(data), nil
}

func TestRowsAreWrittenAsTheyComeAndErrorsReturned(t *testing.T) {
	t.Parallel()
	columns := []Column{{Name: "x", Type: Int64}}
	if err := NewWriter(&full{}, columns).Close(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("closing gives %v", err)
	}
	w := NewWriter(&full{room: 100}, columns)
	var err error
	for i := 0; i < groupBytes && err == nil; i++ {
		err = w.Row([]Value{{Text: "1"}})
	}
	if !errors.Is(err, io.ErrClosedPipe) || !errors.Is(w.Close(), err) {
		t.Errorf("a row gives %v", err)
	}
}

func TestColumnsDoNotHoardRoom(t *testing.T) {
	t.Parallel()
	const count, limit = 50, 10_000
	w := NewWriter(io.Discard, make([]Column, count))
	w.limit = limit
	for i := range count { // each column in turn fills a group
		row := make([]Value, count)
		row[i].Text = strings.Repeat("x", limit)
		check(t, w.Row(row))
	}
	held := 0
	for _, c := range w.chunks {
		held += cap(c.values)
	}
	if held > 3*limit {
		t.Errorf("they hold %d bytes", held)
	}
}
