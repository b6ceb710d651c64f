package freespace

import "github.com/tcpsm/tcpsm/shared/internal/frechet"

// traversal is a path with the vertices of its outlines, which later splits leave as it is.
type traversal struct {
	path
	rule          frechet.Rule
	p, q          cursor
	rows, columns []int32 // the vertices
}

func (t *traversal) keep(d *diagram) {
	t.first, t.last, t.rule = d.path.first, d.path.last, d.rule
	t.rises, t.at = append(t.rises[:0], d.path.rises...), append(t.at[:0], d.path.at...)
	t.p, t.q, t.rows, t.columns = d.p.cursor(), d.q.cursor(), d.p.vertices(t.rows), d.q.vertices(t.columns)
}

func (o *outline) cursor() cursor {
	return cursor{shape: o.shape, edges: o.edges, reversed: o.reversed}
}

func (o *outline) vertices(buffer []int32) []int32 {
	buffer = sized(buffer, len(o.pieces))
	for k := range o.pieces {
		buffer[k] = o.pieces[k].vertex
	}
	return buffer
}

// pairs yields the coupling of the real curves that the path stands for, with a pair for every vertex of either.
func (t *traversal) pairs(yield func(a, b frechet.Position) bool) {
	p, q, row, column, lap := t.p, t.q, 0, t.first, 0
	last, going := [2]frechet.Position{{Edges: -1}}, true
	emit := func() {
		pair := [2]frechet.Position{p.position(t.rule.Discrete), q.position(t.rule.Discrete)}
		if pair[1].Edges += lap; pair != last && going {
			last, going = pair, yield(pair[0], pair[1])
		}
	}
	p.enter(t.rows[0], t.rows[1], 0)
	q.enter(t.columns[column], t.columns[column+1], t.at[0])
	emit()
	way := passage{nextU: t.at[0]}
	for number := 1; number < len(t.at) && going; number++ {
		if way.leavesP {
			row++
			p.enter(t.rows[row], t.rows[row+1], 0)
		} else if way.leavesQ {
			if column++; column == len(t.columns)-1 {
				column, lap = 0, lap+q.edges
			}
			q.enter(t.columns[column], t.columns[column+1], 0)
		}
		way = way.next(&t.path, number, t.rule.Pinned())
		way.walk(&p, &q, emit)
	}
}
