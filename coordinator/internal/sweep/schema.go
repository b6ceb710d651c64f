package sweep

import (
	"encoding/json"
	"maps"
	"strings"
	"time"

	"github.com/tcpsm/tcpsm/internal/option"
	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/solver"
)

//go:generate go run ./schema ../../../examples/start/sweep.schema.json

// object is a JSON Schema.
type object = map[string]any

const rangePattern = `^\S+\s*\.\.\s*\S+(\s+step\s+\S+)?$`

// meanings describe the keys that are no options.
var meanings = map[string]string{
	"name": "what the results are stored under", "options": "the options of tcpsm solve or tcpsm distance, with _ for -",
	"inputs": "what is run with every combination of options", "matrix": "a list of values for each option",
	"exclude": "each entry drops the instances that match all its keys", "input": "the name of an input",
	"curve":   "a file, a glob or a list of those; with #curve=* each curve of a file is an input",
	"points":  "the files of the points; for the generator their number, the planted ones included",
	"against": "the files of second curves, as tcpsm distance takes them", "generate": "plants a noisy curve among clutter",
	"labels": "keys and values of your own, for the column labels", "motion": "how the curve is moved from the plant",
	"dimension": "the coordinates of a point", "vertices": "of a random walk", "spikes": "the vertices that are moved far off",
	"noise": "the most that a planted point is from its vertex", "seed": "each seed is a repeat",
}

func anyOf(schemas ...object) object { return object{"anyOf": schemas} }

func oneOrMore(one object) object {
	return anyOf(one, object{"type": "array", "items": one, "minItems": 1})
}

// withProperties returns a mapping of exactly some keys.
func withProperties(keys []string, schemas object) object {
	properties := object{}
	for _, key := range keys {
		schema := maps.Clone(schemas[key].(object))
		if properties[key] = schema; schema["description"] == nil {
			schema["description"] = meanings[key]
		}
	}
	return object{"type": "object", "properties": properties, "additionalProperties": false}
}

// optionSchema returns that of one value.
func optionSchema(o *option.Option[solver.Options]) object {
	if o.Choices != nil {
		return object{"enum": o.Choices}
	}
	switch o.Field(new(solver.Options)).(type) {
	case *bool:
		return anyOf(object{"type": "boolean"}, object{"enum": []string{"yes", "no", "on", "off"}})
	case *int:
		return object{"type": "integer", "minimum": 0}
	case *[]float64:
		return anyOf(object{"type": "array", "items": object{"type": "number"}}, object{"type": "string"})
	case option.Range:
		return object{"type": "string", "pattern": "^[^:]+:[^:]+$"}
	case *time.Duration:
		return anyOf(object{"type": "string", "pattern": `^([0-9.]+(ns|us|µs|ms|s|m|h))+$`}, object{"const": 0})
	}
	return object{"type": "number", "minimum": 0}
}

// optionSchemas returns those of single values, and those of a matrix.
func optionSchemas() (single, several object) {
	single, several = object{}, object{}
	for _, o := range option.Table[solver.Options]() {
		one, more := optionSchema(&o), optionSchema(&o)
		if o.Numeric() {
			more = anyOf(more, object{"type": "string", "pattern": rangePattern})
		}
		more = oneOrMore(more)
		usage, _, _ := strings.Cut(strings.ReplaceAll(o.Usage, "`", ""), "; the JSON")
		if usage += strings.Join(o.Choices, ", "); o.Default != "" {
			usage += " (default " + o.Default + ")"
		}
		one["description"], more["description"], single[o.Name], several[o.Name] = usage, usage, one, more
	}
	return single, several
}

// Schema returns the JSON Schema of sweep files, for editors. Read takes a little more, such as values in capitals.
func Schema() ([]byte, error) {
	single, several := optionSchemas()
	text, options := object{"type": []string{"string", "number"}}, object{"$ref": "#/definitions/options"}
	files, numbers := oneOrMore(object{"type": "string"}), object{}
	for _, key := range generatorKeys {
		kind := map[bool]string{false: "integer", true: "number"}[key == "noise"]
		numbers[key] = oneOrMore(anyOf(object{"type": kind}, object{"type": "string", "pattern": rangePattern}))
	}
	numbers["motion"], numbers["curve"], numbers["input"] = oneOrMore(object{"enum": planted.Motions}), files, oneOrMore(text)
	input := withProperties(entryKeys, object{
		"curve": files, "points": files, "against": files, "name": text, "options": options,
		"generate": withProperties(append([]string{"curve"}, generatorKeys...), numbers),
		"labels":   object{"type": "object", "maxProperties": maxLabels, "additionalProperties": object{"type": []string{"string", "number", "boolean"}}},
	})
	input["oneOf"] = []object{{"required": []string{"curve", "points"}}, {"required": []string{"curve", "against"}}, {"required": []string{"generate"}}}
	for name, schema := range several {
		numbers[name] = object{"$ref": "#/properties/matrix/properties/" + name, "description": schema.(object)["description"]}
	}
	root := withProperties(sweepKeys, object{
		"name": text, "options": options, "matrix": withProperties(solver.OptionNames(), several),
		"inputs":  object{"type": "array", "items": input, "minItems": 1},
		"exclude": object{"type": "array", "items": withProperties(ruleKeys(), numbers)},
	})
	root["$schema"], root["title"], root["required"] = "http://json-schema.org/draft-07/schema#", "A sweep of tcpsm", []string{"inputs"}
	root["definitions"] = object{"options": withProperties(solver.OptionNames(), single)}
	encoded, err := json.MarshalIndent(root, "", " ")
	return append(encoded, '\n'), err
}
