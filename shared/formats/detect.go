package formats

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/internal/text"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
	"github.com/tcpsm/tcpsm/shared/formats/internal/tables"
)

// sniffed is how much of a file's start its format is told by.
const sniffed = 32 << 10

func find(is func(*reading.Format) bool) *reading.Format {
	if at := slices.IndexFunc(registry, is); at >= 0 {
		return registry[at]
	}
	return nil
}

// detect unpacks a file, and returns the format that the selector, the content or the extension gives.
func detect(r *reading.Reading, file string) (*reading.Format, error) {
	var names []string
	for _, f := range registry {
		names = append(names, f.Name)
	}
	name, err := r.Selector.Choice("format", names...)
	if err != nil {
		return nil, err
	}
	given := find(func(f *reading.Format) bool { return f.Name == name })
	for {
		start, err := unpack(r)
		if err != nil {
			return nil, err
		}
		if err := refuseForeign(start, cmp.Or(r.Within, file)); err != nil && (given == nil || given.Binary) {
			return nil, err
		}
		f := find(func(f *reading.Format) bool { return f.Binary && f.Matches(start) })
		if f == nil && start.Archive != nil {
			if err := enterMember(r); err != nil {
				return nil, err
			}
			continue
		}
		if f == nil && strings.Contains(start.Head, "\x00") && !strings.HasPrefix(start.Head, "\xff\xfe") {
			f = find(func(f *reading.Format) bool { return f.Binary && slices.Contains(f.Extensions, start.Ext) })
		}
		if f = cmp.Or(given, f); f != nil && f.Binary {
			return f, nil
		}
		return detectText(r, given)
	}
}

func unpack(r *reading.Reading) (start reading.Start, err error) {
	s, err := r.Gunzip()
	if err != nil {
		return start, err
	}
	start = reading.Start{Head: s.Head(sniffed), Ext: s.Ext(), Size: s.Size}
	start.Root = scan.Root(start.Head)
	start.Archive, err = s.Archive()
	r.Source, r.Archive = s, start.Archive
	return start, err
}

// sidecars are the extensions of files that only go with another.
var sidecars = strings.Fields(".shx .dbf .prj .cpg .sbn .sbx .qix .qpj .qmd .mtl .md .pdf .html .png .jpg")

// enterMember goes into a zip file: to the file that the selector names, or else to the only one that has data.
func enterMember(r *reading.Reading) error {
	names, name := r.Archive.Names, r.Selector.Peek("member")
	if r.Selector.Spend("member"); name != "" && !r.Archive.Has(name) {
		return reading.UnknownMember(name, names)
	} else if name != "" {
		return r.Enter(name)
	}
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		name = strings.ToLower(path.Base(name))
		return slices.Contains(sidecars, path.Ext(name)) || strings.Contains(name, ".shp.") || strings.HasPrefix(name, "readme") || strings.HasPrefix(name, "licen")
	})
	switch len(names) {
	case 0:
		return errors.New("it is a zip file with no data in it")
	case 1:
		return r.Enter(names[0])
	}
	return fmt.Errorf("it has the files %s; choose one, like #member=%.100s", reading.Listed(names), names[0])
}

func detectText(r *reading.Reading, given *reading.Format) (*reading.Format, error) {
	if err := r.Decode(); err != nil {
		return nil, err
	}
	head := r.Head(sniffed)
	start := reading.Start{Head: strings.TrimLeft(text.Unmarked(head), " \t\r\n"), Ext: r.Ext(), Root: scan.Root(head)}
	if strings.Trim(start.Head, "\x1a") == "" && len(head) < sniffed {
		return nil, errors.New("the file is empty")
	}
	f := cmp.Or(given, find(func(f *reading.Format) bool { return !f.Binary && f.Matches != nil && f.Matches(start) }))
	switch {
	case f != nil:
		return f, nil
	case strings.EqualFold(start.Root, "html"):
		return nil, errors.New("it is a web page, as a download that failed leaves one")
	case start.Root != "":
		return nil, fmt.Errorf("it is XML with the root <%.40s>; the XML that tcpsm reads is GPX, KML, TCX and SVG", start.Root)
	}
	return cmp.Or(find(func(f *reading.Format) bool {
		return (!f.Binary || f.Either) && slices.Contains(f.Extensions, start.Ext)
	}), &tables.Text), nil
}
