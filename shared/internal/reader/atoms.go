package reader

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// atom is a record of a PDB or mmCIF file.
type atom struct {
	line              int
	hetero, alternate bool
	model, chain      string
	name, element     string
	residue           string // its number and insertion code
	residueName       string
	x, y, z           string
}

// structure picks the atoms that the selector asks for.
type structure struct {
	*Reading
	model, atoms   string
	chains         []string // empty for all
	models, others []string // all models; the chains of the chosen one that have wanted atoms
	seen           map[[3]string]bool
}

func newStructure(r *Reading) (*structure, error) {
	atoms, err := r.Selector.Choice("atoms", "ca", "backbone", "heavy", "all", "hetatm")
	s := &structure{Reading: r, model: r.Selector.Text("model"), atoms: cmp.Or(atoms, "all"), seen: map[[3]string]bool{}}
	if r.AsCurve {
		s.atoms = cmp.Or(atoms, "ca")
	}
	if chains := r.Selector.Text("chain"); chains != "" && chains != "all" {
		s.chains = strings.Split(chains, ",")
	}
	return s, err
}

func (s *structure) wants(a *atom) bool {
	// Selenomethionine is part of the chain, though most files give it as HETATM.
	inChain := !a.hetero || a.residueName == "MSE"
	switch s.atoms {
	case "ca":
		return inChain && a.name == "CA" && a.element != "CA"
	case "backbone":
		return inChain && (a.name == "N" || a.name == "CA" || a.name == "C") && a.element != "CA"
	case "heavy":
		element := cmp.Or(a.element, strings.TrimLeft(a.name, "0123456789")+" ")
		return !a.hetero && element != "D" && (element[0] != 'H' || len(a.element) == 2)
	}
	return !a.hetero || s.atoms == "hetatm"
}

func (s *structure) take(a *atom) error {
	if len(s.models) == 0 || s.models[len(s.models)-1] != a.model {
		s.models = append(s.models, a.model)
	}
	if a.model != cmp.Or(s.model, s.models[0]) || !s.wants(a) {
		return nil
	}
	if len(s.others) < 1000 && !slices.Contains(s.others, a.chain) {
		s.others = append(s.others, a.chain)
	}
	if s.chains == nil && s.AsCurve && s.Selector.Peek("chain") == "" {
		s.chains = []string{a.chain}
	}
	if s.chains != nil && !slices.Contains(s.chains, a.chain) {
		return nil
	}
	if key := [3]string{a.chain, a.residue, a.name}; s.atoms == "ca" || s.atoms == "backbone" {
		if a.alternate && s.seen[key] {
			return nil // a trace takes the first of an atom's alternate positions
		}
		s.seen[key] = true
	}
	var point [3]float64
	if err := parseNumbers(point[:], a.line, a.x, a.y, a.z); err != nil {
		return err
	}
	return s.add(a.line, point[:]...)
}

func (s *structure) finish() error {
	missing := slices.IndexFunc(s.chains, func(chain string) bool { return !slices.Contains(s.others, chain) })
	switch {
	case len(s.models) == 0:
		return fmt.Errorf("it has no atoms")
	case s.model != "" && !slices.Contains(s.models, s.model):
		return fmt.Errorf("it has no model %.20s; its models are %s", s.model, listed(s.models))
	case len(s.others) == 0:
		return fmt.Errorf("it has no atoms of the kind %s; #atoms=all or #atoms=hetatm takes others", s.atoms)
	case missing >= 0:
		return fmt.Errorf("it has no chain %.20s; its chains are %s", s.chains[missing], listed(s.others))
	}
	if s.model == "" && len(s.models) > 1 {
		s.note("took model %s of %d; #model=N chooses another", s.models[0], len(s.models))
	}
	if s.AsCurve && s.Selector.Peek("chain") == "" && len(s.others) > 1 {
		s.note("took chain %s of %s; #chain= chooses another", s.others[0], listed(s.others))
	}
	return nil
}
