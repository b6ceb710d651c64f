package reader

import (
	"cmp"
	"errors"
	"strings"
)

// cifTokens splits CIF into words, quoted strings and text fields.
type cifTokens struct {
	lines
	line string // what is left of the current one
}

func (t *cifTokens) token() (text string, quoted, found bool) {
	for t.line = strings.TrimLeft(t.line, " \t"); t.line == "" || t.line[0] == '#'; t.line = strings.TrimLeft(t.line, " \t") {
		if t.line, found = t.next(); !found {
			return "", false, false
		}
		if strings.HasPrefix(t.line, ";") { // no text field matters here, so it reads as ""
			for t.line, found = t.next(); found && !strings.HasPrefix(t.line, ";"); {
				t.line, found = t.next()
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
func readCIF(r *Reading) error {
	s, err := newStructure(r)
	if err != nil {
		return err
	}
	t, position := cifTokens{lines: lines{rest: r.Text}}, map[string]int{}
	var row []string
	for width := 0; err == nil; {
		text, quoted, found := t.token()
		name, isColumn := strings.CutPrefix(text, "_atom_site.")
		ends := !found || !quoted && (text[0] == '_' || text == "loop_" || strings.HasPrefix(text, "data_"))
		switch {
		case isColumn && !quoted && row == nil:
			position[strings.ToLower(name)], width = width, width+1
		case width == 0 && !found:
			return errors.New("it has no loop _atom_site")
		case width == 0:
		case ends && len(row) > 0:
			return errorAt(t.number, "the last row of _atom_site has %d of its %d values", len(row), width)
		case ends:
			return s.finish()
		default:
			if row = append(row, text); len(row) == width {
				err, row = s.take(cifAtom(row, position, t.number)), row[:0]
			}
		}
	}
	return err
}

func cifAtom(row []string, position map[string]int, line int) *atom {
	get := func(name string) string {
		if at, found := position[name]; found && row[at] != "." && row[at] != "?" {
			return row[at]
		}
		return ""
	}
	return &atom{
		line: line, hetero: get("group_pdb") == "HETATM", alternate: get("label_alt_id") != "",
		model: cmp.Or(get("pdbx_pdb_model_num"), "1"), chain: cmp.Or(get("auth_asym_id"), get("label_asym_id")),
		name: cmp.Or(get("label_atom_id"), get("auth_atom_id")), element: strings.ToUpper(get("type_symbol")),
		residue: cmp.Or(get("auth_seq_id"), get("label_seq_id")) + get("pdbx_pdb_ins_code"), residueName: get("label_comp_id"),
		x: get("cartn_x"), y: get("cartn_y"), z: get("cartn_z"),
	}
}
