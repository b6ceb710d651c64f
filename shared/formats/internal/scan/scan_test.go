package scan

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// straddling returns a cursor whose first block ends after the given number of the text's bytes.
func straddling(text string, at int) *Cursor {
	return New(strings.NewReader(strings.Repeat(" ", blockSize-at)+text), 1, func() int { return 1 << 20 })
}

func TestLinesEndInAnyWayAtAnyPlace(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
		text := strings.Join([]string{"a", "", "Z\xfcrich", "é", "last"}, end)
		for at := range len(text) + 1 {
			var got []string
			l := straddling(text, at).Lines()
			for line, found := l.Next(); found; line, found = l.Next() {
				got = append(got, fmt.Sprint(l.Number, strings.TrimSpace(line)))
			}
			if !slices.Equal(got, []string{"1a", "2", "3Zürich", "4é", "5last"}) {
				t.Fatalf("%q at %d: %q", end, at, got)
			}
		}
	}
}

func tokens(j *JSON) (got []string) {
	kind := j.Kind()
	if !j.Nests() {
		return []string{j.Text()}
	}
	for more := j.Open(kind); more; more = j.Next(kind) {
		if kind == '{' {
			got = append(got, j.Key())
		}
		got = append(got, tokens(j)...)
	}
	return append(got, string(kind+2))
}

// Valid JSON has the tokens that the standard library finds, wherever a block ends.
func FuzzJSON(f *testing.F) {
	const seed = `{"a\"\\":[1.5e3,-2,{},[],null,true],"é\u00e9\n":"\\\"/","":{"b":[[0]]}}`
	for at := range len(seed) {
		f.Add(seed, uint8(at))
	}
	f.Fuzz(func(t *testing.T, text string, at uint8) {
		j := straddling(text, int(at)).JSON()
		got := tokens(j)
		if !json.Valid([]byte(text)) || !utf8.ValidString(text) || strings.Count(text, "[")+strings.Count(text, "{") > maxDepth {
			return
		}
		var want []string
		d := json.NewDecoder(strings.NewReader(text))
		d.UseNumber()
		for token, err := d.Token(); err == nil; token, err = d.Token() {
			if token == nil {
				want = append(want, "")
			} else if token != json.Delim('[') && token != json.Delim('{') {
				want = append(want, fmt.Sprint(token))
			}
		}
		if j.Err() != nil || !slices.Equal(got, want) {
			t.Errorf("got %q and %v, want %q", got, j.Err(), want)
		}
	})
}

func TestXMLHasTheElementsThatTheStandardLibraryFinds(t *testing.T) {
	const text = "<?xml version='1.0'?><!-- <no> --><a xmlns:g='u'>\n<g:b k = \"1 &lt; 2\" g:l='>'/>\n<c\nk='x'>one &amp; <![CDATA[<two>]]><!-- c -->three</c><d><![CDATA[<no>]]></d></a>"
	var want []string
	d := xml.NewDecoder(strings.NewReader(text))
	for token, err := d.Token(); err == nil; token, err = d.Token() {
		if start, is := token.(xml.StartElement); is {
			var content struct {
				K    string `xml:"k,attr"`
				Text string `xml:",chardata"`
			}
			if start.Name.Local != "a" && d.DecodeElement(&content, &start) != nil {
				t.Fatal(start)
			}
			want = append(want, start.Name.Local, content.K, content.Text)
		}
	}
	for at := range len(text) {
		var got []string
		var lines []int
		x := straddling(text, at).XML()
		for x.Next(0) {
			lines = append(lines, x.At)
			got = append(got, x.Name, x.Attribute("k"), x.Text())
		}
		if x.Err() != nil || !slices.Equal(got, want) || !slices.Equal(lines, []int{1, 2, 3, 4}) {
			t.Fatalf("at %d: %q on the lines %v and %v, want %q", at, got, lines, x.Err(), want)
		}
	}
}
