package freespace

import "slices"

// What a trace notes of a cell's top. The next higher bit is the same for its right side.
const (
	straightTop = 1 << (2 * iota) // the path that is followed goes straight through the cell
	getsTop                       // some path gets through
	wantsTop                      // an explanation has yet to cover those
)

// mostCells is the number of cells, of a byte each, at which a trace starts anew. Tests lower it.
var mostCells = 1 << 24

// trace has the cells that a scan entered in its last rows.
type trace struct {
	from  int // the first of those rows
	runs  []run
	cells []uint8
	rows  []int32 // the first run of each row and of one more, after index
}

// run is some cells side by side. It ends where the cells of the next begin.
type run struct{ row, column, offset int32 }

func (t *trace) begin(row int) { t.from, t.runs, t.cells = row, t.runs[:0], t.cells[:0] }

func (t *trace) makeRoom(row int) {
	if len(t.cells) > mostCells {
		t.begin(row)
	}
}

// columns returns the first column of run k, and the one after its last.
func (t *trace) columns(k int) (first, end int) {
	r, next := t.runs[k], len(t.cells)
	if k+1 < len(t.runs) {
		next = int(t.runs[k+1].offset)
	}
	return int(r.column), int(r.column) + next - int(r.offset)
}

// index prepares a trace that is from the first row for note and end.
func (t *trace) index() {
	t.rows = t.rows[:0]
	for k, r := range t.runs {
		if int(r.row) == len(t.rows) {
			t.rows = append(t.rows, int32(k))
		}
	}
	t.rows = append(t.rows, int32(len(t.runs)))
}

// end returns the column after the last that was entered in a row.
func (t *trace) end(row int) (end int) {
	if row+1 < len(t.rows) {
		_, end = t.columns(int(t.rows[row+1]) - 1)
	}
	return end
}

// note returns the byte of a cell, or nil if it was not entered.
func (t *trace) note(row, column int) *uint8 {
	if row < 0 || row+1 >= len(t.rows) {
		return nil
	}
	for k := int(t.rows[row]); k < int(t.rows[row+1]); k++ {
		if first, end := t.columns(k); column >= first && column < end {
			return &t.cells[int(t.runs[k].offset)+column-first]
		}
	}
	return nil
}

// follow extends a path backwards, from the top of the row before the given one to the bottom of the trace.
func (t *trace) follow(p *path, row int) {
	k := len(t.runs) - 1
	for row--; row >= t.from; row-- {
		for int(t.runs[k].row) > row || int(t.runs[k].column) > p.first {
			k--
		}
		at := int(t.runs[k].offset) + p.first - int(t.runs[k].column)
		p.rises = append(p.rises, true)
		for sideways := t.cells[at]&straightTop == 0; sideways; sideways = t.cells[at]&(straightTop<<1) != 0 {
			p.rises, p.first, at = append(p.rises, false), p.first-1, at-1
		}
	}
}

// walkBack sets the path to the one that the last scan followed to a column. It reports false if it was stopped.
func (d *diagram) walkBack(w window, column int) bool {
	p := &d.path
	p.first, p.last, p.rises = column, column, slices.Grow(p.rises[:0], d.p.count()+1+column-w.first)
	if d.trace.follow(p, d.p.count()); d.trace.from > 0 {
		d.start(w)
		d.replay(0, d.trace.from)
	}
	p.rises = append(p.rises, true)
	slices.Reverse(p.rises)
	return !d.meter.stopped
}

// replay walks back through rows that the trace has forgotten, given the front before them. It halves them until they
// fit, so it keeps a logarithmic number of fronts.
func (d *diagram) replay(from, to int) {
	saved := slices.Clone(d.front)
	if d.scanRows(from, to, d.path.first); d.meter.stopped {
		return
	}
	d.trace.follow(&d.path, to)
	rest := d.trace.from
	if middle := (from + rest) / 2; middle > from {
		d.front = append(d.front[:0], saved...)
		d.scanRows(from, middle, d.path.first)
		d.replay(middle, rest)
		rest = middle
	}
	if rest > from {
		d.front = append(d.front[:0], saved...)
		d.replay(from, rest)
	}
}

// noted returns the bits of a way through a top.
func noted(w way, straight bool) (bits uint8) {
	if straight {
		bits = straightTop
	}
	if w.at != never {
		bits |= getsTop
	}
	return bits
}
