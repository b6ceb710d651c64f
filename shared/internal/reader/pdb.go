package reader

import "strings"

// readPDB reads the fixed columns of the ATOM and HETATM records.
func readPDB(r *Reading) error {
	s, err := newStructure(r)
	l, model := lines{rest: r.Text}, "1"
	for line, found := l.next(); found && err == nil; line, found = l.next() {
		columns := func(from, to int) string { return strings.TrimSpace(line[min(from-1, len(line)):min(to, len(line))]) }
		switch hetero := strings.HasPrefix(line, "HETATM"); {
		case strings.HasPrefix(line, "MODEL "):
			model = columns(7, 14)
		case !hetero && !strings.HasPrefix(line, "ATOM "):
		case len(line) < 54:
			return errorAt(l.number, "the record ends before column 54, where its coordinates do")
		default:
			err = s.take(&atom{
				line: l.number, hetero: hetero, alternate: columns(17, 17) != "", model: model, chain: columns(22, 22),
				name: columns(13, 16), element: columns(77, 78), residue: columns(23, 27), residueName: columns(18, 20),
				x: columns(31, 38), y: columns(39, 46), z: columns(47, 54),
			})
		}
	}
	if err != nil {
		return err
	}
	return s.finish()
}
