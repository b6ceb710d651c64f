package parquet

import "encoding/binary"

// chunk has one column's part of a row group. An entry is a value, a null or an empty array.
//
// Its definition level counts the nodes on its path in the schema that are there, two for each list
// and one for the leaf. Its repetition level is the depth of the list that it continues, or 0 if it
// begins a row.
type chunk struct {
	Column
	dimensions int // of the arrays in the whole file; 0 until one has an element

	repetitions, definitions []byte // a level for each entry; only arrays have the first
	values                   []byte // in the plain encoding, but a byte for each boolean
	present                  int    // the number of those
}

func (c *chunk) add(v Value) error {
	switch {
	case v.Null:
		c.entry(0, 0)
		return nil
	case c.Depth > 0:
		return c.addArray(v.Text)
	}
	c.entry(0, 1)
	return c.value(v.Text)
}

func (c *chunk) entry(repetition, definition int) {
	if c.Depth > 0 {
		c.repetitions = append(c.repetitions, byte(repetition))
	}
	c.definitions = append(c.definitions, byte(definition))
}

func (c *chunk) value(text string) (err error) {
	c.present++
	c.values, err = appendValue(c.values, c.Type, text)
	return err
}

func (c *chunk) size() int { return len(c.repetitions) + len(c.definitions) + len(c.values) }

// reset empties the chunk for the next group.
func (c *chunk) reset() {
	c.repetitions, c.definitions, c.values, c.present = reuse(c.repetitions), reuse(c.definitions), reuse(c.values), 0
}

// reuse drops a buffer that was mostly idle, or each column could come to hold a whole group's room.
func reuse(buffer []byte) []byte {
	if cap(buffer) > 2*len(buffer) {
		return nil
	}
	return buffer[:0]
}

// appendPage appends the body of a data page of version 1.
func (c *chunk) appendPage(page []byte) []byte {
	if c.Depth > 0 {
		page = appendLevels(page, c.repetitions)
	}
	page = appendLevels(page, c.definitions)
	if c.Type != Bool {
		return append(page, c.values...)
	}
	for i, bit := range c.values {
		if i%8 == 0 {
			page = append(page, 0)
		}
		page[len(page)-1] |= bit << (i % 8)
	}
	return page
}

// appendLevels appends levels as runs, after their length in bytes.
//
// It packs no bits, because their width depends on the column's depth, which a later group may be the
// first to show. A run has its level in one byte at any width, and a null or an empty array has the
// same levels at any depth.
func appendLevels(page, levels []byte) []byte {
	page = binary.LittleEndian.AppendUint32(page, 0)
	start := len(page)
	for len(levels) > 0 {
		n := 1
		for n < len(levels) && levels[n] == levels[0] {
			n++
		}
		page, levels = append(binary.AppendUvarint(page, uint64(n)<<1), levels[0]), levels[n:]
	}
	binary.LittleEndian.PutUint32(page[start-4:], uint32(len(page)-start))
	return page
}
