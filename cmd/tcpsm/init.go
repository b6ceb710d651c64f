package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/examples"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/shell"
)

// startName is the line of the sweep to start from that gets the name of its folder.
const startName = "name: start\n"

func (a *app) initCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "init DIR",
		Short:   "Write a commented sweep that runs as it is, and a schema for editors",
		Example: "  tcpsm init study\n  tcpsm run study/sweep.yaml",
	}
	tutorial := cmd.Flags().Bool("tutorial", false, "write the three studies of the tutorial too, with their data")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		dir, pattern := args[0], map[bool]string{false: "start/*", true: "*/*"}[*tutorial]
		files, err := startFiles(dir, pattern)
		if err == nil {
			err = os.MkdirAll(dir, 0o777)
		}
		names := slices.Sorted(maps.Keys(files))
		for i := 0; i < len(names) && err == nil; i++ {
			err = writeBytes(filepath.Join(dir, names[i]), files[names[i]])
		}
		if err == nil {
			err = a.print("wrote %s in %s", strings.Join(names, ", "), dir)
		}
		if err == nil {
			a.say("Try next: tcpsm run %s", shell.Argument(filepath.Join(dir, "sweep.yaml")))
		}
		return err
	}
	return cmd
}

// startFiles returns the files for a folder by their names. Only the schema may replace one.
func startFiles(dir, pattern string) (map[string][]byte, error) {
	absolute, errDir := filepath.Abs(dir)
	name, errName := json.Marshal(fmt.Sprintf("%.50s", filepath.Base(absolute))) // which is YAML too
	sources, err := fs.Glob(examples.Files, pattern)
	if err = errors.Join(errDir, errName, err); err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, source := range sources {
		data, err := examples.Files.ReadFile(source)
		if err != nil {
			return nil, err
		}
		file := path.Base(source)
		files[file] = bytes.Replace(data, []byte(startName), fmt.Appendf(nil, "name: %s\n", name), 1)
		if _, err := os.Lstat(filepath.Join(dir, file)); err == nil && extension(file) != ".json" {
			return nil, invalid.Errorf("%s exists already, so nothing was written", filepath.Join(dir, file))
		}
	}
	return files, nil
}
