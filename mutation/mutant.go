package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
)

// A mutant puts text in place of some bytes of a file.
type mutant struct {
	name     string // holds no line number, so that it outlasts edits elsewhere
	file     string
	from, to int
	text     string
	planted  bool
	fate     fate
}

type fate int

const (
	skipped fate = iota
	killed
	timedOut
	survived
	invalid // it does not compile
	fates
)

// A source is a parsed Go file.
type source struct {
	text   string
	syntax *ast.File
	lines  *token.File
}

func parseSource(name string, text []byte) (*source, error) {
	files := token.NewFileSet()
	syntax, err := parser.ParseFile(files, name, text, parser.ParseComments)
	if err != nil {
		return nil, err
	}
	return &source{string(text), syntax, files.File(syntax.Pos())}, nil
}

func (s *source) offset(at token.Pos) int { return s.lines.Offset(at) }

// function returns the function in whose body a mutant lies, or nil.
func (s *source) function(m *mutant) *ast.FuncDecl {
	for _, declaration := range s.syntax.Decls {
		if f, ok := declaration.(*ast.FuncDecl); ok && f.Body != nil && s.offset(f.Body.Lbrace) < m.from && m.to <= s.offset(f.Body.Rbrace) {
			return f
		}
	}
	return nil
}

// mutants returns those at the sites, in the order of the file. Namesakes are numbered.
func (s *source) mutants(sites []site) ([]*mutant, error) {
	slices.SortFunc(sites, func(a, b site) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column, cmp.Compare(a.Type, b.Type)) })
	var all []*mutant
	seen := map[string]int{}
	for _, at := range sites {
		start := s.offset(s.lines.LineStart(at.Line))
		from := start + at.Column - 1
		before, after, known := at.change(s.text[from:])
		if !known {
			return nil, fmt.Errorf("%s:%d: unknown mutant %s", s.lines.Name(), at.Line, at.Type)
		}
		m := &mutant{file: s.lines.Name(), from: from, to: from + len(before), text: after + " "}
		function := "-"
		if f := s.function(m); f != nil {
			function = f.Name.Name
		}
		rest, _, _ := strings.Cut(s.text[m.to:], "\n")
		rest, _, _ = strings.Cut(rest, " //")
		name := fmt.Sprintf("%s %s: %s«%s → %s»%s", m.file, function, s.text[start:from], before, after, rest)
		m.name = strings.Join(strings.Fields(name), " ")
		if seen[m.name]++; seen[m.name] > 1 {
			m.name += fmt.Sprintf(" #%d", seen[m.name])
		}
		all = append(all, m)
	}
	return all, nil
}
