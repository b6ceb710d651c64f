package version

import (
	"runtime/debug"
	"testing"
)

func TestTheRecordedVersionIsThatOfThisModule(t *testing.T) {
	const (
		hash   = "0123456789abcdef0123456789abcdef01234567"
		pseudo = "v0.0.0-20260102030405-0123456789ab"
	)
	vcs := func(modified string) []debug.BuildSetting {
		return []debug.BuildSetting{{Key: "vcs.revision", Value: hash}, {Key: "vcs.modified", Value: modified}}
	}
	own := func(version string, settings []debug.BuildSetting) *debug.BuildInfo {
		return &debug.BuildInfo{Main: debug.Module{Path: module, Version: version}, Settings: settings}
	}
	importing := func(replace *debug.Module) *debug.BuildInfo {
		return &debug.BuildInfo{
			Main: debug.Module{Path: "example.com/study", Version: "v9.0.0"}, Settings: vcs("false"),
			Deps: []*debug.Module{{Path: "example.com/other", Version: "v8.0.0"}, {Path: module, Version: "v1.2.3", Replace: replace}},
		}
	}
	for name, c := range map[string]struct {
		info *debug.BuildInfo
		want string
	}{
		"installed at a tag":         {own("v1.2.3", nil), "v1.2.3"},
		"installed at a commit":      {own(pseudo, nil), pseudo},
		"built in a clone":           {own(pseudo, vcs("false")), pseudo},
		"built in a dirty clone":     {own(pseudo+"+dirty", vcs("true")), pseudo + "+dirty"},
		"a commit without a version": {own("(devel)", vcs("false")), "0123456789ab"},
		"a dirty commit":             {own("(devel)", vcs("true")), "0123456789ab+dirty"},
		"built from an archive":      {own("(devel)", nil), ""},
		"no build information":       {nil, ""},
		"imported":                   {importing(nil), "v1.2.3"},
		"replaced by a fork":         {importing(&debug.Module{Path: "example.com/fork", Version: "v1.2.4"}), "v1.2.4"},
		"replaced by a directory":    {importing(&debug.Module{Path: "../tcpsm", Version: "(devel)"}), ""},
	} {
		if got := recorded(c.info); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
