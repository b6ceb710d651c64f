package planesweep

// slot is a place on the sweep line: an arc, and the interval to its right. When two arcs cross,
// they exchange slots and the tree keeps its shape.
type slot struct {
	arc
	interval
	prev, next *slot
	due        int // its index in the queue of crossings with next, or -1
	at         float64

	parent   *slot
	children [2]*slot
	priority uint32
}

// line is the sweep line: a list of slots with a treap over it. Ordered containers find an element
// by comparing keys, which rounding breaks when arcs coincide; here a slot is removed by its handle.
type line struct {
	root   *slot
	random uint32
}

// find returns the last slot for which before is true, or nil.
func (l *line) find(before func(*slot) bool) (found *slot) {
	for s := l.root; s != nil; {
		if before(s) {
			found, s = s, s.children[1]
		} else {
			s = s.children[0]
		}
	}
	return found
}

// insert puts s after prev, or first if prev is nil.
func (l *line) insert(prev, s *slot) {
	l.random = l.random*1664525 + 1013904223
	s.priority, s.children, s.parent, s.prev = l.random, [2]*slot{}, nil, prev
	if prev != nil {
		s.next, prev.next = prev.next, s
	} else {
		for s.next = l.root; s.next != nil && s.next.children[0] != nil; {
			s.next = s.next.children[0]
		}
	}
	if s.next != nil {
		s.next.prev = s
	}
	// Of two neighbours, one has no child on the side that faces the other.
	switch {
	case prev != nil && prev.children[1] == nil:
		prev.children[1], s.parent = s, prev
	case s.next != nil:
		s.next.children[0], s.parent = s, s.next
	default:
		l.root = s
	}
	for s.parent != nil && s.parent.priority < s.priority {
		l.lift(s)
	}
}

func (l *line) remove(s *slot) {
	for s.children != [2]*slot{} {
		child := s.children[0]
		if other := s.children[1]; child == nil || other != nil && other.priority > child.priority {
			child = other
		}
		l.lift(child)
	}
	*l.link(s) = nil
	if s.prev != nil {
		s.prev.next = s.next
	}
	if s.next != nil {
		s.next.prev = s.prev
	}
}

// lift rotates s above its parent.
func (l *line) lift(s *slot) {
	parent, side := s.parent, 0
	if parent.children[1] == s {
		side = 1
	}
	*l.link(parent), s.parent = s, parent.parent
	inner := s.children[1-side]
	if parent.children[side] = inner; inner != nil {
		inner.parent = parent
	}
	s.children[1-side], parent.parent = parent, s
}

// link returns the pointer that leads down to s.
func (l *line) link(s *slot) **slot {
	switch {
	case s.parent == nil:
		return &l.root
	case s.parent.children[0] == s:
		return &s.parent.children[0]
	}
	return &s.parent.children[1]
}

// crossings is a heap of the slots whose arc will cross the next, lowest crossing first.
type crossings []*slot

func (q crossings) Len() int           { return len(q) }
func (q crossings) Less(i, j int) bool { return q[i].at < q[j].at }

func (q crossings) Swap(i, j int) {
	q[i], q[j] = q[j], q[i]
	q[i].due, q[j].due = i, j
}

func (q *crossings) Push(x any) {
	s := x.(*slot)
	s.due, *q = len(*q), append(*q, s)
}

func (q *crossings) Pop() any {
	s := (*q)[len(*q)-1]
	s.due, *q = -1, (*q)[:len(*q)-1]
	return s
}
