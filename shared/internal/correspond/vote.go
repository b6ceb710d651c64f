package correspond

import (
	"math/bits"

	"github.com/tcpsm/tcpsm/shared/internal/spatial"
)

// outvoted reports that too many of the landmarks from l on have no point at all. Once the pairs pin a
// transformation, that ends most branches, without trying which landmarks fail.
func (m *Matcher) outvoted(l int, s scales) bool {
	before, failed := m.skipped, bits.OnesCount32(m.skipped)
	defer func() { m.skipped = before }()
	for next := l; failed <= m.outliers && failed+len(m.pairs)-next > m.outliers; next++ {
		ring, found := m.neighbours.ring(next, &m.work), false
		for from := 0; ring != nil && from < ring.Len() && !found; from += spatial.Group {
			found = m.candidates(next, s, ring, from) != 0
		}
		if m.skipped |= 1 << next; ring != nil && !found {
			failed++
		}
	}
	return failed > m.outliers
}
