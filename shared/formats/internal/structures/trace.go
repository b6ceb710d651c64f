package structures

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// In ångström. C-alphas that a peptide bond joins are 3.8 apart, and a model that is rough may stretch that.
const bonded, stretched = 4.3, 8

// mostHeld bounds the HETATM atoms in a row whose place is open.
const mostHeld = 10_000

// commonlyModified are residues of the Chemical Component Dictionary that are hardly ever free.
var commonlyModified = strings.Fields("SEP TPO PTR TYS MLY M3L ALY KCX LLP HYP CSO CSD CME OCS CAS PCA FME CGU")

// trace tells modified residues, which belong to a chain, from ligands. Files give both as HETATM, and a
// free amino acid has a C-alpha too. So each is held until the chain goes on or ends.
type trace struct {
	*structure
	declared map[string]bool // by MODRES
	last     *atom           // the last C-alpha that was taken
	held     []atom
	kept     atom
}

func (t *trace) add(a *atom) {
	if len(t.held) > 0 && (t.held[0].chain != a.chain || len(t.held) == mostHeld) {
		t.settle(nil)
	}
	if a.hetero {
		t.held = append(t.held, *a)
		return
	}
	t.settle(a)
	t.accept(a)
}

func (t *trace) accept(a *atom) {
	if t.take(a); a.isAlpha() {
		t.kept, t.last = *a, &t.kept
	}
}

// settle takes the residues that are joined to the chain before them, or to the atom after them if there is one.
func (t *trace) settle(next *atom) {
	var alphas []*atom
	for i := range t.held {
		if t.held[i].isAlpha() {
			alphas = append(alphas, &t.held[i])
		}
	}
	inChain, before, after := map[string]bool{}, t.last, next
	for _, a := range alphas {
		named := t.declared[a.residueName] || slices.Contains(commonlyModified, a.residueName)
		if a.residueName == "MSE" || t.joined(before, a) || named && (runsOn(before, a) || runsOn(a, next)) || between(before, a, next) {
			inChain[a.residue], before = true, a
		}
	}
	for _, a := range slices.Backward(alphas) {
		if inChain[a.residue] || t.joined(a, after) {
			inChain[a.residue], after = true, a
		} else {
			t.modified++
		}
	}
	for i := range t.held {
		if inChain[t.held[i].residue] {
			t.accept(&t.held[i])
		}
	}
	t.held = t.held[:0]
}

func number(a *atom) int {
	n, _ := strconv.Atoi(strings.TrimRightFunc(a.residue, func(c rune) bool { return c > '9' }))
	return n
}

// runsOn reports whether the file ends no chain between two atoms.
func runsOn(a, b *atom) bool {
	return a != nil && b != nil && a.chain == b.chain && a.stretch == b.stretch
}

func between(before, a, after *atom) bool {
	return runsOn(before, a) && runsOn(a, after) && number(before) <= number(a) && number(a) <= number(after)
}

// joined asks for two of three signs of a bond: the distance, the numbers, and that the chain runs on.
func (t *trace) joined(a, b *atom) bool {
	if a == nil || b == nil || a.letter != b.letter {
		return false
	}
	p, q := t.position(a), t.position(b)
	distance, step := math.Hypot(math.Hypot(p[0]-q[0], p[1]-q[1]), p[2]-q[2]), number(b)-number(a)
	adjacent := step == 0 || step == 1
	return distance <= bonded && (adjacent || runsOn(a, b)) || distance <= stretched && adjacent && runsOn(a, b)
}
