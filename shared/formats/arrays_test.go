package formats_test

import (
	"strings"
	"testing"
)

const quickDraw = `{"word":"hook","key_id":"55","drawing":[[[1,2,3],[4,5,6],[0,9,9]],[[7],[8],[9]]]}` + "\n" + `{"word":"dot","key_id":"56","drawing":[[[1,1],[2,2],[0,1]]]}`

var jsonCases = []reads{
	{"columns.json", `{"x":{"0":1,"1":3},"name":{"0":"a","1":"b"},"y":{"0":2,"1":4}}`, "1 2; 3 4", "-"},
	{"numbered.json", `{"0":{"0":1,"1":3,"2":5},"1":{"0":2,"1":4,"2":6}}`, "1 2; 3 4; 5 6", "-"},
	{"shuffled.json", `{"x":{"0":1,"1":3},"y":{"1":4,"0":2}}`, `!y has the row "1" where x has "0"`, ""},
	{"index.json", `{"a":{"lat":47,"lon":8},"b":{"lat":48,"lon":9}}`, "°8 47; 9 48", "-"},
	{"split.json", `{"columns":["t","y","x"],"index":[0,1],"data":[[0,2,1],[1,4,3]]}`, "1 2; 3 4", "left out t"},
	{"table.json", `{"schema":{"fields":[{"name":"index"}],"primaryKey":["index"]},"data":[{"index":0,"x":1,"y":2}]}`, "1 2", ""},
	{"sheet.json", `[["name","y","x"],["a",2,1]]`, "1 2", "-"},
	{"lines.jsonl", "[1,2]\n[3,4]\n", "1 2; 3 4", "-"},
	{"records.ndjson", "{\"x\":1,\"y\":2}\n\n{\"y\":4,\"x\":3,\"new\":[5]}\n", "1 2; 3 4", ""},
	{"one.jsonl", `{"x":1,"y":2}`, "1 2", "-"},
	{"nested.json", `[{"t":0,"pose":{"position":{"x":1,"y":2,"z":3},"orientation":{"x":0,"y":0,"z":0,"w":1}}}]`, "1 2 3", ""},
	{"lists.json", `[{"position":[1,2,3],"color":[9,9,9],"id":4}]`, "1 2 3", ""},
	{"beside.json", `[{"b":2,"a":1,"meta":{"n":3},"code":"7"}]`, "1 2", "-"},
	{"late.json#missing=skip", `[{"x":null},null,{"x":"1","y":2}]`, "1 2", "left out 2 points"},
	{"gap.json", `[["n/a",2,3],[4,5,6]]`, "!missing coordinate", ""},
	{"stray.jsonl", "{\"x\":1,\"y\":2}\nDone\n", "!stray.jsonl:2: this is not a point like the first", ""},
	{"cut.json", "[[1,2],\n[3,", "!cut.json:2: it ends where", ""},
	{"quote.json", "[{\"x\":1,\"y\":2,\"name\":\"a},\n{\"x\":1,\"y\":2}]", "!quote.json:1: a text in quotes begins here", ""},
	{"python.json", "// points\n[{'x': 1, 'y': 2, 'v': None, 'w2': True},]", "1 2", ""},
	{"deep.json", `{"status":"ok","result":{"bbox":[0,0,9,9],"points":[[1,2]]}}`, "1 2", ""},
	{"curve two.json", `{"points":[[1,2]],"curve":[[3,4]]}`, "3 4", "#member="},
	{"two.json", `{"a":[[1,2]],"b":[[3,4]]}`, "!#member=a", ""},
	{"two.json#member=b", `{"a":[[1,2]],"b":[[3,4]]}`, "3 4", "-"},
	{"two.json#columns=b", `{"a":[[1,2]],"b":[[3,4]]}`, "3 4", "-"},
	{"uneven.json", `{"x":[1,2],"y":[3]}`, "!not equally long", ""},
	{"axes.json", "[[" + strings.Repeat("1,", 1000) + "1],[" + strings.Repeat("2,", 1000) + "2]]", strings.Repeat("1 2; ", 1000) + "1 2", "as an axis"},
	{"short.json", "[[1,2,3,4],[5,6,7,8]]", "1 2 3 4; 5 6 7 8", "#transpose=yes"},
	{"curve draw.ndjson", quickDraw, "1 4; 2 5; 3 6; 7 8", "joined the strokes"},
	{"curve draw.ndjson#curve=56", quickDraw, "1 2; 1 2", ""},
	{"curve draw.ndjson#where=word:dot", quickDraw, "1 2; 1 2", ""},
	{"curve drawing.json", `[[[1,2,3,4],[5,6,7,8]],[[0,1],[0,1]]]`, "1 5; 2 6; 3 7; 4 8; 0 0; 1 1", "#transpose=no"},
	{"curve curves.json", `[[[1,2],[3,4]],[[5,6],[7,8]]]`, "1 2; 3 4", "took curve 1 of 2"},
	{"curve opencv.json", `[[[1,2]],[[3,4]]]`, "1 2; 3 4", "-"},
	{"curve canvas.json", `{"strokes":[[{"x":1,"y":2,"t":0},{"x":3,"y":4,"t":1}],[{"x":5,"y":6,"t":2}]]}`, "1 2; 3 4; 5 6", "joined"},
	{"curve pad.json#curve=2", `[{"penColor":"black","points":[{"time":5,"x":1,"y":2}]},{"points":[{"x":3,"y":4}]}]`, "3 4", ""},
	{"curve ink.json", `{"strokes":[{"color":[0,0,0],"points":[{"x":1,"y":2}]},{"points":[{"x":3,"y":4}]}]}`, "1 2; 3 4", ""},
	{"curve named.json#curve=b", `[{"name":"a","path":[[1,2]]},{"name":"b","path":[[3,4],[5,6]]}]`, "3 4; 5 6", "-"},
	{"curve lists.jsonl#curve=b", `{"name":"a","x":[1],"y":[2]}` + "\n" + `{"name":"b","x":[3,5],"y":[4,6],"t":[0,1]}`, "3 4; 5 6", "-"},
	{"curve pen.json", `{"strokes":[{"x":[1,3],"y":[2,4]},{"x":[5,7],"y":[6,8]}]}`, "1 2; 3 4; 5 6; 7 8", "joined"},
	{"curve timed.json", `{"strokes":[[[1,2,0],[3,4,9]],[]]}`, "1 2 0; 3 4 9", "#columns=1,2"},
	{"curve timed.json#columns=1,2", `{"strokes":[[[1,2,0],[3,4,9]],[]]}`, "1 2; 3 4", "-"},
	{"uneven.ndjson", `{"drawing":[[[1,2],[3]]]}`, "!differ in length", ""},
	{"topo.json", `{"type":"Topology","objects":{},"arcs":[[[1,2]]]}`, "!TopoJSON", ""},
}

