package sieve

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/spatial"
)

const (
	// perTally is perWork where failures are counted.
	perTally = 2
	// noCode has the bit that no code has.
	noCode = 1 << codeBits
)

// tally is sift where some landmarks may fail. It counts those for each translation.
func (s *Sieve) tally(n *node, t *Task) bool {
	s.failed = slices.Grow(s.failed[:0], len(n.list))[:len(n.list)]
	clear(s.failed)
	s.passed = slices.Grow(s.passed[:0], len(n.list)+spatial.SiftPadding)
	for i := 0; i < len(s.probes) && len(n.list) > 0; i++ {
		s.aim(n, t, i)
		s.limits.Work += int64(workAim + len(n.list)/perTally)
		passed, kept := s.field.Sift(append(s.passed[:0], n.list...), &n.tiling.lattice, s.probes[i:i+1]), 0
		if len(passed) == len(n.list) {
			continue
		}
		passed = append(passed, noCode)
		next := 0
		for k, code := range n.list { // without a branch, which would be wrong half of the time
			hit, stays := 0, 0
			if passed[next] == code {
				hit = 1
			}
			failed := s.failed[k] + int32(1-hit)
			if int(failed) <= t.Outliers {
				stays = 1
			}
			n.list[kept], s.failed[kept] = code, failed
			next, kept = next+hit, kept+stays
		}
		n.list = n.list[:kept]
	}
	return len(n.list) > 0
}
