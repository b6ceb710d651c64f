//go:build unix

package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tcpsm/tcpsm/internal/released"
)

func TestReleasedCommands(t *testing.T) {
	root := (&app{out: io.Discard, err: io.Discard}).rootCommand()
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	root.InitDefaultVersionFlag()
	released.Includes(t, "commands.txt", commandFacts(root))
}

func commandFacts(cmd *cobra.Command) (facts []string) {
	const mostArguments = 3
	add := func(format string, args ...any) {
		facts = append(facts, cmd.CommandPath()+" "+fmt.Sprintf(format, args...))
	}
	// A flag that an operand can stand for is required when there is none, and the counts are those beside the flag.
	var required []string
	for _, name := range []string{"curve", "points"} {
		if strings.Contains(cmd.Use, strings.ToUpper(name)) {
			required, cmd.Flag(name).Changed = append(required, name), true
		}
	}
	for count := range mostArguments + 1 {
		if cmd.Runnable() && cmd.ValidateArgs(make([]string, count)) == nil {
			add("takes %d", count)
		}
	}
	cmd.InitDefaultHelpFlag() // which also merges the inherited flags
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		add("--%s %s %q", flag.Name, flag.Value.Type(), flag.DefValue)
		if flag.NoOptDefVal != "" && flag.Name != "help" {
			add("--%s alone means %s", flag.Name, flag.NoOptDefVal)
		}
		if flag.Shorthand != "" {
			add("-%s is --%s", flag.Shorthand, flag.Name)
		}
		if flag.Annotations[cobra.BashCompOneRequiredFlag] != nil {
			required = append(required, flag.Name)
		}
		for _, choice := range choices(cmd, flag) {
			add("--%s=%s", flag.Name, choice)
		}
	})
	add("requires %v", required)
	for _, child := range cmd.Commands() {
		facts = append(facts, commandFacts(child)...)
	}
	return facts
}

// choices returns the values that a flag both offers and takes.
func choices(cmd *cobra.Command, flag *pflag.Flag) (taken []string) {
	complete, offers := cmd.GetFlagCompletionFunc(flag.Name)
	if !offers {
		return nil
	}
	offered, _ := complete(cmd, nil, "")
	for _, value := range offered {
		if flag.Value.Set(value) == nil {
			taken = append(taken, value)
		}
	}
	return taken
}

func TestReleasedSettings(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "TCPSM_") {
			t.Setenv(name, "")
		}
	}
	released.Answers(t, "settings.txt", func(question string) (answer string) {
		words := strings.Fields(question)
		// A test of its own puts the environment back.
		t.Run(words[0], func(t *testing.T) { answer = setting(t, words[0], words[1], words[2:]) })
		return answer
	})
}

// setting returns a field of the configuration of a command that is given flags, variables and keys.
func setting(t *testing.T, field, command string, given []string) string {
	var flags []string
	var file strings.Builder
	t.Setenv("TCPSM_CONFIG", "settings.yaml")
	for _, word := range given {
		switch name, value, assigns := strings.Cut(word, "="); {
		case strings.HasPrefix(word, "--"):
			flags = append(flags, word)
		case assigns:
			t.Setenv(name, value)
		default:
			file.WriteString(strings.Replace(word, ":", ": ", 1) + "\n")
		}
	}
	a := &app{out: io.Discard, err: io.Discard}
	cmd, _, err := a.rootCommand().Find([]string{command})
	if err == nil {
		err = errors.Join(cmd.ParseFlags(flags), os.WriteFile("settings.yaml", []byte(file.String()), 0o600))
	}
	if err != nil {
		return err.Error()
	}
	cfg, _, err := a.configure(cmd, "info")
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(reflect.ValueOf(cfg).FieldByName(field))
}
