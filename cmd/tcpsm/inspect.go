package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/formats"
)

type inspection struct {
	Format     string    `json:"format"`
	Count      int       `json:"count"`
	Dimension  int       `json:"dimension"`
	First      []float64 `json:"first"`
	Last       []float64 `json:"last"`
	Min        []float64 `json:"min"`
	Max        []float64 `json:"max"`
	Geographic bool      `json:"geographic"`
	Columns    []string  `json:"columns"`
	Notes      []string  `json:"notes"`

	Celestial  bool            `json:"celestial"`
	CurveCount int             `json:"curve_count"`
	Curves     []formats.Curve `json:"curves"`
}

func (a *app) inspectCommand() *cobra.Command {
	as, asJSON := "points", false
	cmd := &cobra.Command{
		Use:     "inspect FILE",
		Short:   "Show what is read from a file",
		Example: "  tcpsm inspect scan.ply\n  tcpsm inspect 'protein.pdb#model=7' --as curve --json",
		RunE: func(cmd *cobra.Command, args []string) error {
			role, known := map[string]formats.Role{"points": formats.AsPoints, "curve": formats.AsCurve}[as]
			if !known {
				return invalid.Choice("--as", as, []string{"curve", "points"})
			}
			file, err := a.readFile(cmd.Context(), args[0], role)
			if err != nil {
				return err
			}
			p := file.Points
			lo, hi := p.Bounds()
			found := inspection{
				file.Format, p.Len(), p.Dim, p.At(0), p.At(p.Len() - 1), lo, hi, file.Geographic,
				append([]string{}, file.Columns...), append([]string{}, file.Notes...),
				file.Celestial, file.CurveCount, append([]formats.Curve{}, file.Curves...),
			}
			if asJSON {
				return a.printJSON(found)
			}
			_, err = fmt.Fprint(a.out, found.String())
			return err
		},
	}
	cmd.Flags().StringVar(&as, "as", as, "read it as `curve` or points")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	offer(cmd, "as", "curve", "points")
	return cmd
}

func (i inspection) String() string {
	var text fieldList
	text.add("format", "%s", i.Format)
	text.add("count", "%d", i.Count)
	angles := map[bool]string{false: ", longitude and latitude", true: ", right ascension and declination"}[i.Celestial]
	text.add("dimension", "%d%s", i.Dimension, map[bool]string{true: angles}[i.Geographic])
	if len(i.Columns) > 0 {
		text.add("columns", "%s", strings.Join(i.Columns, ", "))
	}
	text.add("first", "%.12g", i.First)
	text.add("last", "%.12g", i.Last)
	text.add("bounds", "%.12g to %.12g", i.Min, i.Max)
	const mostCurves = 200
	for n, c := range i.Curves[:min(len(i.Curves), mostCurves)] {
		text.add(fmt.Sprint("curve ", n+1), "%s", strings.TrimPrefix(fmt.Sprintf("%s, %d points", c.Name, c.Points), ", "))
	}
	if i.CurveCount > mostCurves {
		text.add("curves", "%d in all; --json lists %d", i.CurveCount, len(i.Curves))
	}
	for _, note := range i.Notes {
		text.add("note", "%s", note)
	}
	return text.String()
}
