package released

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/formats"
)

func TestReleasedSelectors(t *testing.T) {
	Answers(t, "selectors.txt", func(question string) string {
		role, name, _ := strings.Cut(question, " ")
		file, err := formats.Read("testdata/"+name, map[string]formats.Role{"curve": formats.AsCurve, "points": formats.AsPoints}[role])
		if err != nil {
			return err.Error()
		}
		answer := fmt.Sprint(file.Format, " ", slices.Collect(slices.Chunk(file.Points.Coords, file.Points.Dim)))
		if file.Geographic {
			answer += " in degrees"
		}
		return answer
	})
}
