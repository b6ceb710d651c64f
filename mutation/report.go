package main

import (
	"fmt"
	"io"
	"time"
)

// A report prints where the fates of a package's mutants disagree with its list.
type report struct {
	list   list
	out    io.Writer
	faults int
}

func (r *report) fault(text string) {
	r.faults++
	_, _ = fmt.Fprintln(r.out, text)
}

func (r *report) mutant(m *mutant) {
	switch {
	case m.fate == survived && r.list.entryFor(m) == "":
		r.fault("survives\t" + m.name)
	case m.fate == invalid && m.planted:
		r.fault("does not compile\t" + m.name)
	}
}

// staleEntries prints those that accept no mutant which may be alive.
func (r *report) staleEntries(mutants []*mutant) {
	needed := map[string]bool{}
	for _, m := range mutants {
		if m.fate == survived || m.fate == skipped {
			needed[r.list.entryFor(m)] = true
		}
	}
	for _, entry := range r.list.accepted {
		if !needed[entry] {
			r.fault("stale\t" + entry)
		}
	}
}

func (r *report) counts(name string, mutants []*mutant, spent time.Duration) {
	var n [fates]int
	planted := 0
	for _, m := range mutants {
		if n[m.fate]++; m.planted {
			planted++
		}
	}
	_, _ = fmt.Fprintf(r.out, "%s: %d mutants (%d planted): %d killed, %d timed out, %d survive, %d do not compile, %d skipped; %v\n",
		name, len(mutants), planted, n[killed], n[timedOut], n[survived], n[invalid], n[skipped], spent.Round(time.Second))
}
