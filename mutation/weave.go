package main

import (
	"fmt"
	"go/ast"
	"regexp"
	"strings"
)

// Building takes longer than killing, so the mutants of a file share one build. Each gets a copy of
// its function, to which the original hands over if the environment has the mutant's number.

const (
	numberVariable = "TCPSM_MUTANT"
	numberSource   = `package %s
import ("os"; "strconv")
var liveMutant, _ = strconv.Atoi(os.Getenv("` + numberVariable + `"))
`
)

// blame finds the numbers of the copies in the compiler's errors.
var blame = regexp.MustCompile(`mutant-(\d+)\.go:`)

// canWeave reports whether the mutant is in a function that can hand over all that it is given.
func (s *source) canWeave(m *mutant) bool {
	f := s.function(m)
	if f == nil {
		return false
	}
	_, ok := callOf(f, 0)
	return ok
}

// weave returns the file with all the mutants, which are numbered from 1.
func (s *source) weave(mutants []*mutant) string {
	var woven, copies strings.Builder
	done := 0
	for _, declaration := range s.syntax.Decls {
		f, _ := declaration.(*ast.FuncDecl)
		cases := ""
		for k, m := range mutants {
			if s.function(m) != f {
				continue
			}
			call, _ := callOf(f, k+1)
			cases += fmt.Sprintf("case %d: %s; ", k+1, call)
			named := s.offset(f.Name.End())
			fmt.Fprintf(&copies, "\n//line mutant-%d.go:1\n%sMutant%[1]d%[3]s%s%s\n", k+1,
				s.text[s.offset(f.Pos()):named], s.text[named:m.from], m.text, s.text[m.to:s.offset(f.End())])
		}
		if cases != "" {
			body := s.offset(f.Body.Lbrace) + 1
			fmt.Fprintf(&woven, "%s switch liveMutant { %s};", s.text[done:body], cases)
			done = body
		}
	}
	return woven.String() + s.text[done:] + copies.String()
}

// callOf returns the statements by which f hands over to a copy of itself.
func callOf(f *ast.FuncDecl, number int) (call string, ok bool) {
	receiver, namedReceiver := namesOf(f.Recv)
	types, namedTypes := namesOf(f.Type.TypeParams)
	arguments, namedArguments := namesOf(f.Type.Params)
	if receiver != "" {
		receiver += "."
	}
	if types != "" {
		types = "[" + types + "]"
	}
	call = fmt.Sprintf("%s%sMutant%d%s(%s)", receiver, f.Name.Name, number, types, arguments)
	ok = namedReceiver && namedTypes && namedArguments
	if f.Type.Results == nil {
		return call + "; return", ok
	}
	return "return " + call, ok
}

func namesOf(fields *ast.FieldList) (names string, allNamed bool) {
	if fields == nil {
		return "", true
	}
	for _, field := range fields.List {
		if field.Names == nil {
			return "", false
		}
		for _, name := range field.Names {
			if name.Name == "_" {
				return "", false
			}
			names += ", " + name.Name
		}
		if _, variadic := field.Type.(*ast.Ellipsis); variadic {
			names += "..."
		}
	}
	return strings.TrimPrefix(names, ", "), true
}
