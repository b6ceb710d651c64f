package config

import (
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/memory"
	"github.com/tcpsm/tcpsm/internal/yamlfile"
)

// setting is one key. Its flag has - for _, and its variable is TCPSM_ and the key in capitals.
type setting struct {
	key   string
	field func(*Config) *string // nil for a number
}

var settings = []setting{
	{"data_dir", func(c *Config) *string { return &c.DataDir }},
	{"database_url", func(c *Config) *string { return &c.DatabaseURL }},
	{"nats_url", func(c *Config) *string { return &c.NATSURL }},
	{"nats_token", func(c *Config) *string { return &c.NATSToken }},
	{"nats_credentials", func(c *Config) *string { return &c.NATSCredentials }},
	{"nats_tls_ca", func(c *Config) *string { return &c.NATSTLSCA }},
	{"nats_tls_cert", func(c *Config) *string { return &c.NATSTLSCert }},
	{"nats_tls_key", func(c *Config) *string { return &c.NATSTLSKey }},
	{"nats_listen", func(c *Config) *string { return &c.NATSListen }},
	{"cluster", func(c *Config) *string { return &c.Cluster }},
	{"threads", nil},
	{"memory_limit", nil},
	{"http", func(c *Config) *string { return &c.HTTP }},
	{"http_token", func(c *Config) *string { return &c.HTTPToken }},
	{"log_level", func(c *Config) *string { return &c.LogLevel }},
	{"log_format", func(c *Config) *string { return &c.LogFormat }},
}

func (s setting) set(c *Config, text string) (err error) {
	switch s.key {
	case "threads":
		if c.Threads, err = strconv.Atoi(text); err != nil {
			return invalid.Errorf("threads %q must be a whole number", text)
		}
	case "memory_limit":
		if c.MemoryLimit, err = memory.Parse(text); err != nil {
			return invalid.Errorf("memory_limit %q must be a size, like 500MB or 8GB", text)
		}
	case "log_level", "log_format":
		*s.field(c) = strings.ToLower(text)
	default:
		*s.field(c) = text
	}
	return s.check(c)
}

func (s setting) check(c *Config) error {
	oneOf := func(valid ...string) error {
		if got := *s.field(c); !slices.Contains(valid, got) {
			return invalid.Choice(s.key, got, valid)
		}
		return nil
	}
	switch {
	case s.key == "threads" && (c.Threads < 0 || c.Threads > 4096):
		return invalid.Errorf("threads %d must be between 1 and 4096, or 0 for one for each processor", c.Threads)
	case s.key == "memory_limit" && c.MemoryLimit != 0 && c.MemoryLimit < memory.Least:
		return invalid.Errorf("memory_limit must be at least %s, or 0 for none; %d bytes are too few", memory.Text(memory.Least), c.MemoryLimit)
	case s.key == "cluster" && !validCluster(c.Cluster):
		return invalid.Errorf("cluster %q must be 1 to 64 letters, digits, - and _", c.Cluster)
	case s.key == "log_level":
		return oneOf("debug", "info", "warn", "error")
	case s.key == "log_format":
		return oneOf("text", "json")
	case s.key == "http" || s.key == "nats_listen":
		return checkAddress(s.key, *s.field(c))
	}
	return nil
}

// Load reads the configuration from the flags, then the environment, then a YAML file. The flags
// may be nil and the file "". It checks each value; Complete checks them together.
func Load(file string, flags *pflag.FlagSet) (Config, error) {
	v := viper.New()
	v.SetEnvPrefix("tcpsm")
	v.AutomaticEnv()
	if file != "" {
		if err := readFile(v, file); err != nil {
			return Config{}, err
		}
	}
	var c Config
	for _, s := range settings {
		if name := strings.ReplaceAll(s.key, "_", "-"); flags != nil && flags.Changed(name) {
			if err := v.BindPFlag(s.key, flags.Lookup(name)); err != nil {
				return c, err
			}
		}
		if text := v.GetString(s.key); text != "" {
			if err := s.set(&c, text); err != nil {
				return c, err
			}
		}
	}
	return c, nil
}

// readFile checks a file before viper gets it, since viper ignores unknown keys, forgets lines, and
// would turn a token of digits into a number. No error quotes the file, which may hold secrets.
func readFile(v *viper.Viper, file string) error {
	data, err := os.ReadFile(file)
	if err != nil {
		return invalid.Errorf("config: %w", err)
	}
	root, _, err := yamlfile.Parse(file, data)
	if root == nil {
		return err
	}
	values := map[string]any{}
	if root.Kind != yaml.MappingNode {
		return invalid.Errorf("%s:%d: expected lines of key: value", file, root.Line)
	}
	for pair := range slices.Chunk(root.Content, 2) {
		if err := readPair(pair[0].Value, pair[1], values); err != nil {
			return invalid.Errorf("%s:%d: %w", file, pair[0].Line, err)
		}
	}
	return v.MergeConfigMap(values)
}

func readPair(key string, value *yaml.Node, values map[string]any) error {
	var keys []string
	for _, s := range settings {
		switch keys = append(keys, s.key); {
		case s.key != key:
		case values[key] != nil:
			return invalid.Errorf("%s is given twice", key)
		case value.Kind != yaml.ScalarNode:
			return invalid.Errorf("%s must be a single value", key)
		case value.Tag == "!!null" || value.Value == "":
			return nil
		default:
			values[key] = value.Value
			return s.set(&Config{}, value.Value)
		}
	}
	return invalid.Choice("key", key, keys)
}
