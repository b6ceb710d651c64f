package drawings

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// pathData is what is left of the attribute d.
type pathData struct {
	rest string
	err  error
}

// more passes what may part two numbers, and reports whether anything follows.
func (d *pathData) more() bool {
	for d.rest != "" && (d.rest[0] <= ' ' || d.rest[0] == ',') {
		d.rest = d.rest[1:]
	}
	return d.rest != "" && d.err == nil
}

func (d *pathData) expected(what string) {
	if d.err == nil && d.rest == "" {
		d.err = fmt.Errorf("it ends where %s should follow", what)
	} else if d.err == nil {
		d.err = fmt.Errorf("expected %s, not %.20q", what, d.rest)
	}
}

// number takes the longest that it can, since 1.5.5-2 is three.
func (d *pathData) number() float64 {
	d.more()
	n := 0
	take := func(set string, most int) {
		for ; most > 0 && n < len(d.rest) && strings.IndexByte(set, d.rest[n]) >= 0; most-- {
			n++
		}
	}
	const digits = "0123456789"
	take("+-", 1)
	take(digits, len(d.rest))
	take(".", 1)
	take(digits, len(d.rest))
	if n < len(d.rest) && d.rest[n]|0x20 == 'e' {
		n++
		take("+-", 1)
		take(digits, len(d.rest))
	}
	x, isNumber := scan.Number(d.rest[:n])
	if !isNumber {
		d.expected("a number")
	}
	d.rest = d.rest[n:]
	return x
}

// flag is one digit, which needs nothing after it.
func (d *pathData) flag() (set bool) {
	if !d.more() || d.rest[0] != '0' && d.rest[0] != '1' {
		d.expected("a flag, 0 or 1")
		return false
	}
	set, d.rest = d.rest[0] == '1', d.rest[1:]
	return set
}

// path draws the attribute d. Each subpath is a curve.
func (p *pen) path(text string) error {
	d, command, previous := &pathData{rest: text}, byte(0), byte(0)
	var control complex128 // the last of the segment before
	for p.at = 0; d.more() && p.reading.Err() == nil; previous = command | 0x20 {
		switch {
		case strings.IndexByte("MmZzLlHhVvCcSsQqTtAa", d.rest[0]) >= 0:
			command, d.rest = d.rest[0], d.rest[1:]
		case previous == 'm':
			command-- // more points are lines, and l is just before m
		case previous == 'z':
			d.expected("a command")
			return d.err
		}
		if previous == 0 && command|0x20 != 'm' {
			return errors.New("it must begin with M")
		}
		origin := p.at
		if command < 'a' {
			origin = 0
		}
		point := func() complex128 { return origin + complex(d.number(), d.number()) }
		mirrored := func(kinds string) complex128 {
			if strings.IndexByte(kinds, previous) < 0 {
				return p.at
			}
			return 2*p.at - control
		}
		switch command | 0x20 {
		case 'm':
			p.move(point())
		case 'z':
			p.close()
		case 'l':
			p.lineTo(point())
		case 'h':
			p.lineTo(complex(real(origin)+d.number(), imag(p.at)))
		case 'v':
			p.lineTo(complex(real(p.at), imag(origin)+d.number()))
		case 'c':
			control = p.cubic(point(), point(), point())
		case 's':
			control = p.cubic(mirrored("cs"), point(), point())
		case 'q':
			control = p.quadratic(point(), point())
		case 't':
			control = p.quadratic(mirrored("qt"), point())
		case 'a':
			p.arc(d.number(), d.number(), d.number(), d.flag(), d.flag(), point())
		}
	}
	return d.err
}
