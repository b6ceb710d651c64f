package formats

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
)

// stem returns the name of a file without its folder and its extension.
func stem(path string) string {
	base := strings.TrimSuffix(filepath.Base(path), ".gz")
	if bare := strings.TrimSuffix(base, filepath.Ext(base)); bare != "" {
		return bare
	}
	return base
}

// apart returns a file for each piece. Its name has a selector that finds the piece, by its name where that is sure to.
func (f File) apart(pieces []reading.Piece, path, selector string) []File {
	keys, uses := strings.Split(selector, ","), map[string]int{}
	for _, p := range pieces {
		uses[p.Name]++
	}
	files, at := make([]File, len(pieces)), slices.Index(keys, "curve="+reading.Each)
	grouped := slices.ContainsFunc(keys, func(key string) bool { return strings.HasPrefix(key, "group=") })
	for i, p := range pieces {
		keys[at] = "curve=" + strconv.Itoa(p.Number)
		if _, notANumber := strconv.Atoi(p.Name); uses[p.Name] == 1 && isSelectable(p.Name) && (grouped || notANumber != nil) {
			keys[at] = "curve=" + p.Name
		}
		f.Name, f.Title, f.Points = path+"#"+strings.Join(keys, ","), p.Name, p.Points
		if p.Name == "" && len(pieces) > 1 {
			f.Title = fmt.Sprint(stem(path), " ", p.Number)
		} else if p.Name == "" {
			f.Title = stem(path)
		}
		if files[i] = f; i > 0 {
			files[i].Notes, files[i].Far, files[i].Curves = nil, "", nil
		}
	}
	return files
}

func isSelectable(name string) bool {
	return name != "" && name != "all" && name != reading.Each && !strings.ContainsAny(name, "=#")
}
