package structures

import (
	"cmp"
	"errors"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// CIF is the Protein Data Bank's PDBx/mmCIF.
var CIF = reading.Format{Name: "mmcif", Extensions: []string{".cif", ".mmcif"}, Read: readCIF, Matches: func(s reading.Start) bool {
	t := cifTokens{Lines: scan.String(s.Head, 1).Lines()}
	block, _, _ := t.token()
	next, _, _ := t.token()
	return strings.HasPrefix(block, "data_") && (strings.HasPrefix(next, "_") || next == "loop_")
}}

// cifTokens splits CIF into words, quoted strings and text fields.
type cifTokens struct {
	*scan.Lines
	line string // what is left of the current one
}

func (t *cifTokens) passBlanks() {
	for t.line != "" && t.line[0] <= ' ' {
		t.line = t.line[1:]
	}
}

func (t *cifTokens) token() (text string, quoted, found bool) {
	for t.passBlanks(); t.line == "" || t.line[0] == '#'; t.passBlanks() {
		if t.line, found = t.Next(); !found {
			return "", false, false
		}
		if strings.HasPrefix(t.line, ";") { // no text field matters here, so it reads as ""
			for t.line, found = t.Next(); found && !strings.HasPrefix(t.line, ";"); {
				t.line, found = t.Next()
			}
			t.line = strings.TrimPrefix(t.line, ";")
			return "", true, true
		}
	}
	if quote := t.line[0]; quote == '\'' || quote == '"' {
		for end := 1; end < len(t.line); end++ { // a quote closes only before a blank
			if t.line[end] == quote && (end+1 == len(t.line) || t.line[end+1] <= ' ') {
				text, t.line = t.line[1:end], t.line[end+1:]
				return text, true, true
			}
		}
	}
	end := 1
	for end < len(t.line) && t.line[end] > ' ' {
		end++
	}
	text, t.line = t.line[:end], t.line[end:]
	return text, false, true
}

// readCIF reads the loop _atom_site. Chains and residues are the author's, as in a PDB file.
func readCIF(r *reading.Reading) error {
	s, err := newStructure(r)
	if err != nil {
		return err
	}
	t, site := cifTokens{Lines: r.Text().Lines()}, atomSite{position: map[string]int{}}
	for width := 0; width < mostNamed; {
		text, quoted, found := t.token()
		name, isColumn := strings.CutPrefix(text, "_atom_site.")
		ends := !found || !quoted && (text[0] == '_' || text == "loop_" || strings.HasPrefix(text, "data_"))
		switch {
		case t.Err() != nil:
			return t.Err()
		case isColumn && !quoted && site.row == nil:
			site.position[strings.ToLower(name)], width = width, width+1
		case width == 0 && !found:
			return errors.New("it has no loop _atom_site")
		case width == 0:
		case ends && len(site.row) > 0:
			return t.Errorf("the last row of _atom_site has %d of its %d values", len(site.row), width)
		case ends:
			return s.finish()
		default:
			if site.row = append(site.row, text); len(site.row) == width {
				s.read(site.next(t.Number))
			}
		}
	}
	return t.Errorf("_atom_site has more than the limit of %d columns", mostNamed)
}

// atomSite is the loop of the atoms.
type atomSite struct {
	position map[string]int
	row      []string
	atom     atom
	molecule string // of the last atom; a ligand has its own
}

func (s *atomSite) get(name string) string {
	if at, found := s.position[name]; found && s.row[at] != "." && s.row[at] != "?" {
		return s.row[at]
	}
	return ""
}

// next uses up the row.
func (s *atomSite) next(line int) *atom {
	stretch, molecule := s.atom.stretch, s.get("label_asym_id")
	if molecule != s.molecule {
		stretch, s.molecule = stretch+1, molecule
	}
	chain := cmp.Or(s.get("auth_asym_id"), molecule)
	s.atom = atom{
		line: line, hetero: s.get("group_pdb") == "HETATM", alternate: s.get("label_alt_id") != "",
		model: cmp.Or(s.get("pdbx_pdb_model_num"), "1"), chain: chain, letter: chain, stretch: stretch,
		name: cmp.Or(s.get("label_atom_id"), s.get("auth_atom_id")), element: strings.ToUpper(s.get("type_symbol")),
		residue: cmp.Or(s.get("auth_seq_id"), s.get("label_seq_id")) + s.get("pdbx_pdb_ins_code"), residueName: s.get("label_comp_id"),
		x: s.get("cartn_x"), y: s.get("cartn_y"), z: s.get("cartn_z"),
	}
	s.row = s.row[:0]
	return &s.atom
}
