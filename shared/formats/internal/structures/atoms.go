// Package structures reads molecules.
package structures

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// atom is a record of a PDB or mmCIF file.
type atom struct {
	line              int
	hetero, alternate bool
	model             string
	chain, letter     string // the name that tells its chain from all others, and the one that the file gives
	stretch           int    // changes where the file ends a chain
	name, element     string
	residue           string // its number and insertion code
	residueName       string
	x, y, z           string
}

// isAlpha is false for calcium.
func (a *atom) isAlpha() bool { return a.name == "CA" && a.element != "CA" && a.residueName != "CA" }

// mostNamed is the number of models or chains that are remembered.
const mostNamed = 1000

// structure picks the atoms that the selector asks for.
type structure struct {
	*reading.Reading
	model, atoms   string
	chains         []string // empty for all
	models, others []string // the first models; the chains of the chosen one that have wanted atoms
	modelCount     int
	lastModel      string
	hasModel       bool // it has the one that is wanted

	trace    *trace // nil unless the atoms are a backbone
	previous [3]string
	seen     map[[3]string]bool // the atoms that have alternate positions
	modified int                // the HETATM residues with a C-alpha that were left out
}

func newStructure(r *reading.Reading) (*structure, error) {
	atoms, err := r.Selector.Choice("atoms", "ca", "backbone", "heavy", "all", "hetatm")
	s := &structure{Reading: r, model: r.Selector.Text("model"), atoms: cmp.Or(atoms, "all"), seen: map[[3]string]bool{}}
	if r.AsCurve {
		s.atoms = cmp.Or(atoms, "ca")
	}
	if chains := r.Selector.Text("chain"); chains != "" && chains != "all" {
		s.chains = strings.Split(chains, ",")
	}
	if s.atoms == "ca" || s.atoms == "backbone" {
		s.trace = &trace{structure: s, declared: map[string]bool{}}
	}
	return s, err
}

// read takes the next record.
func (s *structure) read(a *atom) {
	if s.modelCount == 0 || a.model != s.lastModel {
		if s.modelCount, s.lastModel = s.modelCount+1, a.model; len(s.models) < mostNamed {
			s.models = append(s.models, strings.Clone(a.model))
		}
	}
	if s.model == "" && s.modelCount > 1 && a.model != s.models[0] || s.model != "" && a.model != s.model {
		return
	}
	switch s.hasModel = true; {
	case s.trace != nil:
		if a.isAlpha() || s.atoms == "backbone" && (a.name == "N" || a.name == "C") {
			s.trace.add(a)
		}
	case a.hetero && s.atoms != "hetatm":
		if a.isAlpha() {
			s.modified++
		}
	case s.atoms != "heavy" || !isHydrogen(a):
		s.take(a)
	}
}

func isHydrogen(a *atom) bool {
	element := cmp.Or(a.element, strings.TrimLeft(a.name, "0123456789")+" ")
	return element == "D" || element[0] == 'H' && len(a.element) != 2
}

// take adds a wanted atom, if its chain is.
func (s *structure) take(a *atom) {
	if n := len(s.others); n < mostNamed && (n == 0 || s.others[n-1] != a.chain) && !slices.Contains(s.others, a.chain) {
		s.others = append(s.others, strings.Clone(a.chain))
	}
	if s.chains == nil && s.AsCurve && s.Selector.Peek("chain") == "" {
		s.chains = []string{a.chain}
	}
	if s.chains != nil && !slices.Contains(s.chains, a.chain) && (s.AsCurve || !slices.Contains(s.chains, a.letter)) {
		return
	}
	if key := [3]string{a.chain, a.residue, a.name}; s.trace != nil {
		if a.alternate && (s.seen[key] || key == s.previous) {
			return // a trace takes the first of an atom's alternate positions
		} else if s.previous = key; a.alternate {
			s.seen[[3]string{strings.Clone(a.chain), strings.Clone(a.residue), strings.Clone(a.name)}] = true
		}
	}
	point := s.position(a)
	s.Add(a.line, point[:]...)
}

func (s *structure) position(a *atom) (point [3]float64) {
	for d, field := range [...]string{a.x, a.y, a.z} {
		var isNumber bool
		if point[d], isNumber = scan.Number(field); !isNumber {
			s.Fail(scan.ErrorAt(a.line, "%.40q is not a number", field))
		}
	}
	return point
}

func (s *structure) finish() error {
	if s.trace != nil {
		s.trace.settle(nil)
	}
	missing := slices.IndexFunc(s.chains, func(chain string) bool { return !slices.Contains(s.others, chain) })
	switch {
	case s.modelCount == 0:
		return errors.New("it has no atoms")
	case !s.hasModel:
		return fmt.Errorf("it has no model %.20s; its models are %s", s.model, reading.Listed(s.models))
	case len(s.others) == 0:
		return fmt.Errorf("it has no atoms of the kind %s; #atoms=all or #atoms=hetatm takes others", s.atoms)
	case missing >= 0 && len(s.others) < mostNamed:
		return fmt.Errorf("it has no chain %.20s; its chains are %s", s.chains[missing], reading.Listed(s.others))
	}
	if s.model == "" && s.modelCount > 1 {
		s.Note("took model %s of %d; #model=N chooses another", s.models[0], s.modelCount)
	}
	if s.AsCurve && s.Selector.Peek("chain") == "" && len(s.others) > 1 {
		s.Note("took chain %s of %s; #chain= chooses another", s.others[0], reading.Listed(s.others))
	}
	switch {
	case s.modified > 0 && s.trace != nil:
		s.Note("left out %s with a C-alpha, given as HETATM and not joined to a chain", reading.Count(s.modified, "residue"))
	case s.modified > 0 && s.Selector.Peek("atoms") == "":
		s.Note("left out the HETATM records, which have %s like those of modified residues; #atoms=hetatm takes them", reading.Count(s.modified, "C-alpha"))
	}
	return nil
}
