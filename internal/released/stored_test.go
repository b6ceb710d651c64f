package released

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/migrations"
	"github.com/tcpsm/tcpsm/shared/geometry"
)

func TestReleasedMigrations(t *testing.T) {
	names, err := fs.Glob(migrations.Files, "*.sql")
	check(t, err)
	var facts []string
	for _, name := range names {
		text, err := migrations.Files.ReadFile(name)
		check(t, err)
		facts = append(facts, fmt.Sprintf("%x  %s", sha256.Sum256(text), name))
	}
	Includes(t, "migrations.txt", facts)
}

func parameters(t *testing.T, text string) planted.Params {
	p := planted.Default()
	check(t, json.Unmarshal([]byte(text), &p))
	check(t, p.Check())
	return p
}

func TestReleasedGenerator(t *testing.T) {
	hash := func(p geometry.Points) task.Hash {
		_, hash := task.Encode(p)
		return hash
	}
	Answers(t, "generator.txt", func(question string) string {
		in := parameters(t, question).Generate()
		return fmt.Sprintf("%.12s %.12s %.12s %v", hash(in.Curve), hash(in.Points), hash(in.Plant), in.Distance)
	})
}

func TestReleasedKeys(t *testing.T) {
	Answers(t, "keys.txt", func(question string) string {
		var instance task.Task
		for word := range strings.FieldsSeq(question) {
			switch name, value, _ := strings.Cut(word, "="); name {
			case "curve":
				instance.Curve = task.Hash(value)
			case "points":
				instance.Points = task.Hash(value)
			case "generate":
				instance.Generate = new(parameters(t, value))
			default:
				check(t, instance.Options.Set(name, value))
			}
		}
		instance.Options = instance.Options.WithDefaults()
		return fmt.Sprintf("%x", instance.Key())
	})
}
