package cpsm

// matching gives each of some needs one of its points, and no point to more needs than it has rows. If that
// cannot be done for needs that take a visit each, there is no unique path.
type matching struct {
	rows    func(point int32) int
	limits  *Limits
	needs   [][]int32
	given   []int32
	holders map[int32][]int
	seen    []int // the last need for whose sake each was asked to move, plus one
}

// solve reports whether all needs can have a point, which given then holds. It is Kuhn's algorithm.
func (m *matching) solve(needs [][]int32) bool {
	if m.holders == nil {
		m.holders = map[int32][]int{}
	}
	clear(m.holders)
	m.needs, m.given, m.seen = needs, m.given[:0], m.seen[:0]
	for need := range needs {
		if m.given, m.seen = append(m.given, noPoint), append(m.seen, 0); !m.serve(need, need+1) {
			return false
		}
	}
	return true
}

func (m *matching) serve(need, turn int) bool {
	m.seen[need] = turn
	m.limits.Work += workServe + int64(len(m.needs[need]))
	for _, s := range m.needs[need] {
		if len(m.holders[s]) < m.rows(s) {
			m.given[need], m.holders[s] = s, append(m.holders[s], need)
			return true
		}
	}
	for _, s := range m.needs[need] {
		for k, other := range m.holders[s] {
			if m.seen[other] != turn && m.serve(other, turn) {
				m.given[need], m.holders[s][k] = s, need
				return true
			}
		}
	}
	return false
}
