package reader

import "sort"

// Places knows the line that each point came from. It keeps runs of evenly spaced lines, and a
// table is mostly one run.
type Places struct {
	runs []run
	rows int
}

// run is the rows from one on, whose lines lie a step apart.
type run struct{ row, line, step int32 }

// add takes the line of the next row, or 0 for none.
func (p *Places) add(line int) {
	row, last := int32(p.rows), len(p.runs)-1
	switch p.rows++; {
	case last >= 0 && row == p.runs[last].row+1:
		p.runs[last].step = int32(line) - p.runs[last].line
	case last < 0 || p.runs[last].lineOf(int(row)) != line:
		p.runs = append(p.runs, run{row: row, line: int32(line)})
	}
}

func (r run) lineOf(row int) int { return int(r.line) + (row-int(r.row))*int(r.step) }

func (p *Places) lineOf(row int) int {
	if row < 0 || row >= p.rows {
		return 0
	}
	return p.runs[sort.Search(len(p.runs), func(i int) bool { return int(p.runs[i].row) > row })-1].lineOf(row)
}

// Line returns the line of a row, counted from 1. It is 0 unless the row has a line to itself.
func (p *Places) Line(row int) int {
	if line := p.lineOf(row); line != p.lineOf(row-1) && line != p.lineOf(row+1) {
		return line
	}
	return 0
}
