package tables

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
	"github.com/tcpsm/tcpsm/shared/formats/internal/source"
)

// XLSX is a workbook, as ECMA-376 has it. A sheet is read as the text that it would be saved as, so all
// that holds for tables in text holds for it, and its rows are the lines.
var XLSX = reading.Format{
	Name: "xlsx", Binary: true, Extensions: []string{".xlsx", ".xlsm"}, Read: readXLSX,
	Matches: func(s reading.Start) bool { return s.Archive.Has(workbookPart) },
}

const (
	workbookPart = "xl/workbook.xml"
	maxSheets    = 1000
	// maxShared bounds the bytes of a workbook's texts, which are held while a sheet is read.
	maxShared = 48 << 20
)

type workbook struct {
	*reading.Reading
	names, parts []string
	hidden       []bool
	shared       strings.Builder // all texts
	ends         []uint32        // of each
}

func readXLSX(r *reading.Reading) error {
	if !r.Archive.Has(workbookPart) {
		return errors.New("it is no workbook")
	}
	w := &workbook{Reading: r}
	if err := w.readIndex(); err != nil {
		return err
	}
	at, err := w.chooseSheet()
	if err != nil {
		return err
	}
	s, _, err := w.open(at)
	if err != nil {
		return err
	}
	t, err := beginText(r, scan.New(s, 1, r.Room).Lines(), '\t')
	if err == nil {
		err = t.read()
	}
	return cmp.Or(s.err(), err)
}

// walk calls each for every element of a part.
func (w *workbook) walk(part string, each func(*scan.XML)) error {
	s, err := w.Archive.Open(part)
	if err != nil {
		return errDamagedPart(part)
	}
	x := scan.New(s, 1, w.Room).XML()
	for x.Next(0) {
		each(x)
	}
	if _, atLine := errors.AsType[*scan.LineError](x.Err()); atLine {
		return errDamagedPart(part)
	}
	return x.Err()
}

func errDamagedPart(part string) error {
	return fmt.Errorf("the workbook is damaged in its part %.100s; open it and save it again", part)
}

func (w *workbook) readIndex() error {
	targets, texts := map[string]string{}, ""
	err := w.walk("xl/_rels/workbook.xml.rels", func(x *scan.XML) {
		target := strings.TrimPrefix(x.Attribute("Target"), "/")
		if target == x.Attribute("Target") {
			target = path.Join("xl", target)
		}
		if kind := path.Base(x.Attribute("Type")); kind == "sharedStrings" {
			texts = target
		} else if kind == "worksheet" && len(targets) < maxSheets {
			targets[strings.Clone(x.Attribute("Id"))] = strings.Clone(target)
		}
	})
	err = cmp.Or(err, w.walk(workbookPart, func(x *scan.XML) {
		if part := targets[x.Attribute("id")]; x.Name == "sheet" && part != "" && len(w.parts) < maxSheets {
			w.names, w.parts = append(w.names, strings.Clone(x.Attribute("name"))), append(w.parts, part)
			w.hidden = append(w.hidden, strings.Contains(x.Attribute("state"), "idden"))
		}
	}))
	if err != nil || len(w.parts) == 0 || !w.Archive.Has(texts) {
		return err
	}
	return w.walk(texts, func(x *scan.XML) {
		if x.Name != "si" {
			return
		}
		w.shared.WriteString(richText(x))
		if w.ends = append(w.ends, uint32(w.shared.Len())); w.shared.Len()+4*len(w.ends) > maxShared {
			x.Fail(fmt.Errorf("its texts take more than the limit of %d MiB; save the sheet as CSV", maxShared>>20))
		}
	})
}

// richText joins the runs of a text, without the hints on how to say it. No cell needs more than its start.
func richText(x *scan.XML) (s string) {
	for depth := x.Depth(); x.Next(depth); {
		if x.Name == "t" && x.Parent() != "rPh" && len(s) < 1<<15 {
			s += x.RawText()
		}
	}
	return s
}

// chooseSheet takes the first sheet that shows a table of numbers.
func (w *workbook) chooseSheet() (int, error) {
	if len(w.parts) == 0 {
		return 0, errors.New("it has no sheet")
	}
	if name := w.Selector.Text("sheet"); name != "" {
		at := slices.IndexFunc(w.names, func(n string) bool { return strings.EqualFold(n, name) })
		if number, err := strconv.Atoi(name); at < 0 && err == nil && number >= 1 && number <= len(w.names) {
			at = number - 1
		} else if at < 0 {
			return 0, invalid.Choice("sheet", name, w.names)
		}
		return at, nil
	}
	best, most := 0, 0
	for at := 0; at < len(w.parts) && len(w.parts) > 1 && most < 3; at++ {
		if score := w.score(at); score > most && !w.hidden[at] {
			best, most = at, score
		}
	}
	if len(w.parts) > 1 {
		w.Note("took the sheet %.60q of %s; #sheet= chooses another", w.names[best], reading.Listed(w.names))
	}
	return best, nil
}

// score counts the rows of several numbers at the top of a sheet, up to 3.
func (w *workbook) score(at int) (rows int) {
	s, part, err := w.open(at)
	if err != nil {
		return 0
	}
	defer part.Leave()
	for read := 0; read < 2*sampleRows && rows < 3 && s.nextRow(); read++ {
		if countValues(s.cells) > 1 {
			rows++
		}
	}
	return rows
}

func (w *workbook) open(at int) (*sheet, *source.Source, error) {
	part, err := w.Archive.Open(w.parts[at])
	if err != nil {
		return nil, nil, cmp.Or(w.Err(), err)
	}
	return &sheet{book: w, part: w.parts[at], xml: scan.New(part, 1, w.Room).XML()}, part, nil
}
