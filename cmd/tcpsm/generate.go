package main

import (
	"encoding/json"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// generated is the content of instance.json.
type generated struct {
	planted.Params
	PlantedDistance float64 `json:"planted_distance"`
}

func (a *app) generateCommand() *cobra.Command {
	p, dir, asJSON := planted.Default(), "generated", false
	cmd := &cobra.Command{
		Use:   "generate",
		Short: "Write a seeded instance with a planted match",
		Long: "Generate writes the instance that a sweep's generate input has for the same parameters: curve.csv,\n" +
			"points.csv, plant.csv (where the curve belongs) and instance.json (the parameters and the planted distance).",
		Example: "  tcpsm generate --vertices 20 --points 10000 --noise 0.05 --seed 7 --out planted\n" +
			"  tcpsm solve --curve planted/curve.csv --points planted/points.csv",
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if err := p.Check(); err != nil {
				return err
			}
			in := p.Generate()
			summary := generated{p, in.Distance}
			paths, err := writeProblem(dir, solver.Problem{Curve: in.Curve, Points: in.Points})
			if err == nil {
				err = errors.Join(
					writeFile(filepath.Join(dir, "plant.csv"), func(w io.Writer) error { return formats.WriteCSV(w, in.Plant, nil, nil) }),
					writeFile(filepath.Join(dir, "instance.json"), func(w io.Writer) error { return json.NewEncoder(w).Encode(summary) }),
				)
			}
			switch {
			case err != nil:
				return err
			case asJSON:
				return a.printJSON(summary)
			}
			return a.print("wrote %s and %s; the planted distance is %.9g", paths.curve, paths.points, in.Distance)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntVar(&p.Vertices, "vertices", p.Vertices, "vertices of the curve")
	flags.IntVar(&p.Points, "points", p.Points, "points, the planted ones included")
	flags.IntVar(&p.Dimension, "dimension", p.Dimension, "coordinates of a point")
	flags.Float64Var(&p.Noise, "noise", p.Noise, "most that a planted point is from its vertex; the points are about 1 apart")
	flags.Int64Var(&p.Seed, "seed", p.Seed, "the same seed gives the same instance on every machine")
	flags.StringVar(&p.Motion, "motion", p.Motion, "how the curve is moved from the plant: "+strings.Join(planted.Motions, ", "))
	flags.StringVar(&dir, "out", dir, "`directory` to write to")
	flags.BoolVar(&asJSON, "json", false, "print instance.json")
	offer(cmd, "motion", planted.Motions...)
	return cmd
}
