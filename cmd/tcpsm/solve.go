package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/memory"
	"github.com/tcpsm/tcpsm/internal/plot"
	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

type solveFlags struct {
	inputFlags
	options                 solver.Options
	asJSON                  bool
	plot, curveOut, pathOut string
}

func (a *app) solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve CURVE POINTS",
		Short: "Find the best placement of a curve among points",
		Example: "  tcpsm solve curve.csv points.csv --transform rigid --plot match.svg\n" +
			"  tcpsm solve 'protein.pdb#chain=B' 'scan.csv#columns=east,north,up' --metric discrete --json\n" +
			"  tcpsm solve --curve track.gpx --points fixes.geojson --epsilon 25",
		RunE: func(cmd *cobra.Command, args []string) error {
			f.take(cmd, args)
			return a.solve(cmd, &f)
		},
	}
	f.add(cmd)
	addSolverFlags(cmd, &f.options, &f.asJSON, false)
	cmd.Flags().StringVar(&f.plot, "plot", "", "draw the match to a .svg or .png `file`")
	cmd.Flags().StringVar(&f.curveOut, "curve-out", "", "write the placed curve to a .csv or .geojson `file`")
	cmd.Flags().StringVar(&f.pathOut, "path-out", "", "write the path to a .csv or .geojson `file`")
	return cmd
}

func (a *app) solve(cmd *cobra.Command, f *solveFlags) error {
	in, err := a.readPair(cmd.Context(), f.curve, f.points, formats.AsPoints)
	if err == nil {
		f.options, err = in.pose(f.options)
	}
	if err = cmp.Or(err, f.checkOutputs(in)); err != nil {
		return err
	}
	a.sayIdleOptions(cmd, f.options, false)
	memory.Thrift(len(in.Points.Coords))
	ctx, cancel := a.interruptible(cmd.Context())
	defer cancel()
	several, results := cmd.Flags().Changed("top"), make([]solver.Result, 1)
	ctx, done := a.showSearch(ctx, "solving")
	if several {
		results, err = solver.Top(ctx, in.Problem, f.options, f.options.Top)
	} else {
		results[0], err = solver.Solve(ctx, in.Problem, f.options)
	}
	if done(); err != nil {
		return err
	}
	err = a.printResults(ctx, results, in, f.asJSON, several)
	for i, result := range results {
		err = errors.Join(err, f.writeOutputs(in, result, i))
	}
	return err
}

func (f *solveFlags) checkOutputs(in input) error {
	for flag, path := range map[string]string{"curve-out": f.curveOut, "path-out": f.pathOut} {
		if err := checkOutput(flag, path, ".csv", ".geojson"); err != nil {
			return err
		}
		if dim := in.Curve.Dim; extension(path) == ".geojson" && dim != 2 && dim != 3 {
			return invalid.Errorf("--%s %s: GeoJSON has 2 or 3 dimensions, and the input has %d", flag, path, dim)
		}
	}
	return checkOutput("plot", f.plot, ".svg", ".png")
}

// ranked numbers the files of the matches after the first: match.svg, match-2.svg.
func ranked(path string, index int) string {
	if index == 0 {
		return path
	}
	return fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, filepath.Ext(path)), index+1, filepath.Ext(path))
}

func (f *solveFlags) writeOutputs(in input, r solver.Result, index int) error {
	write := func(path, name string, curve geometry.Points, rows []int) error {
		if path == "" {
			return nil
		}
		return writeFile(ranked(path, index), func(w io.Writer) error {
			if extension(path) == ".csv" {
				return formats.WriteCSV(w, curve, rows, in.Frame)
			}
			return formats.WriteGeoJSON(w, curve, in.Frame, map[string]any{"name": name, "distance": r.Distance, "rows": rows})
		})
	}
	return errors.Join(
		write(f.curveOut, "placed curve", r.Matched(in.Curve), keptRows(in.Curve.Len(), r.Dropped)),
		write(f.pathOut, "path", in.Points.Select(r.Path), r.Path),
		writePlot(f.plot, in, r, index),
	)
}

// keptRows returns the numbers of the vertices that are left, or nil if all are.
func keptRows(vertices int, dropped []int) (rows []int) {
	for i := 0; i < vertices && len(dropped) > 0; i++ {
		if _, gone := slices.BinarySearch(dropped, i); !gone {
			rows = append(rows, i)
		}
	}
	return rows
}

func writePlot(path string, in input, r solver.Result, index int) error {
	match := plot.Match{Problem: in.Problem, Result: r, Frame: in.Frame.String()}
	switch extension(path) {
	case ".svg":
		return writeFile(ranked(path, index), match.SVG)
	case ".png":
		return writeFile(ranked(path, index), match.PNG)
	}
	return nil
}
