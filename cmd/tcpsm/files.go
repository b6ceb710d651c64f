package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// input is two files in one frame.
type input struct {
	formats.Pair
	solver.Problem                    // once the pair is posed
	cut            [2]globe.Numbering // of the problem's curves, where a sphere gives them more vertices
	far            []string           // the notes on far points, which bear on every result
	molecule       bool               // the second is a structure, whose unit is known
}

// readFile shows the progress of a long read.
func (a *app) readFile(ctx context.Context, name string, role formats.Role) (formats.File, error) {
	ctx, done := a.showReading(ctx)
	defer done()
	return formats.ReadContext(ctx, name, role)
}

func (a *app) readPair(ctx context.Context, curve, second string, role formats.Role) (input, error) {
	var files [2]formats.File
	var far []string
	for i, name := range [2]string{curve, second} {
		var err error
		if files[i], err = a.readFile(ctx, name, [2]formats.Role{formats.AsCurve, role}[i]); err != nil {
			return input{}, err
		}
		for _, note := range files[i].Notes {
			a.say("%s: %s", name, note)
		}
		if files[i].Far != "" {
			far = append(far, name+": "+files[i].Far)
		}
	}
	pair, err := formats.NewPair(files[0], files[1])
	for _, note := range pair.Notes {
		a.say("note: %s", note)
	}
	return input{Pair: pair, far: far, molecule: files[1].Format == "pdb" || files[1].Format == "mmcif"}, err
}

func (a *app) printJSON(value any) error {
	encoder := json.NewEncoder(a.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// checkOutput finds what is wrong with the path of an output before any time is spent on its content.
func checkOutput(flag, path string, extensions ...string) error {
	if path == "" {
		return nil
	}
	if !slices.Contains(extensions, extension(path)) {
		return invalid.Errorf("--%s %s: the name must end in %s", flag, path, strings.Join(extensions, " or "))
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return invalid.Errorf("--%s %s: there is no directory %s", flag, path, filepath.Dir(path))
	}
	return nil
}

// writeFile writes a file whole or not at all.
func writeFile(path string, write func(io.Writer) error) error {
	draft := fmt.Sprintf("%s.%d.tmp", path, os.Getpid())
	f, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, errors.Unwrap(err))
	}
	buffered := bufio.NewWriter(f)
	if err = errors.Join(write(buffered), buffered.Flush(), f.Close()); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("writing %s: %w", path, err), os.Remove(draft))
	}
	return nil
}

func writeBytes(path string, data []byte) error {
	return writeFile(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// writeProblem writes curve.csv and points.csv into a directory, and returns their paths.
func writeProblem(dir string, p solver.Problem) (inputFlags, error) {
	paths := inputFlags{filepath.Join(dir, "curve.csv"), filepath.Join(dir, "points.csv")}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return paths, err
	}
	return paths, errors.Join(
		writeFile(paths.curve, func(w io.Writer) error { return formats.WriteCSV(w, p.Curve, nil, nil) }),
		writeFile(paths.points, func(w io.Writer) error { return formats.WriteCSV(w, p.Points, nil, nil) }),
	)
}
