package solver

import (
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/option"
)

// OptionNames returns the names that Set takes. Flags have - for _.
func OptionNames() []string {
	names := make([]string, len(table))
	for i := range table {
		names[i] = table[i].Name
	}
	return names
}

// OptionValues returns the values of an option that takes one of a few names, or else nil.
func OptionValues(name string) []string {
	if row := rowOf(name); row != nil {
		return slices.Clone(row.Choices)
	}
	return nil
}

func rowOf(name string) *option.Option[Options] {
	for i := range table {
		if table[i].Name == name {
			return &table[i]
		}
	}
	return nil
}

// Set sets one option from its text, as in a flag or a sweep file, and checks the value.
// Case does not matter.
func (o *Options) Set(name, text string) error {
	row, next, text := rowOf(name), o.WithDefaults(), strings.ToLower(strings.TrimSpace(text))
	if row == nil {
		return invalid.Choice("option", name, OptionNames())
	}
	err := row.Parse(&next, text)
	if err == nil {
		err = next.checkValues()
	}
	if err != nil {
		return err
	}
	return row.Parse(o, text)
}

// Text returns one option as Set takes it, or "" for one that is not set.
func (o Options) Text(name string) string {
	if row := rowOf(name); row != nil {
		return row.Text(&o)
	}
	return ""
}

// WithDefaults returns the options with every default filled in, but for the pivot and the threads.
func (o Options) WithDefaults() Options {
	for i := range table {
		if row := &table[i]; row.Default != "" && row.IsZero(&o) {
			_ = row.Parse(&o, row.Default) // a test sets each
		}
	}
	return o
}

func (o Options) checkValues() (err error) {
	for i := 0; i < len(table) && err == nil; i++ {
		switch row := &table[i]; {
		case row.Check != nil:
			err = row.Check(&o)
		case row.Choices != nil && !slices.Contains(row.Choices, row.Text(&o)):
			err = invalid.Choice(row.Name, row.Text(&o), row.Choices)
		}
	}
	if err != nil {
		return err
	}
	return notNegative("threads", o.Threads)
}
