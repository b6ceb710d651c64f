package main

import (
	"fmt"
	"regexp"
	"strings"
)

// A list holds what is written down about one package:
//
//	package shared/internal/vec
//	flags -for -its=tests
//
//	plant segment.go: what the fault is
//	- text that occurs once in the file, in one or more lines
//	+ the text that takes its place, if any
//
//	accept Why the mutants below cannot give a false bound.
//		vec.go Clamp: if x «< → <=» lo {
//		vec.go Guess: *
//
// An accepted mutant is named as the command prints it, and * stands for all in a function.
// Lines that start with # are comments.
type list struct {
	folder   string
	flags    []string
	plants   []plant
	accepted []string
}

// A plant is a fault that no change of one operator makes.
type plant struct {
	file, fault string
	old, new    []string
}

func parseList(text string) (l list, err error) {
	section := ""
	for n, line := range strings.Split(text, "\n") {
		word, rest, _ := strings.Cut(line, " ")
		file, fault, described := strings.Cut(rest, ": ")
		switch {
		case strings.TrimSpace(line) == "" || line[0] == '#':
		case word == "package":
			l.folder = rest
		case word == "flags":
			l.flags = strings.Fields(rest)
		case word == "plant" && described:
			section, l.plants = word, append(l.plants, plant{file: file, fault: fault})
		case word == "-" && section == "plant":
			p := &l.plants[len(l.plants)-1]
			p.old = append(p.old, rest)
		case word == "+" && section == "plant":
			p := &l.plants[len(l.plants)-1]
			p.new = append(p.new, rest)
		case word == "accept" && rest != "":
			section = word
		case line[0] == '\t' && section == "accept":
			l.accepted = append(l.accepted, strings.TrimSpace(line))
		default:
			return l, fmt.Errorf("line %d of the list is out of place: %s", n+1, line)
		}
	}
	return l, nil
}

// entryFor returns the entry that accepts a mutant, or "".
func (l list) entryFor(m *mutant) string {
	function, _, _ := strings.Cut(m.name, ": ")
	for _, entry := range l.accepted {
		if !m.planted && (entry == m.name || entry == function+": *") {
			return entry
		}
	}
	return ""
}

// locate finds the plant's place in its file. Any run of white space matches any other.
func (p plant) locate(source []byte) (*mutant, error) {
	name := fmt.Sprintf("plant %s: %s", p.file, p.fault)
	words := strings.Fields(regexp.QuoteMeta(strings.Join(p.old, " ")))
	found := regexp.MustCompile(strings.Join(words, `\s+`)).FindAllIndex(source, -1)
	if len(found) != 1 {
		return nil, fmt.Errorf("applies in %d places\t%s", len(found), name)
	}
	return &mutant{name: name, file: p.file, from: found[0][0], to: found[0][1], text: strings.Join(p.new, "\n"), planted: true}, nil
}
