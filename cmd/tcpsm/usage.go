package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tcpsm/tcpsm/coordinator"
	"github.com/tcpsm/tcpsm/internal/shell"
)

// operands says what the words in the commands' Use stand for.
var operands = map[string]string{
	"NAME": "the name of a sweep", "INSTANCE": "the number of an instance, as tcpsm results lists it",
	"SWEEP.yaml": "a sweep file; tcpsm init DIR writes one", "QUERY": "one SQL statement, in quotes", "DIR": "the folder to write to",
	"CURVE": "the file of the curve", "POINTS": "the file of the points", "FIRST": "the file of the first curve", "SECOND": "the file of the second curve",
	"FILE": "the file to read", "RESULT.json": "what solve --json has printed", "ADDRESS": "the HOST:PORT that it serves HTTP at",
}

// lacksSweep is a usage error that a list of the sweeps helps with.
type lacksSweep struct{ error }

// wanted returns the operands in a command's Use that no flag has given, and how many of them it must have.
func wanted(cmd *cobra.Command) (words []string, least int) {
	for _, word := range strings.Fields(cmd.Use)[1:] {
		name := strings.Trim(word, "[]")
		flag := cmd.Flags().Lookup(strings.ToLower(name))
		if operands[name] == "" || flag != nil && flag.Changed {
			continue
		}
		if words = append(words, name); name == word {
			least++
		}
	}
	return words, least
}

// checkOperands names what is missing or too much.
func checkOperands(cmd *cobra.Command, args []string) error {
	words, least := wanted(cmd)
	if len(args) > len(words) {
		takes := cmp.Or(strings.Join(words, " "), "no further argument")
		return fmt.Errorf("%s takes %s, so %.60q is one too many; text with blanks needs quotes", cmd.Name(), takes, args[len(words)])
	} else if len(args) >= least {
		return nil
	}
	var missing []string
	for _, word := range words[len(args):least] {
		missing = append(missing, word+" ("+operands[word]+")")
	}
	err := fmt.Errorf("%s needs %s", cmd.Name(), strings.Join(missing, " and "))
	if words[len(args)] == "NAME" {
		return lacksSweep{err}
	}
	return err
}

// sayUsage follows the error of a command line that was not accepted.
func (a *app) sayUsage(cmd *cobra.Command, err error) {
	if _, lacks := errors.AsType[lacksSweep](err); lacks {
		a.saySweeps(cmd)
	}
	if cmd.HasParent() {
		a.say("Usage: %s", cmd.UseLine())
	}
	a.say("Run '%s --help' for more.", cmd.CommandPath())
}

// saySweeps lists the latest, if the database answers soon. It makes no embedded one just for that.
func (a *app) saySweeps(cmd *cobra.Command) {
	const most, patience = 20, 10 * time.Second
	var sweeps []string
	cfg, _, err := a.configure(cmd, "error")
	if _, absent := os.Stat(cfg.DataDir); err == nil && (cfg.DatabaseURL != "" || absent == nil) {
		var rows bytes.Buffer
		err = a.withClient(func(ctx context.Context, c *coordinator.Client, _ []string) error {
			ctx, cancel := context.WithTimeout(ctx, patience)
			defer cancel()
			return c.Sweeps(ctx, coordinator.Output{To: &rows, Format: "json"}, "")
		})(cmd, nil)
		var names []struct{ Sweep string }
		err = cmp.Or(err, json.Unmarshal(rows.Bytes(), &names))
		for _, row := range slices.Backward(names) {
			sweeps = append(sweeps, shell.Quote(row.Sweep))
		}
	}
	switch {
	case err != nil:
		a.say("The sweeps cannot be listed: %v", err)
	case len(sweeps) == 0:
		a.say("There is no sweep yet; tcpsm init DIR writes one to run.")
	default:
		a.say("The sweeps are: %s%s", strings.Join(sweeps[:min(len(sweeps), most)], ", "), more(len(sweeps)-most, "tcpsm status"))
	}
}

// sayIdleServices notes the flags for services on a command that uses none.
func (a *app) sayIdleServices(cmd *cobra.Command) {
	cmd.InheritedFlags().VisitAll(func(flag *pflag.Flag) {
		if flag.Changed {
			a.sayIdle(flag.Name, cmd.Name()+" uses no services")
		}
	})
}

func (a *app) sayIdle(flag, why string) { a.say("note: --%s has no effect: %s", flag, why) }