func floats(values ...float64) string { return pack(little, values) }

var numpyCases = []reads{
	{"opencv.npy", npy("<i4", "False", "2, 1, 2", pack(little, []int32{1, 2, 3, 4})), "1 2; 3 4", "-"},
	{"batch.npy", npy("<f8", "False", "1, 2, 2", floats(1, 2, 3, 4)), "1 2; 3 4", "-"},
	{"fortran.npy", npy("<f8", "True", "2, 1, 2", floats(1, 3, 2, 4)), "1 2; 3 4", "-"},
	{"turned.npy", npy("<f8", "True", "2, 5", floats(1, 2, 3, 4, 5, 6, 7, 8, 9, 0)), "1 2; 3 4; 5 6; 7 8; 9 0", "#transpose=no"},
	{"turned.npy#transpose=no", npy("<f8", "True", "2, 5", floats(1, 2, 3, 4, 5, 6, 7, 8, 9, 0)), "1 3 5 7 9; 2 4 6 8 0", ""},
	{"short.npy", npy("<f8", "False", "2, 4", floats(1, 2, 3, 4, 5, 6, 7, 8)), "1 2 3 4; 5 6 7 8", "#transpose=yes"},
	{"short.npy#transpose=yes", npy("<f8", "False", "2, 4", floats(1, 2, 3, 4, 5, 6, 7, 8)), "1 5; 2 6; 3 7; 4 8", "-"},
	{"square.npy#transpose=yes", npy("<f8", "False", "2, 2", floats(1, 2, 3, 4)), "1 3; 2 4", "-"},
	{"half.npy", npy("<f2", "False", "2L,", pack(little, []uint16{0x3c00, 0xc000})), "1; -2", "-"},
	{"complex.npy", npy("<c16", "False", "1,", floats(1, 2)), "1 2", "-"},
	{"curve stack.npy#curve=2", npy("<f8", "False", "2, 2, 2", floats(1, 2, 3, 4, 5, 6, 7, 8)), "5 6; 7 8", "-"},
	{"image.npy", npy("<f8", "False", "2, 2, 4", floats(make([]float64, 16)...)), "!its shape is [2 2 4]", ""},
	{"cut.npy.gz", zipped(npy("<f8", "False", "3, 2", floats(1, 2, 3))), "!ends after 1 of the 3", ""},
	{"several.npz", archive("a.npy", npy("<f8", "False", "1,", floats(1)), "b.npy", npy("<f8", "False", "1,", floats(2))), "!#member=a", ""},
	{"several.npz#member=b", archive("a.npy", npy("<f8", "False", "1,", floats(1)), "b.npy", npy("<f8", "False", "1,", floats(2))), "2", "-"},
	{"several.npz#columns=b,a", archive("a.npy", npy("<f8", "False", "1,", floats(1)), "b.npy", npy("<f8", "False", "1,", floats(2))), "2 1", "-"},
	{"uneven.npz", archive("x.npy", npy("<f8", "False", "1,", floats(1)), "y.npy", npy("<f8", "False", "2,", floats(2, 3))), "!no column like the others", ""},
}

