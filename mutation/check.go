package main

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// checkPackage runs the mutants of a package, and prints where they and its list disagree.
func checkPackage(ctx context.Context, name, scratch string, o options) error {
	start := time.Now()
	text, err := os.ReadFile(filepath.Join(listFolder, name+".txt"))
	if err != nil {
		return err
	}
	l, err := parseList(string(text))
	if err != nil {
		return err
	}
	r := &report{list: l, out: os.Stdout}
	t := &trial{tests: binary{l.folder, scratch, l.flags}, sources: map[string]*source{}, settled: r.mutant}
	mutants, err := gather(ctx, t, r)
	if err != nil {
		return err
	}
	dead := loadRecord(name)
	byFile := map[string][]*mutant{}
	for _, m := range mutants {
		if o.only.MatchString(m.name) && (!o.resume || !dead.has(m) && l.entryFor(m) == "") {
			byFile[m.file] = append(byFile[m.file], m)
		}
	}
	if err := t.tests.build(ctx, nil); err != nil {
		return err
	}
	if err := t.calibrate(ctx); err != nil {
		return err
	}
	for _, file := range slices.Sorted(maps.Keys(byFile)) {
		if err := errors.Join(t.runFile(ctx, file, byFile[file]), dead.update(byFile[file])); err != nil {
			return err
		}
	}
	r.staleEntries(mutants)
	r.counts(name, mutants, time.Since(start))
	if r.faults > 0 {
		return fmt.Errorf("%d faults", r.faults)
	}
	return nil
}

// gather returns gremlins' mutants and the planted ones, and gives the trial their sources.
// It leaves out generated files, and those for other machines.
func gather(ctx context.Context, t *trial, r *report) (mutants []*mutant, err error) {
	folder := t.tests.folder
	sites, err := findSites(ctx, folder, t.tests.scratch)
	if err != nil {
		return nil, err
	}
	files, err := build.ImportDir(folder, 0)
	if err != nil {
		return nil, err
	}
	for _, file := range files.GoFiles {
		text, err := os.ReadFile(filepath.Join(folder, file))
		if err != nil {
			return nil, err
		}
		s, err := parseSource(file, text)
		if err != nil {
			return nil, err
		}
		if ast.IsGenerated(s.syntax) {
			continue
		}
		found, err := s.mutants(sites[file])
		if err != nil {
			return nil, err
		}
		t.sources[file], mutants = s, append(mutants, found...)
	}
	for _, p := range r.list.plants {
		text, unread := os.ReadFile(filepath.Join(folder, p.file))
		if m, err := p.locate(text); err == nil {
			mutants = append(mutants, m)
		} else {
			r.fault(errors.Join(err, unread).Error())
		}
	}
	return mutants, nil
}
