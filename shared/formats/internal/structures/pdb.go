package structures

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
)

// PDB is the Protein Data Bank's format of fixed columns.
var PDB = reading.Format{Name: "pdb", Extensions: []string{".pdb", ".ent", ".pdb1", ".pdbqt"}, Read: readPDB, Matches: func(s reading.Start) bool {
	return slices.ContainsFunc(s.Lines(), func(line string) bool {
		numbered := len(line) > 11 && strings.Trim(line[6:10], " 0123456789") == "" && line[9] != ' ' || len(line) >= 54 && strings.Trim(line[6:12], " 0123456789") == ""
		return strings.HasPrefix(line, "HEADER    ") || strings.HasPrefix(line, "CRYST1 ") || numbered && slices.Contains([]string{"REMARK", "ATOM  ", "HETATM"}, line[:6])
	})
}}

// frames numbers the models. Simulations part theirs by END alone, or give all the same number.
type frames struct {
	model, given string
	ended        bool
	atoms        bool // the current one has some
}

func (f *frames) begin(number string) {
	given := strings.Clone(number)
	if last, _ := strconv.Atoi(f.model); f.atoms && (number == "" || number == f.given || number == f.model) {
		number = strconv.Itoa(last + 1)
	}
	*f = frames{model: cmp.Or(strings.Clone(number), f.model), given: given}
}

// chains names the chains of a model. One without a letter is named by its segment, or else by its number,
// and a letter that comes again for another chain gets a number.
type chains struct {
	chain, letter, segment string // of the last atom
	stretch                int
	number                 int            // of the last residue in an ATOM record
	ended                  bool           // by TER, since that
	count                  map[string]int // the chains that have had each segment, or have repeated each letter
}

func (c *chains) name(a *atom, segment string) {
	n := number(a)
	restarts := !a.hetero && n < c.number && c.number-n < 9000 // numbers wrap after 9999
	switch same := c.chain != "" && a.letter == c.letter; {
	case a.letter == "" && (!same || c.ended || restarts || segment != c.segment):
		c.count[segment]++
		if c.chain, c.ended = segment, false; segment == "" || c.count[segment] > 1 {
			c.chain += strconv.Itoa(c.count[segment])
		}
	case same && restarts && (c.ended || segment != c.segment):
		c.count[a.letter]++
		c.chain = a.letter + strconv.Itoa(c.count[a.letter]+1)
	case !same:
		c.chain = a.letter
	}
	if c.letter, c.segment, a.chain, a.stretch = a.letter, segment, c.chain, c.stretch; !a.hetero {
		c.number, c.ended = n, false
	}
}

// readPDB reads the fixed columns of the ATOM and HETATM records.
func readPDB(r *reading.Reading) error {
	s, err := newStructure(r)
	if err != nil {
		return err
	}
	l, f, c := r.Text().Lines(), frames{model: "1"}, chains{count: map[string]int{}}
	var a atom
	for line, found := l.Next(); found; line, found = l.Next() {
		line = strings.ReplaceAll(line, "\u00a0", " ") // as a web page has it
		columns := func(from, to int) string { return strings.TrimSpace(line[min(from-1, len(line)):min(to, len(line))]) }
		switch record := columns(1, 6); {
		case strings.HasPrefix(line, "MODEL ") || record == "MODEL":
			f.begin(columns(6, 14))
			c = chains{count: map[string]int{}}
		case record == "END" || record == "ENDMDL":
			f.ended = f.atoms
		case strings.HasPrefix(line, "TER ") || record == "TER":
			c.ended, c.stretch = true, c.stretch+1
		case record == "MODRES" && s.trace != nil && len(s.trace.declared) < mostNamed:
			s.trace.declared[strings.Clone(columns(13, 15))] = true
		case record != "HETATM" && !strings.HasPrefix(line, "ATOM"):
			if bare := strings.TrimSpace(line); len(bare) >= 54 && (strings.HasPrefix(bare, "ATOM ") || strings.HasPrefix(bare, "HETATM")) {
				return l.Errorf("the record does not begin in column 1, so its columns are not known")
			}
		case len(line) < 54:
			return l.Errorf("the record ends before column 54, where its coordinates do")
		default:
			if f.ended {
				f.begin("")
				c = chains{count: map[string]int{}}
			}
			f.atoms, a = true, atom{
				line: l.Number, hetero: record == "HETATM", alternate: columns(17, 17) != "", model: f.model, letter: columns(22, 22),
				name: columns(13, 16), element: columns(77, 78), residue: columns(23, 27), residueName: columns(18, 20),
				x: columns(31, 38), y: columns(39, 46), z: columns(47, 54),
			}
			c.name(&a, columns(73, 76))
			s.read(&a)
		}
	}
	return cmp.Or(l.Err(), s.finish())
}