func workbook(texts string, sheets ...string) string {
	files, index, links := []string{"xl/sharedStrings.xml", "<sst>" + texts + "</sst>"}, "", `<Relationship Id="s" Type="a/sharedStrings" Target="/xl/sharedStrings.xml"/>`
	for i, rows := range sheets {
		name := string(rune('A' + i))
		index += `<sheet name="` + name + `" r:id="` + name + `"/>`
		links += `<Relationship Id="` + name + `" Type="a/worksheet" Target="` + name + `.xml"/>`
		files = append(files, "xl/"+name+".xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
	}
	return archive(append(files, "xl/workbook.xml", "<workbook>"+index+"</workbook>", "xl/_rels/workbook.xml.rels", "<Relationships>"+links+"</Relationships>")...)
}

const (
	sheetTexts  = "<si><t>y</t><rPh><t>why</t></rPh></si><si><r><t>x</t></r><r><t> (m)</t></r></si>"
	sheetHeader = `<row r="2"><c r="B2" t="s"><v>0</v></c><c r="D2" t="s"><v>1</v></c></row>`
	sheetRow    = `<row r="5"><c r="B5"><f>1+1</f><v>2</v></c><c r="C5" t="inlineStr"><is><t>a "b"&#10;c</t></is></c><c r="D5"><v>1</v></c><c r="Z5" s="3"/></row>`
)

var workbookCases = []reads{
	{"a.xlsx", workbook(sheetTexts, sheetHeader+sheetRow), "1 2", "-"},
	{"cover.xlsx", workbook(sheetTexts, `<row><c><v>2024</v></c></row>`, sheetHeader+sheetRow), "1 2", `took the sheet "B" of A,B`},
	{"cover.xlsx#sheet=1", workbook(sheetTexts, `<row><c><v>2024</v></c></row>`, sheetHeader+sheetRow), "2024", "-"},
	{"a.xlsx#sheet=C", workbook(sheetTexts, "", ""), "!(valid: A, B)", ""},
	{"unsaved.xlsx", workbook(sheetTexts, sheetHeader+sheetRow+`<row r="9"><c r="B9"><f>B5+1</f></c><c r="D9"><v>1</v></c></row>`), `!unsaved.xlsx:9: "=B5+1" in column y`, ""},
	{"damaged.xlsx", workbook(sheetTexts, sheetHeader+sheetRow+`<row><c t="s"><v>2</v></c></row>`), "!damaged in its part xl/A.xml", ""},
}

func TestJSONInEveryLayout(t *testing.T)  { checkAll(t, jsonCases) }
func TestNumPyInEveryLayout(t *testing.T) { checkAll(t, numpyCases) }
func TestWorkbooks(t *testing.T)          { checkAll(t, workbookCases) }
