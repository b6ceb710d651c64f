package main

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
)

// Gremlins finds the mutants, but does not run them: it builds the package anew for each, limits
// them by the clock, and takes one that does not compile for killed.
const gremlins = "github.com/go-gremlins/gremlins/cmd/gremlins@v0.6.0"

// replacements holds, for each of gremlins' kinds of mutant, pairs of an operator and what it becomes.
var replacements = map[string]string{
	"ARITHMETIC_BASE":         "+ -  - +  * /  / *  % *",
	"CONDITIONALS_BOUNDARY":   ">= >  > >=  <= <  < <=",
	"CONDITIONALS_NEGATION":   "== !=  != ==  >= <  > <=  <= >  < >=",
	"INCREMENT_DECREMENT":     "++ --  -- ++",
	"INVERT_ASSIGNMENTS":      "+= -=  -= +=  *= /=  /= *=  %= *=",
	"INVERT_BITWISE":          "&^ &  & |  | &  ^ &  << >>  >> <<",
	"INVERT_BWASSIGN":         "&^= &=  &= |=  |= &=  ^= &=  <<= >>=  >>= <<=",
	"INVERT_LOGICAL":          "&& ||  || &&",
	"INVERT_LOOPCTRL":         "break continue  continue break",
	"REMOVE_SELF_ASSIGNMENTS": "+= =  -= =  *= =  /= =  %= =  &= =  |= =  ^= =  &^= =  <<= =  >>= =",
}

// A site is a mutant as gremlins reports it.
type site struct {
	Type         string
	Line, Column int
}

func installGremlins(ctx context.Context, scratch string) error {
	return execute(ctx, []string{"GOBIN=" + scratch}, "go", "install", "-ldflags=-s -w", gremlins)
}

// findSites returns the sites in each file below a folder.
func findSites(ctx context.Context, folder, scratch string) (map[string][]site, error) {
	path := filepath.Join(scratch, "sites.json")
	// Every mutant runs, covered or not, so gremlins need not run any test for the coverage.
	// Its "invert negatives" only repeats a part of its "arithmetic base".
	if err := execute(ctx, []string{"GOFLAGS=-run=^$ -vet=off -buildvcs=false"}, filepath.Join(scratch, "gremlins"),
		"unleash", "--dry-run", "--output", path, "--invert-negatives=false", "--invert-assignments", "--invert-bitwise",
		"--invert-bwassign", "--invert-logical", "--invert-loopctrl", "--remove-self-assignments", folder); err != nil {
		return nil, err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var report struct {
		Files []struct {
			Name      string `json:"file_name"`
			Mutations []site
		}
	}
	if err := json.Unmarshal(text, &report); err != nil {
		return nil, err
	}
	sites := map[string][]site{}
	for _, file := range report.Files {
		sites[file.Name] = file.Mutations
	}
	return sites, os.Remove(path)
}

// change returns the operator with which code starts, and what the site makes of it.
func (s site) change(code string) (before, after string, known bool) {
	pairs := strings.Fields(replacements[s.Type])
	for k := 0; k < len(pairs); k += 2 {
		if strings.HasPrefix(code, pairs[k]) {
			return pairs[k], pairs[k+1], true
		}
	}
	return "", "", false
}
