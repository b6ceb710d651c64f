package main

import (
	"encoding/json"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/formats"
)

// generated is the content of instance.json.
type generated struct {
	planted.Params
	PlantedDistance float64 `json:"planted_distance"`
	Spiked          []int   `json:"spiked,omitempty"`
	Frame           string  `json:"frame,omitempty"`
}

func (a *app) generateCommand() *cobra.Command {
	p, own, dir, asJSON := planted.Default(), "", "generated", false
	cmd := &cobra.Command{
		Use:   "generate",
		Short: "Write a seeded instance with a planted match",
		Long: "Generate writes the instance that a sweep's generate input has for the same parameters: curve.csv,\n" +
			"points.csv, plant.csv (where the curve belongs) and instance.json (the parameters and the planted distance).",
		Example: "  tcpsm generate --vertices 20 --points 10000 --noise 0.05 --seed 7 --out planted\n" +
			"  tcpsm solve planted/curve.csv planted/points.csv\n" +
			"  tcpsm generate --curve mine.csv --motion similarity --spikes 2",
		RunE: func(cmd *cobra.Command, _ []string) error {
			curve, err := a.ownCurve(cmd, own, &p)
			if err != nil {
				return err
			}
			made, err := task.Generated(p, curve.First)
			if err != nil {
				return err
			}
			in := made.Planted
			summary := generated{p, in.Distance, in.Spiked, curve.Frame.String()}
			paths, err := writeProblem(dir, made.Problem)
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
	flags.StringVar(&own, "curve", "", "`file` of a curve to plant in its own units, instead of a random walk")
	flags.IntVar(&p.Vertices, "vertices", p.Vertices, "vertices of the curve")
	flags.IntVar(&p.Points, "points", p.Points, "points, the planted ones included; with --curve the default is ten for each vertex")
	flags.IntVar(&p.Dimension, "dimension", p.Dimension, "coordinates of a point")
	flags.Float64Var(&p.Noise, "noise", p.Noise, "most that a planted point is from its vertex; around a random walk the points are about 1 apart")
	flags.Int64Var(&p.Seed, "seed", p.Seed, "the same seed gives the same instance on every machine")
	flags.StringVar(&p.Motion, "motion", p.Motion, "how the curve is moved from the plant: "+strings.Join(planted.Motions, ", "))
	flags.IntVar(&p.Spikes, "spikes", 0, "vertices of the curve to move far off")
	flags.StringVar(&dir, "out", dir, "`directory` to write to")
	flags.BoolVar(&asJSON, "json", false, "print instance.json")
	offer(cmd, "motion", planted.Motions...)
	return cmd
}

// ownCurve reads any curve of the user's, and fits the parameters to it. With itself, a geographic one is in metres.
func (a *app) ownCurve(cmd *cobra.Command, name string, p *planted.Params) (formats.Pair, error) {
	if name == "" {
		return formats.Pair{}, nil
	}
	if cmd.Flags().Changed("vertices") || cmd.Flags().Changed("dimension") {
		return formats.Pair{}, invalid.Errorf("with --curve, the vertices and the dimension are those of the curve")
	}
	file, err := a.readFile(cmd.Context(), name, formats.AsCurve)
	if err != nil {
		return formats.Pair{}, err
	}
	for _, note := range file.Notes {
		a.say("%s: %s", name, note)
	}
	own, err := formats.NewPair(file, file)
	if err != nil {
		return own, err
	}
	if p.Vertices, p.Dimension = own.First.Len(), own.First.Dim; !cmd.Flags().Changed("points") {
		p.Points = planted.PointsFor(p.Vertices)
	}
	return own, task.CheckPlant(name, own.Frame.String())
}
